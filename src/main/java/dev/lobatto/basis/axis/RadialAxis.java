package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.basis.family.UnitJacobi;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.tensor.AxisMatrix;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The radius of a disk or cylinder, from the axis to the wall, with polynomials of p = r / R. An equation of test order
 * m is multiplied by p^m, which clears its poles, and written in the Jacobi family whose index is raised by m at the
 * wall alone. There p^d D^d is banded and keeps the degree. No condition stands on the axis: the solutions that are not
 * regular there are not polynomials, so fields of any parity, and the components of vectors, need no special care.
 */
final class RadialAxis extends SampledAxis {

    private final PolynomialAxis polynomials;
    private final UnitJacobi family;
    private final Map<List<Integer>, AxisMatrix> derivatives = new ConcurrentHashMap<>();

    /** It is scalar Java, and so holds nothing that must be closed. */
    private @Nullable AxisTransform toSeries;

    RadialAxis(PolynomialAxis polynomials) {
        super(polynomials.basis, polynomials.padding);
        this.polynomials = polynomials;
        this.family = polynomials.family();
    }

    @Override
    public Grid grid() {
        return polynomials.grid();
    }

    @Override
    public Grid productGrid(int degree) {
        return polynomials.productGrid(degree);
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return polynomials.quadratureGrid(degree);
    }

    @Override
    public Grid probeGrid() {
        return polynomials.probeGrid();
    }

    @Override
    public Grid seriesGrid() {
        return polynomials.seriesGrid();
    }

    @Override
    public void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        polynomials.evaluate(symmetry, derivative, position, row);
    }

    @Override
    public Grid testing(Grid grid, int testOrder) {
        return testOrder == 0 ? grid : new WeightedGrid(grid, powers(grid, testOrder));
    }

    private double[] powers(Grid grid, int power) {
        double[] nodes = grid.nodes();
        return Tables.of(nodes.length, j -> Math.pow(nodes[j] / basis().to(), power));
    }

    @Override
    public AxisMatrix conversion(int testOrder) {
        return eulerDerivative(0, testOrder);
    }

    @Override
    AxisMatrix matrix(double[] samples, int derivative, int testOrder) {
        return ofSeries(series(samples, testOrder - derivative), derivative, testOrder);
    }

    /** On a disk the residual goes to the family raised once: raised twice or not at all, some waves grow. */
    @Override
    public AxisMatrix tauOperator(double[] samples, int derivative, int testOrder, int tauOrder) {
        double[] series = series(samples, testOrder - derivative);
        return tauOrder < testOrder ? lowered(series, derivative, testOrder) : ofSeries(series, derivative, testOrder);
    }

    @Override
    public AxisMatrix tauConversion(int testOrder, int tauOrder) {
        return tauOrder < testOrder ? lowered(new double[] {1}, 0, testOrder) : conversion(testOrder);
    }

    private AxisMatrix lowered(double[] series, int derivative, int testOrder) {
        Basis longer = Basis.jacobi(modes() + series.length + testOrder, family.a(), family.b())
                .on(0, basis().to());
        RadialAxis extended = new RadialAxis(new JacobiAxis(longer, Padding.NONE));
        AxisMatrix conversion = extended.raisedAtWall(family.a() + testOrder - 1, family.b());
        return TauCorner.apply(extended.ofSeries(series, derivative, testOrder), conversion, modes(), testOrder / 2);
    }

    private AxisMatrix ofSeries(double[] series, int derivative, int testOrder) {
        return new UnitJacobi(family.a() + testOrder, family.b())
                .multiplication(series, modes())
                .times(eulerDerivative(derivative, testOrder));
    }

    @Override
    public double[] integrals(double[] samples) {
        return polynomials.integrals(series(samples, 0));
    }

    /** Returns the Chebyshev series of a coefficient times a power of p, without the terms that are rounding. */
    private synchronized double[] series(double[] samples, int power) {
        double[] powers = powers(seriesGrid(), power);

        if (toSeries == null) {
            toSeries = polynomials.seriesTransform(1, new LineCache(LineEngine.JAVA_SCALAR));
        }
        return shortSeries(toSeries, Tables.of(powers.length, j -> powers[j] * sample(samples, j)));
    }

    PolynomialAxis polynomials() {
        return polynomials;
    }

    /** Returns the matrix of p^d times the d-th derivative in r, into the test functions of an order. */
    private AxisMatrix eulerDerivative(int derivative, int testOrder) {
        return derivatives.computeIfAbsent(List.of(derivative, testOrder), key -> {
            AxisMatrix product = polynomials.operator(new double[] {1}, derivative, derivative);
            for (int order = derivative - 1; order >= 0; order--) {
                product =
                        timesRadius(family.a() + derivative, family.b() + order).times(product);
            }
            for (int order = derivative; order < testOrder; order++) {
                product = raisedAtWall(family.a() + order, family.b()).times(product);
            }
            return product;
        });
    }

    /** Returns the matrix of p from the family (a, b + 1) to the family (a, b). */
    private AxisMatrix timesRadius(double a, double b) {
        AxisMatrix matrix = AxisMatrix.zero(modes(), 1, 0);
        for (int k = 0; k < modes(); k++) {
            matrix.add(k, k, (k + b + 1) / (2 * k + a + b + 2));
            if (k + 1 < modes()) {
                matrix.add(k + 1, k, (k + a + 1) / (2 * k + a + b + 2));
            }
        }
        return matrix;
    }

    /** Returns the matrix that rewrites a series of the family (a, b) in the family (a + 1, b). */
    private AxisMatrix raisedAtWall(double a, double b) {
        AxisMatrix matrix = AxisMatrix.zero(modes(), 0, 1);
        matrix.add(0, 0, 1);
        for (int k = 1; k < modes(); k++) {
            double previous = -k * (k + b) / ((2 * k + a + b + 1) * (a + 1));
            matrix.add(k, k, 1 - previous);
            matrix.add(k - 1, k, previous);
        }
        return matrix;
    }
}
