package dev.lobatto.fft.lanes;

import static dev.lobatto.fft.lanes.FoldedLine.SIDE;

import dev.lobatto.fft.lines.ModeWeights;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/**
 * Plans a {@link RealSeries} on one contiguous line of n = 8m points with m odd, whose half does not fold. The points
 * {@code x_(8t+l)} are eight real lines side by side. From their spectra Y, {@code X_(k+mq) = sum_l exp(-2 pi i l q/8)
 * exp(-2 pi i l k/n) Y^l_k} for {@code k <= m/2}, where the sums with q from 4 on are the conjugates of {@code
 * X_(n-k-mq)}. A synthesis takes the same steps backwards.
 */
final class DecimatedRealLine {
    private final RealSeries series;
    private final ModeWeights weights;
    private final LineBlock block;
    private final int length;
    private final Operand values;
    private final Operand spectra;
    private final PassDraft draft;
    private final Butterflies butterflies;
    private final ButterflyRows columns;

    DecimatedRealLine(RealSeries series, LineBlock block) {
        this.series = series;
        this.block = block;
        weights = Objects.requireNonNull(series.weights());
        length = series.points() / SIDE;
        values = new Operand(length, Operand.Packing.REAL);
        spectra = new Operand(length / 2 + 1, Operand.Packing.SPLIT);
        draft = PassDraft.along(0, spectra.rows(), PassDraft.lanesFor(block.backend(), spectra.rows()));
        butterflies = new Butterflies(draft);
        columns = new Port(Bindings.SPARE, Bindings.SPARE_SECOND, 0, SIDE, 1, 0).open(draft, k -> k * SIDE, 1);
    }

    /** Returns whether a series has such a length, all of its modes, and fixed weights. */
    static boolean suits(RealSeries series) {
        return series.points() % (2 * SIDE) == SIDE
                && series.points() > SIDE * SIDE
                && series.modes() > series.points() / 2
                && series.weights() != null;
    }

    Program analysis() {
        ComplexValue[] x = new ComplexValue[SIDE];
        Arrays.setAll(x, l -> twiddle(columns.load(draft, l), -l));
        x = butterflies.transform(x, -1);
        ButterflyRows[] modes = open(block.out());
        for (int q = 0; q < SIDE; q++) {
            modes[2 * q / SIDE].store(draft, butterflies, row(q), weigh(x[q], q, series.scale(), 2 * series.scale()));
        }
        RealSeries each = RealSeries.ofSums(length, true);
        LineSweep lines = new LineSweep(1, SIDE, values, spectra, block.backend(), false, each::analysis);
        return program(List.of(stage(lines, Bindings.IN, Bindings.OUT), draft.build(block.backend())));
    }

    Program synthesis() {
        ButterflyRows[] modes = open(block.in());
        ComplexValue[] x = new ComplexValue[SIDE];
        Arrays.setAll(x, q -> weigh(modes[2 * q / SIDE].load(draft, row(q)), q, 1, 0.5));
        x = butterflies.transform(x, 1);
        for (int l = 0; l < SIDE; l++) {
            columns.store(draft, butterflies, l, twiddle(x[l], l));
        }
        RealSeries each = RealSeries.ofSums(length, false);
        LineSweep lines = new LineSweep(1, SIDE, spectra, values, block.backend(), false, each::synthesis);
        return program(List.of(draft.build(block.backend()), stage(lines, Bindings.OUT, Bindings.IN)));
    }

    /** Opens the modes that rise from k, and those that fall from m - k. */
    private ButterflyRows[] open(Port modes) {
        return new ButterflyRows[] {modes.along(draft, length), modes.mirrored(draft, length, length)};
    }

    private static int row(int q) {
        return Math.min(q, SIDE - 1 - q);
    }

    private ComplexValue twiddle(ComplexValue x, long l) {
        return l == 0 ? x : butterflies.twiddle(x, k -> l * k, series.points());
    }

    /** Converts between sum q and its coefficients, with one factor for the modes that have no sine and one for the rest. */
    private ComplexValue weigh(ComplexValue x, int q, double real, double other) {
        boolean rises = q == row(q);
        IntToDoubleFunction[] factors = new IntToDoubleFunction[2];
        Arrays.setAll(factors, part -> k -> {
            int mode = rises ? k + length * q : series.points() - k - length * q;
            double factor = part == 1 ? (rises ? -other : other) : series.isReal(mode) ? real : other;
            return factor * weights.of(part, mode);
        });
        return new ComplexValue(butterflies.multiply(x.re(), factors[0]), butterflies.multiply(x.im(), factors[1]));
    }

    /** Returns the stage that runs the eight lines between the grid in one slot and their spectra in another. */
    private static Stage stage(LineSweep lines, int grid, int planes) {
        Bindings own = new Bindings();
        return frame -> {
            own.bind(grid, frame, grid, 0);
            own.bind(planes, frame, Bindings.SPARE, 0);
            own.bind(planes + 1, frame, Bindings.SPARE_SECOND, 0);
            lines.run(own);
        };
    }

    private Program program(List<Stage> stages) {
        Program program = new Program(stages);
        program.frame.bind(Bindings.SPARE, Bindings.buffer(block.backend(), (long) SIDE * spectra.rows()));
        program.frame.bind(Bindings.SPARE_SECOND, Bindings.buffer(block.backend(), (long) SIDE * spectra.rows()));
        return program;
    }
}
