package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Builds a pass that takes single rows to single rows by a factor, or pairs to pairs by a 2 x 2 matrix: the
 * permutations and rotations that surround a transform. Row k of a side lies at {@code k * step}.
 */
final class RowMap {
    /** One side of the map. Rows from {@code rows} on are zero or unwanted; the others may have weights in a slot. */
    record Side(int slot, int step, int rows, int weights) {
        Side(int slot, int step) {
            this(slot, step, Integer.MAX_VALUE, Bindings.NONE);
        }
    }

    private final Side from;
    private final Side to;
    private final List<Entry> entries = new ArrayList<>();
    private int order = 1;

    RowMap(Side from, Side to) {
        this.from = from;
        this.to = to;
    }

    /** Sets y = factor x. */
    void copy(int x, int y, double factor) {
        if (x < from.rows() && y < to.rows()) {
            entries.add(new Entry(new int[] {x, x}, new int[] {y, y}, new double[][] {{factor, 0}, {factor, 0}}));
        }
    }

    /** Sets y0 = m00 x0 + m01 x1 and y1 = m10 x0 + m11 x1. */
    void mix(int x0, int x1, int y0, int y1, double m00, double m01, double m10, double m11) {
        order = 2;
        int[] x = {x0, x1};
        int[] y = {y0, y1};
        double[][] matrix = {{m00, m01}, {m10, m11}};
        if (Math.min(x0, x1) >= from.rows() || Math.min(y0, y1) >= to.rows()) {
            return;
        }
        // A missing input repeats the other with a factor of zero, and a missing output repeats the other.
        for (int part = 0; part < 2; part++) {
            if (x[part] >= from.rows()) {
                x[part] = x[1 - part];
                matrix[0][part] = 0;
                matrix[1][part] = 0;
            }
            if (y[part] >= to.rows()) {
                y[part] = y[1 - part];
                matrix[part] = matrix[1 - part];
            }
        }
        entries.add(new Entry(x, y, matrix));
    }

    /** Sets y0 + i y1 = (re + i im)(x0 + i x1). */
    void multiply(int x0, int x1, int y0, int y1, double re, double im) {
        mix(x0, x1, y0, y1, re, -im, im, re);
    }

    GeneratedPass build(int lanes, Backend backend) {
        PassDraft draft = new PassDraft(lanes, entries.size());
        PassBuilder code = draft.code;
        int[] inputs = new int[order];
        for (int column = 0; column < order; column++) {
            int part = column;
            int row = code.load(draft.stream(from.slot(), i -> entries.get(i).x[part] * from.step()), 0);
            inputs[column] = weigh(draft, from, i -> entries.get(i).x[part], row);
        }
        for (int output = 0; output < order; output++) {
            int part = output;
            int sum = code.multiply(draft.factor(i -> entries.get(i).matrix[part][0]), inputs[0]);
            if (order == 2) {
                sum = code.fma(draft.factor(i -> entries.get(i).matrix[part][1]), inputs[1], sum);
            }
            int stream = draft.stream(to.slot(), i -> entries.get(i).y[part] * to.step());
            code.store(stream, 0, weigh(draft, to, i -> entries.get(i).y[part], sum));
        }
        return draft.build(backend);
    }

    private static int weigh(PassDraft draft, Side side, IntUnaryOperator row, int value) {
        if (side.weights() == Bindings.NONE) {
            return value;
        }
        return draft.code.multiply(draft.code.broadcast(draft.stream(side.weights(), row), 0), value);
    }

    private record Entry(int[] x, int[] y, double[][] matrix) {}
}
