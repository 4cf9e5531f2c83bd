package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.DecayingFunctions;
import dev.lobatto.basis.family.PolynomialFit;
import dev.lobatto.basis.family.ScaledFunctions;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A Hermite or Laguerre axis, with the functions of y = (x - functions.origin()) / scale and Galerkin's method. The matrix of a term
 * is exact and banded if its coefficient is a polynomial, and full otherwise.
 *
 * <p>On a half line, an equation of order m is tested against functions with a zero of order m / 2, rounded up, on the
 * wall. Their rows are differences of neighbouring coefficients, and further differences among the rows that are kept
 * make the derivatives banded. From the axis of a cylinder the inner product has the weight r and no row is given up.
 * Either way a symmetric operator stays symmetric, so that a Schroedinger equation keeps its mass.
 */
final class DecayingAxis extends QuadratureAxis<ScaledFunctions> {
    private static final int SPARE_POINTS = 48;

    /** Products of a higher degree are no longer taken exactly; the points grow with its square. */
    private static final int HIGHEST_DEGREE = 5;

    private final DecayingFunctions unit;
    private final boolean halfLine;
    private final boolean polar;

    private final double scale;
    private final Map<List<Integer>, AxisMatrix> monomials = new ConcurrentHashMap<>();

    DecayingAxis(Basis basis, Padding padding, Weighting weighting) {
        super(
                basis,
                padding,
                ScaledFunctions.on(
                        basis.from(),
                        basis.scale(),
                        padding.modesOnInterval(basis.size().orElseThrow())));
        this.halfLine = Double.isFinite(basis.from());
        this.unit = functions.unit();
        this.polar = weighting.polar();

        this.scale = basis.scale();
    }

    @Override
    public Grid grid() {
        return kept("own", size(), () -> rule(unit.nodes(size()), size()));
    }

    /** A rule of N points has the spacing that a product of d + 1 series needs if N = n (d + 1)^2 / 4. */
    private int exactPoints(int degree) {
        int factors = Math.min(degree, HIGHEST_DEGREE) + 1;
        return modes() * factors * factors / 4 + SPARE_POINTS;
    }

    @Override
    public Grid productGrid(int degree) {
        return gauss(padding == Padding.EXACT ? exactPoints(Math.max(2, degree)) : padding.points(size(), 0));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return gauss(exactPoints(Math.max(2, degree - 1)));
    }

    @Override
    public Grid probeGrid() {
        return gauss(size() + size() / 8 + 1);
    }

    @Override
    public Grid seriesGrid() {
        return samplingGrid();
    }

    @Override
    MatrixGrid samplingGrid() {
        return (MatrixGrid) gauss(exactPoints(2));
    }

    /** Returns the Gauss rule with so many nodes, less any at which every function has vanished. */
    private Grid gauss(int points) {
        return kept("gauss", points, () -> rule(unit.zeros(points, unit.reach(size())), points));
    }

    private Grid rule(double[] nodes, int order) {
        double[] weights = unit.weights(nodes, order);
        return new MatrixGrid(functions, functions.positions(nodes), functions.weights(weights), grid -> {
            double[] values = grid.synthesis(0);
            int points = nodes.length;
            return Tables.of(values.length, at -> weights[at % points] * values[at % points * modes() + at / points]);
        });
    }

    private boolean isWeighted(int testOrder) {
        return polar && testOrder > 0;
    }

    @Override
    public Grid testing(Grid grid, int testOrder) {
        return isWeighted(testOrder)
                ? new WeightedGrid(grid, Tables.of(grid.size(), j -> grid.nodes()[j] / scale))
                : grid;
    }

    @Override
    public AxisMatrix conversion(int testOrder) {
        int zeros = polar ? 0 : (testOrder + 1) / 2;
        AxisMatrix product = AxisMatrix.identity(modes(), modes());
        for (int pass = 0; halfLine && pass < testOrder; pass++) {
            AxisMatrix difference = AxisMatrix.zero(modes(), 0, 1);
            int kept = pass < zeros ? modes() : modes() - zeros;
            for (int k = 0; k < modes(); k++) {
                difference.add(k, k, 1);
                if (k + 1 < kept) {
                    difference.add(k, k + 1, -1);
                }
            }
            product = difference.times(product);
        }
        return product;
    }

    @Override
    AxisMatrix matrix(double[] samples, int derivative, int testOrder) {
        boolean weighted = isWeighted(testOrder);
        Optional<double[]> polynomial;
        if (samples.length == 1) {
            polynomial = Optional.of(weighted ? new double[] {0, samples[0]} : samples);
        } else {
            Grid grid = seriesGrid();
            double[] nodes = Tables.of(grid.size(), j -> (grid.nodes()[j] - functions.origin()) / scale);
            polynomial = PolynomialFit.of(
                    unit,
                    nodes,
                    Tables.of(nodes.length, j -> grid.weights()[j] / scale),
                    Tables.of(nodes.length, j -> samples[j] * (weighted ? nodes[j] : 1)));
        }
        return polynomial
                .map(powers -> banded(powers, derivative, testOrder))
                .orElseGet(() -> byQuadrature(samples, derivative, testOrder));
    }

    private AxisMatrix banded(double[] powers, int derivative, int testOrder) {
        AxisMatrix sum = emptyBand(powers.length - 1, derivative, testOrder);
        for (int power = 0; power < powers.length; power++) {
            if (powers[power] != 0) {
                AxisMatrix monomial = monomials.computeIfAbsent(
                        List.of(power, derivative, testOrder), key -> monomial(key.getFirst(), derivative, testOrder));
                sum.add(powers[power] * Math.pow(scale, -derivative), monomial);
            }
        }
        return sum;
    }

    private AxisMatrix emptyBand(int power, int derivative, int testOrder) {
        return halfLine
                ? AxisMatrix.zero(modes(), power, power + testOrder)
                : AxisMatrix.zero(modes(), power + derivative, power + derivative);
    }

    /** Returns the matrix of y^power D^derivative. On the half line its arithmetic is in whole numbers and halves. */
    private AxisMatrix monomial(int power, int derivative, int testOrder) {
        AxisMatrix matrix = emptyBand(power, derivative, testOrder);
        AxisMatrix conversion = conversion(testOrder);
        double[] rows = new double[modes()];
        for (int column = 0; column < modes(); column++) {
            double[] series = new double[modes() + power + derivative];
            series[column] = 1;
            for (int pass = 0; pass < derivative + power; pass++) {
                series = pass < derivative ? unit.derivative(series) : unit.timesPosition(series);
            }
            Arrays.fill(rows, 0);
            conversion.addProduct(1, series, 0, rows, 0, 1, 1);
            for (int row = 0; row < modes(); row++) {
                if (column >= matrix.first(row) && column <= matrix.last(row)) {
                    matrix.add(row, column, rows[row]);
                }
            }
        }
        return matrix;
    }
}
