package dev.lobatto.basis;

import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.basis.family.CoordinateMap;
import dev.lobatto.basis.family.MappedPolynomials;
import dev.lobatto.basis.family.RangeEnds;
import dev.lobatto.basis.family.ScaledFunctions;
import dev.lobatto.basis.family.StretchedFunctions;
import dev.lobatto.basis.family.UnitJacobi;
import dev.lobatto.fft.engine.LineEngine;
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

    private static final UnitJacobi CHEBYSHEV = new UnitJacobi(-0.5, -0.5);

    private final Basis basis;
    private final StretchedFunctions functions;
    private final int n;

    /** The nodes of the transform, the functions there as nodes by modes, and weights that make them orthogonal. */
    private record Collocation(double[] nodes, double[] values, double[] weights) {}

    private UnboundedFunctions(Basis basis, int n) {
        StretchedFunctions.requireRoom(n, basis);
        this.basis = basis;
        this.n = n;
        functions = basis.family() == Basis.Family.RATIONAL
                ? new MappedPolynomials(
                        CHEBYSHEV, CoordinateMap.rational(basis.from(), basis.scale()), basis.from(), basis.to(), n)
                : ScaledFunctions.on(basis.from(), basis.scale(), n);
    }

    /** Returns the functions of an unbounded basis that has a size. */
    public static UnboundedFunctions of(Basis basis) {
        if (Double.isFinite(basis.to()) || basis.size().isEmpty()) {
            throw new InvalidInputException(
                    "a hermite, laguerre or rational basis with a size is needed, not " + basis);
        }
        return new UnboundedFunctions(basis, basis.size().getAsInt());
    }

    /** Returns the basis. */
    public Basis basis() {
        return basis;
    }

    /**
     * Returns the Gauss rule of n nodes. Its weights include the family's own, so it integrates plain f(x) dx over the range,
     * and none of them underflows. For Hermite and Laguerre functions it is exact for the product of any two.
     */
    public Quadrature quadrature() {
        return switch (functions) {
            case ScaledFunctions scaled -> {
                double[] zeros = scaled.unit().zeros(n, scaled.unit().reach(n));
                yield new Quadrature(
                        scaled.positions(zeros), scaled.weights(scaled.unit().weights(zeros, n)));
            }
            case MappedPolynomials mapped -> {
                double[] nodes = mapped.positions(ChebyshevPoints.zeros(n));
                yield new Quadrature(nodes, mapped.weights(nodes, () -> ChebyshevPoints.fejerWeights(n, 1)));
            }
        };
    }

    /** Returns a derivative of each function at a position, which may be an infinite end. Order 0 gives the values. */
    public double[] derivatives(int order, double x) {
        if (order < 0 || order > HIGHEST_ORDER) {
            throw new InvalidInputException("the order must lie between 0 and " + HIGHEST_ORDER + ", but is " + order);
        } else if (!RangeEnds.enclose(basis.from(), basis.to(), x)) {
            throw new InvalidInputException(RangeEnds.outside("x", basis.from(), basis.to(), x));
        }
        double[] row = new double[n];
        functions.evaluate(order, x, row);
        return row;
    }

    /** Returns a derivative of a series of n terms at a position. Order 0 gives its value. */
    public double evaluate(double[] series, int order, double x) {
        Operands.requireLength("the series", series, n);
        double[] row = derivatives(order, x);
        double sum = 0;
        for (int k = row.length - 1; k >= 0; k--) {
            sum += series[k] * row[k];
        }
        return sum;
    }

    /** Plans the transform on the nodes of a field: those of Gauss on the line, and of Radau on a half line. */
    public PolynomialTransform planTransform() {
        String name = basis + " transform";
        if (functions instanceof MappedPolynomials mapped && Double.isInfinite(basis.from())) {
            NodalMap cosines = new CosineNodalMap(n, false, LineEngine.JAVA_VECTOR);
            return new PolynomialTransform(cosines, mapped.positions(ChebyshevPoints.zeros(n)), name);
        }
        Collocation own = collocation();
        return new PolynomialTransform(MatrixNodalMap.of(own.values, own.weights), own.nodes, name);
    }

    private Collocation collocation() {
        return switch (functions) {
            case ScaledFunctions scaled -> {
                double[] unitNodes = scaled.unit().nodes(n);
                double[] nodes = scaled.positions(unitNodes);
                yield new Collocation(
                        nodes, scaled.matrix(0, nodes), scaled.unit().weights(unitNodes, n));
            }
            case MappedPolynomials mapped -> {
                boolean line = Double.isInfinite(basis.from());
                Quadrature rule = Polynomials.chebyshev().quadrature(line ? Nodes.GAUSS : Nodes.RADAU, n);
                double[] references = line ? ChebyshevPoints.zeros(n) : rule.nodes();
                double[] values = new double[n * n];
                for (int j = 0; j < n; j++) {
                    CHEBYSHEV.evaluate(references[j], values, j * n, n);
                }
                yield new Collocation(mapped.positions(references), values, rule.weights());
            }
        };
    }

    /** Returns the matrix that takes the values at the nodes of the transform to those of a derivative. */
    public DifferentiationMatrix differentiationMatrix(int order) {
        Collocation own = collocation();
        double[] atNodes = Arrays.stream(own.nodes)
                .flatMap(x -> Arrays.stream(derivatives(order, x)))
                .toArray();
        return new DifferentiationMatrix(
                n, MatrixProduct.multiply(atNodes, MatrixNodalMap.inverse(own.values, own.weights), n, n, n));
    }

    @Override
    public String toString() {
        return basis().toString();
    }
}
