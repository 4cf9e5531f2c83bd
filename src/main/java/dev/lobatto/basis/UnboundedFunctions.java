package dev.lobatto.basis;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.basis.axis.QuadratureAxis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import java.util.Arrays;

/**
 * The first n functions of a Hermite, Laguerre or rational {@link Basis}, with their rule, transform and derivatives. With
 * y = x / scale on the line, and y = (x - a) / scale on [a, infinity), function k is
 *
 * <pre>
 * Hermite              H_k(y) exp(-y^2 / 2) / sqrt(2^k k! sqrt(pi))
 * Laguerre             L_k(y) exp(-y / 2)
 * rational, line       T_k(y / sqrt(1 + y^2))
 * rational, half line  T_k((y - 1) / (y + 1))
 * </pre>
 *
 * {@snippet :
 * UnboundedFunctions hermite = UnboundedFunctions.of(Basis.hermite(64).scale(0.5));
 * double area = hermite.quadrature().integrate(x -> Math.exp(-x * x));
 * }
 *
 * <p>Nothing overflows, whatever the degree and the position. Instances are immutable and safe to share between threads.
 */
public final class UnboundedFunctions {
    private static final int HIGHEST_ORDER = 24;

    private final QuadratureAxis axis;

    private UnboundedFunctions(QuadratureAxis axis) {
        this.axis = axis;
    }

    /** Returns the functions of an unbounded basis that has a size. */
    public static UnboundedFunctions of(Basis basis) {
        if (!AxisTraits.of(basis).isUnbounded() || basis.size().isEmpty()) {
            throw new InvalidInputException(
                    "a hermite, laguerre or rational basis with a size is needed, not " + basis);
        }
        return new UnboundedFunctions((QuadratureAxis) Axis.of(basis, Padding.NONE));
    }

    /** Returns the basis. */
    public Basis basis() {
        return axis.basis();
    }

    /**
     * Returns the Gauss rule of n nodes. Its weights include the family's own, so it integrates plain f(x) dx over the range,
     * and none of them underflows. For Hermite and Laguerre functions it is exact for the product of any two.
     */
    public Quadrature quadrature() {
        Grid rule = axis.gauss(axis.size());
        return new Quadrature(rule.nodes(), rule.weights());
    }

    /** Returns a derivative of each function at a position, which may be an infinite end. Order 0 gives the values. */
    public double[] derivatives(int order, double x) {
        if (order < 0 || order > HIGHEST_ORDER) {
            throw new InvalidInputException("the order must lie between 0 and " + HIGHEST_ORDER + ", but is " + order);
        } else if (!Ranges.contains(basis(), x)) {
            throw new InvalidInputException(Ranges.outside("x", basis(), x));
        }
        double[] row = new double[axis.size()];
        axis.evaluate(Symmetry.NONE, order, x, row);
        return row;
    }

    /** Returns a derivative of a series of n terms at a position. Order 0 gives its value. */
    public double evaluate(double[] series, int order, double x) {
        Operands.requireLength("the series", series, axis.size());
        double[] row = derivatives(order, x);
        double sum = 0;
        for (int k = row.length - 1; k >= 0; k--) {
            sum += series[k] * row[k];
        }
        return sum;
    }

    /** Plans the transform on the nodes of a field: those of Gauss on the line, and of Radau on a half line. */
    public PolynomialTransform planTransform() {
        return new PolynomialTransform(new AxisNodalMap(axis), basis() + " transform");
    }

    /** Returns the matrix that takes the values at the nodes of the transform to those of a derivative. */
    public DifferentiationMatrix differentiationMatrix(int order) {
        int n = axis.size();
        double[] atNodes = Arrays.stream(axis.grid().nodes())
                .flatMap(x -> Arrays.stream(derivatives(order, x)))
                .toArray();
        return new DifferentiationMatrix(
                n, MatrixProduct.multiply(atNodes, AxisNodalMap.analysisMatrix(axis), n, n, n));
    }

    @Override
    public String toString() {
        return basis().toString();
    }
}
