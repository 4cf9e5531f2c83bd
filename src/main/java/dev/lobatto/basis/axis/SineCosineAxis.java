package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import java.util.Arrays;

/**
 * An interval with the functions of one {@link Symmetry}, in s = pi (x - from) / length. Coefficient k belongs to
 * wavenumber k, or k + 1/2, so the first of a plain sine series is dead. Grids are the midpoints of equal cells.
 */
final class SineCosineAxis extends AbstractAxis implements WaveAxis {
    private static final int SPARE_GAUSS_POINTS = 24;

    /** Beyond this many modes, points off the grid are not reached by direct sums. */
    private static final int LONG = 256;

    /** A long rule is made of panels with this many half waves each. */
    private static final int PANEL = 100;

    private final double length;

    SineCosineAxis(Basis basis, Padding padding) {
        super(basis, padding);
        this.length = basis.to() - basis.from();
    }

    @Override
    public boolean isAlive(Symmetry symmetry, int part, int mode) {
        return mode > 0 || symmetry != Symmetry.SINE;
    }

    @Override
    public double symbol(Symmetry symmetry, int derivative, int part, int mode) {
        return WaveAxis.symbol(symmetry.isOddBelow(), derivative, Math.PI / length * (mode + symmetry.shift()));
    }

    @Override
    public Grid grid() {
        return new Midpoints(size());
    }

    @Override
    public Grid closedGrid() {
        double[] inside = grid().nodes();
        double[] nodes = new double[inside.length + 2];
        System.arraycopy(inside, 0, nodes, 1, inside.length);
        nodes[0] = basis.from();
        nodes[inside.length + 1] = basis.to();
        Grid points = new PointGrid(this, nodes);
        return modes > LONG ? new InterpolatedWaves(this, points, Midpoints::new) : points;
    }

    @Override
    public Grid productGrid(int degree) {
        return new Midpoints(padding.points(size(), ((degree + 1L) * modes + 1) / 2));
    }

    /** Midpoints would integrate cosines only; a Gauss rule needs pi/4 points for each half wave. */
    @Override
    public Grid quadratureGrid(int degree) {
        if (modes <= LONG) {
            return PointGrid.gaussLegendre(this, (int) (0.9 * degree * modes) + SPARE_GAUSS_POINTS);
        }
        int panels = Math.toIntExact(Math.ceilDiv((long) degree * modes, PANEL));
        int each = (int) (0.9 * PANEL) + SPARE_GAUSS_POINTS;
        Quadrature rule = Quadrature.gauss(each, 0, 0);
        double[] nodes = rule.nodes();
        double[] weights = rule.weights();
        double half = length / (2 * panels);
        Grid points = new PointGrid(
                this,
                Tables.of(panels * each, j -> basis.from() + half * (2 * Math.floorDiv(j, each) + 1 + nodes[j % each])),
                Tables.of(panels * each, j -> half * weights[j % each]));
        return new InterpolatedWaves(this, points, Midpoints::new);
    }

    @Override
    public Grid probeGrid() {
        return new Midpoints(Padding.fastSize(size() + 1L));
    }

    @Override
    public void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        double angle = Math.PI * ((position - basis.from()) / length);
        boolean sine = symmetry.derivative(derivative).isOddBelow();
        for (int k = 0; k < modes; k++) {
            double phase = (k + symmetry.shift()) * angle;
            row[k] = symbol(symmetry, derivative, 0, k) * (sine ? Math.sin(phase) : Math.cos(phase));
        }
    }

    private final class Midpoints extends AbstractGrid {
        Midpoints(int points) {
            super(points, () -> Tables.of(points, j -> basis.from() + length * (j + 0.5) / points), null);
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            Symmetry target = symmetry.derivative(derivative);
            TrigonometricKind[] kinds = switch (target) {
                case NONE, COSINE -> new TrigonometricKind[] {TrigonometricKind.DCT3, TrigonometricKind.DCT2};
                case SINE -> new TrigonometricKind[] {TrigonometricKind.DST3, TrigonometricKind.DST2};
                case QUARTER_COSINE -> new TrigonometricKind[] {TrigonometricKind.DCT4, TrigonometricKind.DCT4};
                case QUARTER_SINE -> new TrigonometricKind[] {TrigonometricKind.DST4, TrigonometricKind.DST4};
            };
            // A fast sine transform numbers its modes from wavenumber 1.
            int skipped = target == Symmetry.SINE ? 1 : 0;
            int count = modes - skipped;
            boolean constant = target.holdsConstants();
            TrigonometricLines inverse = lines.trigonometric(kinds[0], points, count, points, outer, inner);
            TrigonometricLines forward = lines.trigonometric(kinds[1], points, points, count, outer, inner);

            double[] before = Tables.of(
                    count, k -> symbol(symmetry, derivative, 0, k + skipped) * (constant && k == 0 ? 1 : 0.5));
            double[] after = Tables.of(count, k -> (constant && k == 0 ? 0.5 : 1) / points);
            AxisTransform plain = new WeightedLines(inverse, before, forward, after, Tables.of(points, j -> 1));
            return skipped == 0 ? plain : new Shifted(plain, outer, modes, inner, lines);
        }
    }

    /** A transform of all coefficients but the first, which is zero. */
    private record Shifted(AxisTransform plain, int outer, int modes, int inner, LineCache lines)
            implements AxisTransform {
        @Override
        public void synthesize(double[] coefficients, int from, double[] values, int to) {
            int line = (modes - 1) * inner;
            double[] packed = lines.scratch(LineCache.Scratch.WITHIN_AXIS, outer * line);
            for (int o = 0; o < outer; o++) {
                System.arraycopy(
                        coefficients, from + (o * modes + 1) * inner, packed, LineCache.START + o * line, line);
            }
            plain.synthesize(packed, LineCache.START, values, to);
        }

        @Override
        public void analyze(double[] values, int from, double[] coefficients, int to) {
            int line = (modes - 1) * inner;
            double[] packed = lines.scratch(LineCache.Scratch.WITHIN_AXIS, outer * line);
            plain.analyze(values, from, packed, LineCache.START);
            for (int o = 0; o < outer; o++) {
                int first = to + o * modes * inner;
                Arrays.fill(coefficients, first, first + inner, 0);
                System.arraycopy(packed, LineCache.START + o * line, coefficients, first + inner, line);
            }
        }
    }
}
