package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.lines.TrigonometricKind;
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
        return new Extrema(size());
    }

    @Override
    Grid gaussGrid(int points) {
        return new Zeros(points);
    }

    @Override
    Grid chebyshevPoints(int points) {
        return new Zeros(points);
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return new Zeros(Padding.fastSize((long) degree * modes()));
    }

    @Override
    double[] plainIntegrals(int count) {
        return ChebyshevPoints.integrals(count);
    }

    private static double sign(int k) {
        return k % 2 == 0 ? 1 : -1;
    }

    static AxisTransform gaussLines(int modes, int points, int outer, int inner, LineCache lines) {
        return new WeightedLines(
                lines.trigonometric(TrigonometricKind.DCT3, points, modes, points, outer, inner),
                Tables.of(modes, k -> k == 0 ? 1 : sign(k) / 2),
                lines.trigonometric(TrigonometricKind.DCT2, points, points, modes, outer, inner),
                Tables.of(modes, k -> (k == 0 ? 0.5 : sign(k)) / points),
                Tables.of(points, j -> 1));
    }

    private AxisTransform differentiated(AxisTransform plain, int order, int outer, int inner, LineCache lines) {
        return order == 0 ? plain : new Differentiated(plain, order, stretch(), outer, modes, inner, lines);
    }

    private final class Zeros extends AbstractGrid {
        Zeros(int points) {
            super(points, () -> chebyshevZeros(points), () -> ChebyshevPoints.fejerWeights(points, stretch()));
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            return differentiated(gaussLines(modes(), points, outer, inner, lines), derivative, outer, inner, lines);
        }
    }

    private final class Extrema extends AbstractGrid {
        Extrema(int points) {
            super(points, () -> Ranges.fromReference(basis, ChebyshevPoints.extrema(points)), null);
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            int degree = points - 1;
            AxisTransform plain = new WeightedLines(
                    lines.trigonometric(TrigonometricKind.DCT1, points, modes, points, outer, inner),
                    Tables.of(modes, k -> sign(k) * (k % degree == 0 ? 1 : 0.5)),
                    lines.trigonometric(TrigonometricKind.DCT1, points, points, modes, outer, inner),
                    Tables.of(modes, k -> sign(k) * (k % degree == 0 ? 0.5 : 1) / degree),
                    Tables.of(points, j -> 1));
            return differentiated(plain, derivative, outer, inner, lines);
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
