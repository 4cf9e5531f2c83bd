package dev.lobatto.basis.axis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** The grids of the pieces of an axis in a row, all of one size. Values lie as [piece][point], and modes as [degree][piece]. */
final class PiecewiseGrid extends AbstractGrid {
    private static final int START = LineCache.START;

    private final List<Grid> parts;
    private final int degrees;

    PiecewiseGrid(List<Grid> parts, int degrees, double[] nodes) {
        super(
                nodes.length,
                () -> nodes,
                () -> parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.weights()))
                        .toArray());
        this.parts = parts;
        this.degrees = degrees;
    }

    static PiecewiseGrid of(List<Grid> parts, int degrees) {
        return new PiecewiseGrid(
                parts,
                degrees,
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.nodes()))
                        .toArray());
    }

    /** Returns the same points, with other transforms on the first piece. */
    Grid withFirst(UnaryOperator<Grid> change) {
        List<Grid> changed = new ArrayList<>(parts);
        changed.set(0, change.apply(parts.getFirst()));
        return new PiecewiseGrid(changed, degrees, nodes());
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        AxisTransform[] transforms = parts.stream()
                .map(part -> part.transform(symmetry, derivative, outer, inner, lines))
                .toArray(AxisTransform[]::new);
        int count = transforms.length;
        int run = points / count * inner;
        double[] series = new double[START + outer * degrees * inner];
        double[] samples = new double[START + outer * run];
        return new AxisTransform() {
            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                for (int piece = 0; piece < count; piece++) {
                    copy(coefficients, from + piece * inner, count, series, START, 1, outer * degrees, inner);
                    transforms[piece].synthesize(series, START, samples, START);
                    copy(samples, START, 1, values, to + piece * run, count, outer, run);
                }
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                for (int piece = 0; piece < count; piece++) {
                    copy(values, from + piece * run, count, samples, START, 1, outer, run);
                    transforms[piece].analyze(samples, START, series, START);
                    copy(series, START, 1, coefficients, to + piece * inner, count, outer * degrees, inner);
                }
            }
        };
    }

    /** Copies some runs of one length, which lie a number of such lengths apart. */
    static void copy(
            double[] source, int from, int apart, double[] target, int to, int targetApart, int runs, int length) {
        for (int run = 0; run < runs; run++) {
            for (int i = 0, in = from + run * apart * length, out = to + run * targetApart * length; i < length; i++) {
                target[out + i] = source[in + i];
            }
        }
    }
}
