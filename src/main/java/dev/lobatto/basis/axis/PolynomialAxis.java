package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.basis.family.RangeEnds;
import dev.lobatto.basis.family.UnitJacobi;
import dev.lobatto.tensor.AxisMatrix;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An interval with the polynomials of {@link UnitJacobi}. The test functions of order m have both indices raised by m.
 * Coefficients of equations are Chebyshev series, whatever the family.
 */
abstract class PolynomialAxis extends AbstractAxis implements BandedAxis {
    private static final int LEAST_SERIES_POINTS = 64;

    private final UnitJacobi family;
    private final Map<List<Integer>, AxisMatrix> derivatives = new ConcurrentHashMap<>();

    PolynomialAxis(Basis basis, Padding padding) {
        super(basis, padding);
        this.family = new UnitJacobi(basis.alpha(), basis.beta());
    }

    /** Returns the Gauss points of the family. */
    abstract Grid gaussGrid(int points);

    /** Returns the integrals over [-1, 1] of the first polynomials. */
    abstract double[] plainIntegrals(int count);

    /** Returns the points at which a series of that many Chebyshev terms is sampled. */
    abstract Grid chebyshevPoints(int points);

    final UnitJacobi family() {
        return family;
    }

    /** Returns ds/dx. */
    final double stretch() {
        return 2 / (basis.to() - basis.from());
    }

    @Override
    public final Grid productGrid(int degree) {
        return gaussGrid(padding.points(size(), (degree + 1L) * (modes - 1) / 2 + 1));
    }

    @Override
    public final Grid probeGrid() {
        return gaussGrid(Padding.fastSize(size() + 1L));
    }

    @Override
    public final void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        family.derivatives(
                derivative, RangeEnds.toReference(basis.from(), basis.to(), position), stretch(), row, modes);
    }

    @Override
    public final AxisMatrix operator(double[] series, int derivative, int testOrder) {
        return operator(series, derivative, testOrder, modes);
    }

    @Override
    public final AxisMatrix tauOperator(double[] series, int derivative, int testOrder, int tauOrder) {
        if (tauOrder >= testOrder) {
            return operator(series, derivative, testOrder);
        }
        int extended = modes + series.length - 1;
        AxisMatrix conversion = raising(tauOrder, 0, testOrder, extended);
        return TauCorner.apply(operator(series, derivative, testOrder, extended), conversion, modes, testOrder);
    }

    @Override
    public final AxisMatrix tauConversion(int testOrder, int tauOrder) {
        return tauOperator(new double[] {1}, 0, testOrder, tauOrder);
    }

    private AxisMatrix operator(double[] series, int derivative, int testOrder, int size) {
        AxisMatrix plain = size == modes
                ? derivatives.computeIfAbsent(
                        List.of(derivative, testOrder), key -> raising(0, derivative, testOrder, size))
                : raising(0, derivative, testOrder, size);
        if (series.length == 1) {
            return series[0] == 1 ? plain : plain.scaled(series[0], size);
        }
        return family.raised(testOrder).multiplication(series, size).times(plain);
    }

    /** Returns the matrix of a derivative from the family of one order into that of a higher one. */
    private AxisMatrix raising(int fromOrder, int derivative, int toOrder, int size) {
        AxisMatrix product = AxisMatrix.identity(size, size);
        for (int order = fromOrder; order < toOrder; order++) {
            UnitJacobi from = family.raised(order);
            product = (order - fromOrder < derivative ? from.derivative(size) : from.conversion(size)).times(product);
        }
        return product.scaled(Math.pow(stretch(), derivative), size);
    }

    @Override
    public final double[] integrals(double[] series) {
        int extended = modes + series.length - 1;
        AxisMatrix product = family.multiplication(series, extended);
        double[] plain = plainIntegrals(extended);
        double[] integrals = new double[modes];
        for (int row = 0; row < extended; row++) {
            for (int column = product.first(row); column <= Math.min(modes - 1, product.last(row)); column++) {
                integrals[column] += plain[row] * product.at(row, column) / stretch();
            }
        }
        return integrals;
    }

    @Override
    public final Grid seriesGrid() {
        return chebyshevPoints(seriesPoints());
    }

    @Override
    public final AxisTransform seriesTransform(int inner, LineCache lines) {
        return ChebyshevAxis.cosineLines(seriesPoints(), seriesPoints(), false, 1, inner, lines);
    }

    /** Twice the modes: later terms of a coefficient do not reach the kept rows. */
    private int seriesPoints() {
        return Padding.fastSize(Math.max(LEAST_SERIES_POINTS, 2L * modes));
    }

    /** Returns the zeros of the Chebyshev polynomial of that degree, ascending, on the range. */
    final double[] chebyshevZeros(int points) {
        return Ranges.fromReference(basis, ChebyshevPoints.zeros(points));
    }
}
