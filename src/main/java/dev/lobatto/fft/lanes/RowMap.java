package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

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
        return build(new PassDraft(lanes, entries.size()), entries, backend, false);
    }

    /**
     * Returns the passes for one contiguous line. The entries about the middle whose rows move evenly fill the lanes, and the
     * others go one by one.
     */
    List<Stage> buildAlone(Backend backend) {
        int middle = entries.size() / 2;
        if (order != 2
                || entries.size() < FoldedLine.SIDE
                || !movesInLanes(entries.get(middle - 1), entries.get(middle))) {
            return List.of(build(1, backend));
        }
        int first = middle - 1;
        int end = middle + 1;
        while (first > 0 && isEven(first)) {
            first--;
        }
        while (end < entries.size() && isEven(end - 1)) {
            end++;
        }
        List<Stage> passes = new ArrayList<>();
        PassDraft draft = PassDraft.along(0, end - first, PassDraft.lanesFor(backend, end - first));
        passes.add(build(draft, entries.subList(first, end), backend, true));
        List<Entry> rest = new ArrayList<>(entries.subList(0, first));
        rest.addAll(entries.subList(end, entries.size()));
        if (!rest.isEmpty()) {
            passes.add(build(new PassDraft(1, rest.size()), rest, backend, false));
        }
        return passes;
    }

    private static boolean movesInLanes(Entry entry, Entry next) {
        return movesInLanes(entry.x, next.x) && movesInLanes(entry.y, next.y);
    }

    /** Two rows can lie along the lanes if each moves by one, or if they are a pair that moves by two. */
    private static boolean movesInLanes(int[] rows, int[] next) {
        return (Math.abs(next[0] - rows[0]) == 1 && Math.abs(next[1] - rows[1]) == 1)
                || (rows[1] == rows[0] + 1 && next[0] == rows[0] + 2 && next[1] == rows[0] + 3);
    }

    /** Returns whether the rows of an entry lie midway between those of its neighbours. */
    private boolean isEven(int index) {
        Entry before = entries.get(index - 1);
        Entry entry = entries.get(index);
        Entry after = entries.get(index + 1);
        boolean even = true;
        for (int part = 0; part < 2; part++) {
            even &= before.x[part] + after.x[part] == 2 * entry.x[part]
                    && before.y[part] + after.y[part] == 2 * entry.y[part];
        }
        return even;
    }

    private GeneratedPass build(PassDraft draft, List<Entry> run, Backend backend, boolean along) {
        PassBuilder code = draft.code;
        Rows sources = new Rows(draft, from, i -> run.get(i).x, along);
        Rows targets = new Rows(draft, to, i -> run.get(i).y, along);
        int[] inputs = new int[order];
        Arrays.setAll(inputs, sources::load);
        for (int output = 0; output < order; output++) {
            int part = output;
            int sum = code.multiply(draft.factor(i -> run.get(i).matrix[part][0]), inputs[0]);
            if (order == 2) {
                sum = code.fma(draft.factor(i -> run.get(i).matrix[part][1]), inputs[1], sum);
            }
            targets.store(part, sum);
        }
        return draft.build(backend);
    }

    /** The one or two rows of an entry on one side, with their weights. */
    private static final class Rows {
        private final PassDraft draft;
        private final Side side;
        private final IntFunction<int[]> rows;
        private final boolean along;
        private final Map<List<Integer>, Integer> streams = new HashMap<>();

        Rows(PassDraft draft, Side side, IntFunction<int[]> rows, boolean along) {
            this.draft = draft;
            this.side = side;
            this.rows = rows;
            this.along = along;
        }

        int load(int part) {
            return weigh(part, draft.code.load(stream(side.slot(), side.step(), part), displacement(part)));
        }

        void store(int part, int value) {
            draft.code.store(stream(side.slot(), side.step(), part), displacement(part), weigh(part, value));
        }

        private int weigh(int part, int value) {
            if (side.weights() == Bindings.NONE) {
                return value;
            }
            int stream = stream(side.weights(), 1, part);
            return draft.code.multiply(
                    along ? draft.code.load(stream, displacement(part)) : draft.code.broadcast(stream, 0), value);
        }

        private int laneStep(int part) {
            return along ? rows.apply(1)[part] - rows.apply(0)[part] : 1;
        }

        /** The rows of a pair share a stream. */
        private int displacement(int part) {
            return laneStep(part) == 2 ? part : 0;
        }

        private int stream(int slot, int step, int part) {
            int leader = part - displacement(part);
            return streams.computeIfAbsent(
                    List.of(slot, leader), _ -> draft.stream(slot, laneStep(part), i -> rows.apply(i)[leader] * step));
        }
    }

    private record Entry(int[] x, int[] y, double[][] matrix) {}
}
