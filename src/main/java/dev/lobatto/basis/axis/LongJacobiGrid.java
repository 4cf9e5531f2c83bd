package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.PolynomialTransform;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.basis.family.UnitJacobi;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A grid of a Legendre or Jacobi axis that is too long for its matrix to be kept. On the family's own nodes it runs the
 * vector recurrences, in O(n^2); on Chebyshev nodes it converts the series and takes a cosine transform, which for
 * Legendre polynomials costs O(n log^2 n). Its transforms allocate.
 */
final class LongJacobiGrid extends AbstractGrid {
    private static final Polynomials CHEBYSHEV = Polynomials.chebyshev();

    private final PolynomialAxis axis;
    private final Grid places;
    private final boolean ownNodes;
    private final Nodes kind;
    private final Polynomials family;

    /** The customary value at 1 of each polynomial; those of the axis are scaled to be 1 there. */
    private final double[] scales;

    private LongJacobiGrid(PolynomialAxis axis, Grid places, boolean ownNodes, Nodes kind) {
        super(places);
        this.axis = axis;
        this.places = places;
        this.ownNodes = ownNodes;
        this.kind = kind;
        UnitJacobi unit = axis.family();
        family = Polynomials.jacobi(unit.a(), unit.b());
        scales = new double[axis.modes()];
        Arrays.setAll(scales, k -> k == 0 ? 1 : scales[k - 1] * (k + unit.a()) / k);
    }

    /** Returns the grid on the family's own nodes, whose positions and weights {@code places} has. */
    static Grid onOwnNodes(PolynomialAxis axis, Grid places, Nodes kind) {
        return new LongJacobiGrid(axis, places, true, kind);
    }

    static Grid onChebyshevNodes(PolynomialAxis axis, int points) {
        Basis twin = Basis.chebyshev(points).on(axis.basis.from(), axis.basis.to());
        return new LongJacobiGrid(axis, new ChebyshevAxis(twin, Padding.NONE).gaussGrid(points), false, Nodes.GAUSS);
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        UnaryOperator<double[]> toValues;
        UnaryOperator<double[]> toSeries;
        if (ownNodes) {
            // Its recurrences hold nothing that must be closed.
            PolynomialTransform direct = family.planTransform(kind, size());
            toValues = series -> withExactEnds(series, direct.toValues(Arrays.copyOf(series, size())));
            toSeries = direct::toCoefficients;
        } else {
            AxisTransform cosines = places.transform(symmetry, 0, 1, 1, lines);
            toValues = series -> {
                double[] values = new double[size()];
                cosines.synthesize(Arrays.copyOf(family.convert(series, CHEBYSHEV), size()), 0, values, 0);
                return values;
            };
            toSeries = values -> {
                double[] series = new double[size()];
                cosines.analyze(values, 0, series, 0);
                return CHEBYSHEV.convert(series, family);
            };
        }
        return new AxisTransform() {
            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                double stretch = Math.pow(axis.stretch(), derivative);
                for (int line = 0; line < outer * inner; line++) {
                    int source = from + start(line, scales.length);
                    double[] series =
                            Tables.of(scales.length, k -> stretch * coefficients[source + k * inner] / scales[k]);
                    for (int order = 0; order < derivative; order++) {
                        series = family.derivative(series);
                    }
                    double[] result = toValues.apply(series);
                    for (int j = 0, at = to + start(line, points); j < result.length; j++, at += inner) {
                        values[at] = result[j];
                    }
                }
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                for (int line = 0; line < outer * inner; line++) {
                    int source = from + start(line, points);
                    double[] series = toSeries.apply(Tables.of(points, j -> values[source + j * inner]));
                    for (int k = 0, at = to + start(line, scales.length); k < scales.length; k++, at += inner) {
                        coefficients[at] = series[k] * scales[k];
                    }
                }
            }

            private int start(int line, int length) {
                return line / inner * length * inner + line % inner;
            }
        };
    }

    /** Clenshaw's recurrence is least accurate at the walls, where a plain sum is exact. */
    private double[] withExactEnds(double[] series, double[] values) {
        if (kind == Nodes.LOBATTO) {
            double[] atLeft = new double[series.length];
            axis.family().evaluate(-1, atLeft, 0, atLeft.length);
            values[0] = 0;
            values[values.length - 1] = 0;
            for (int k = series.length - 1; k >= 0; k--) {
                values[0] += series[k] * scales[k] * atLeft[k];
                values[values.length - 1] += series[k] * scales[k];
            }
        }
        return values;
    }
}
