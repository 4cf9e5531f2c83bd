package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.codegen.Routine;
import dev.lobatto.fft.lanes.SeriesProducts.Term;
import dev.lobatto.fft.lanes.SeriesProducts.Waves;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.List;

/**
 * The pass that makes one part of a result of {@link NestedProducts}, a panel at a time:
 * {@code y(i, j, k) = sum_t a_t(i) b_t(j) c_t(k) x_t(i, j, k)}, where a, b and c are the factors of a derivative along the
 * three axes. The x are panels in a buffer, as [output][later parts][cosines, sines][modes][width]. Sums of equally many
 * terms share their code.
 */
final class DerivativeSum {
    private static final int START = Lanes.ALIGNED_START;

    private final SeriesPanels panels;
    private final int part;
    private final int terms;
    private final Routine routine;
    private final Object firstFactors;
    private final int[] table;
    private final Bindings frame = new Bindings();

    DerivativeSum(SeriesPanels panels, List<Term> sum, int part, Object buffer, Backend backend) {
        this.panels = panels;
        this.part = part;
        terms = sum.size();
        int rows = panels.first.modes();
        firstFactors = backend.precision().newArray(rows * terms);
        Object middleFactors = Bindings.buffer(backend, (long) panels.middleModes * terms);
        Object lastFactors = Bindings.buffer(backend, (long) panels.groups * terms * panels.width);
        int lastAxis = panels.shape.axes().size() - 1;
        table = new int[terms + 4];
        for (int t = 0; t < terms; t++) {
            Term term = sum.get(t);
            double[] along = factors(term, 0);
            for (int i = 0; i < rows; i++) {
                Precision.set(firstFactors, i * terms + t, along[i]);
            }
            along = panels.hasMiddle() ? factors(term, 1) : new double[] {1};
            for (int j = 0; j < along.length; j++) {
                Precision.set(middleFactors, START + j * terms + t, term.weight() * along[j]);
            }
            along = factors(term, lastAxis);
            for (int group = 0; group < panels.groups; group++) {
                for (int column = 0; column < panels.width; column++) {
                    Precision.set(
                            lastFactors,
                            START + (group * terms + t) * panels.width + column,
                            along[panels.lastMode(group, column)]);
                }
            }
            // An odd derivative is made from the other part.
            int source = part;
            for (int axis = 0; axis <= lastAxis; axis++) {
                source ^= term.derivative().orders().get(axis) % 2 << (lastAxis - axis);
            }
            int panel = term.derivative().of() * panels.laterParts() + source % panels.laterParts();
            table[t] = (2 * panel + source / panels.laterParts()) * rows * panels.width;
        }
        frame.bind(Bindings.IN, buffer);
        frame.bind(Bindings.WEIGHTS, middleFactors);
        frame.bind(Bindings.WEIGHTS_SECOND, lastFactors);
        routine = code().build(backend);
    }

    private double[] factors(Term term, int axis) {
        List<Waves> axes = panels.shape.axes();
        ModeWeights weights =
                axes.get(axis).derivative().apply(term.derivative().orders().get(axis));
        return (part >> (axes.size() - 1 - axis) & 1) == 0 ? weights.cosine() : weights.sine();
    }

    private PassBuilder code() {
        PassBuilder code = new PassBuilder(panels.lanes);
        for (int t = 0; t < terms; t++) {
            stream(code, Bindings.IN, panels.width);
        }
        int first = stream(code, PassBuilder.CONSTANTS, terms);
        int middle = stream(code, Bindings.WEIGHTS, 0);
        int last = stream(code, Bindings.WEIGHTS_SECOND, 0);
        int result = stream(code, Bindings.OUT, panels.rowStep);
        for (int block = 0; block < panels.blocks; block++) {
            int column = block * panels.lanes;
            int sum = code.constant(0);
            for (int t = 0; t < terms; t++) {
                int factor = code.multiply(code.broadcast(first, t), code.broadcast(middle, t));
                factor = code.multiply(factor, code.load(last, t * panels.width + column));
                sum = code.fma(factor, code.load(t, column), sum);
            }
            code.store(result, block * panels.blockStep, sum);
        }
        return code;
    }

    private static int stream(PassBuilder code, int slot, int step) {
        int stream = code.stream(slot, 1);
        code.advance(stream, step);
        return stream;
    }

    /** Stores one panel of a problem in a series. */
    void run(int problem, int panel, Object series, int at) {
        frame.bind(Bindings.OUT, series, at + part * panels.partStep + panels.start(problem, panel));
        frame.offsets[Bindings.WEIGHTS] = START + panel % panels.middleModes * terms;
        frame.offsets[Bindings.WEIGHTS_SECOND] = START + panel / panels.middleModes * terms * panels.width;
        routine.run(frame.arrays, frame.offsets, firstFactors, table, 0, panels.first.modes());
    }
}
