package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.basis.family.LobattoMaps;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.tensor.LineMap;
import java.util.Arrays;

/**
 * A Chebyshev axis, with fast cosine transforms. Nodes ascend, which puts the sign (-1)^k on T_k. Users' values lie at the
 * Gauss-Lobatto nodes; products are taken at the Gauss nodes, whose transform costs half as much and which avoid the walls.
 */
final class ChebyshevAxis extends PolynomialAxis {
    ChebyshevAxis(Basis basis, Padding padding) {
        super(basis, padding);
    }

    @Override
    public Grid grid() {
        return new Points(size(), true);
    }

    @Override
    Grid gaussGrid(int points) {
        return new Points(points, false);
    }

    @Override
    Grid chebyshevPoints(int points) {
        return new Points(points, false);
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return gaussGrid(Padding.fastSize((long) degree * modes));
    }

    @Override
    double[] plainIntegrals(int count) {
        return ChebyshevPoints.integrals(count);
    }

    /** Plans the transform on the extrema or the zeros. */
    static AxisTransform cosineLines(int modes, int points, boolean extrema, int outer, int inner, LineCache lines) {
        TrigonometricKind inverse = extrema ? TrigonometricKind.DCT1 : TrigonometricKind.DCT3;
        TrigonometricKind forward = extrema ? TrigonometricKind.DCT1 : TrigonometricKind.DCT2;
        return new WeightedLines(
                lines.trigonometric(inverse, points, modes, points, outer, inner),
                ChebyshevPoints.synthesisFactors(modes, points, extrema),
                lines.trigonometric(forward, points, points, modes, outer, inner),
                ChebyshevPoints.analysisFactors(modes, points, extrema),
                Tables.of(points, j -> 1));
    }

    private final class Points extends AbstractGrid {
        private final boolean extrema;

        Points(int points, boolean extrema) {
            super(
                    points,
                    () -> extrema
                            ? Ranges.fromReference(basis, ChebyshevPoints.extrema(points))
                            : chebyshevZeros(points),
                    extrema ? null : () -> ChebyshevPoints.fejerWeights(points, stretch()));
            this.extrema = extrema;
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            AxisTransform plain = cosineLines(modes, points, extrema, outer, inner, lines);
            return derivative == 0
                    ? plain
                    : new Differentiated(plain, derivative, stretch(), outer, modes, inner, lines);
        }

        @Override
        public boolean hasDenseMap() {
            return extrema && points == modes && !new LobattoMaps(points).isFast();
        }

        @Override
        public LineMap denseMap(boolean analysis) {
            return new LobattoMaps(points).map(analysis);
        }
    }

    /** Differentiates the series first, by c'_(k-1) = c'_(k+1) + 2 k c_k with c'_0 halved. */
    private record Differentiated(
            AxisTransform plain, int order, double stretch, int outer, int modes, int inner, LineCache lines)
            implements AxisTransform {
        @Override
        public void synthesize(double[] coefficients, int from, double[] values, int to) {
            int size = outer * modes * inner;
            double[] work = lines.scratch(LineCache.Scratch.WITHIN_AXIS, Math.min(order, 2) * size);
            double[] source = coefficients;
            int at = from;
            for (int pass = 0; pass < order; pass++) {
                int target = LineCache.START + pass % 2 * size;
                if (inner > 1) {
                    for (int o = 0; o < outer; o++) {
                        differentiateRows(source, at + o * modes * inner, work, target + o * modes * inner);
                    }
                } else {
                    for (int o = 0; o < outer; o++) {
                        differentiateLine(source, at + o * modes, work, target + o * modes);
                    }
                }
                source = work;
                at = target;
            }
            plain.synthesize(source, at, values, to);
        }

        private void differentiateRows(double[] c, int from, double[] d, int to) {
            Arrays.fill(d, to + (modes - 1) * inner, to + modes * inner, 0);
            for (int k = modes - 1; k > 0; k--) {
                double factor = 2 * k * stretch;
                double halving = k == 1 ? 0.5 : 1;
                int above = to + Math.min(k + 1, modes - 1) * inner;
                for (int i = 0; i < inner; i++) {
                    d[to + (k - 1) * inner + i] = halving * (d[above + i] + factor * c[from + k * inner + i]);
                }
            }
        }

        private void differentiateLine(double[] c, int from, double[] d, int to) {
            double above = 0;
            double here = 0;
            double twiceDegree = 2.0 * (modes - 1);
            for (int k = modes - 1; k > 0; k--, twiceDegree -= 2) {
                d[to + k] = here;
                double below = above + twiceDegree * stretch * c[from + k];
                above = here;
                here = below;
            }
            d[to] = here / 2;
        }
    }
}
