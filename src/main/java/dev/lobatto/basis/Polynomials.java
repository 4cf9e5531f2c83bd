package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import dev.lobatto.simd.Recurrences;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;

/**
 * A family p_0, p_1, ... that is orthogonal on [-1, 1] under the weight (1 - x)^alpha (1 + x)^beta. A series is the
 * array of its coefficients, from degree 0 upwards.
 *
 * {@snippet :
 * Polynomials chebyshev = Polynomials.chebyshev();
 * double[] series = chebyshev.interpolate(Math::exp, 16);
 * double slope = chebyshev.evaluate(chebyshev.derivative(series), 0.5);   // exp(0.5)
 * }
 *
 * <p>The scaling is the customary one: T_k(1) = 1, and P_k^(alpha, beta)(1) is the binomial coefficient of k + alpha
 * over k. Points outside [-1, 1] are allowed, and NaN gives NaN. Families are immutable.
 */
public final class Polynomials {
    /**
     * Vector code crawls for some tenths of a second until it is compiled, so a process runs scalar code until it has
     * asked for about that much work. The bits are the same.
     */
    private static final AtomicLong SCALAR_STEPS_LEFT = new AtomicLong(1 << 27);

    private static final Polynomials CHEBYSHEV = new Polynomials(new ThreeTermTables(-0.5, -0.5, true));
    private static final Polynomials LEGENDRE = jacobi(0, 0);

    private final ThreeTermTables tables;

    /** One step of the three-term recurrence p_{k+1} = (a x + b) p_k - c p_{k-1}, which starts from p_0 = 1. */
    public record Step(double a, double b, double c) {}

    private Polynomials(ThreeTermTables tables) {
        this.tables = tables;
    }

    /** Returns T_k(x) = cos(k arccos x), for which alpha = beta = -1/2. */
    public static Polynomials chebyshev() {
        return CHEBYSHEV;
    }

    /** Returns P_k, for which alpha = beta = 0. */
    public static Polynomials legendre() {
        return LEGENDRE;
    }

    /** Returns P_k^(alpha, beta) for indices above -1. {@link GeneralizedJacobi} takes negative integers. */
    public static Polynomials jacobi(double alpha, double beta) {
        JacobiWeight weight = new JacobiWeight(alpha + 0.0, beta + 0.0);
        return new Polynomials(new ThreeTermTables(weight.alpha(), weight.beta(), false));
    }

    /** Returns the exponent of 1 - x in the weight. */
    public double alpha() {
        return tables.alpha();
    }

    /** Returns the exponent of 1 + x in the weight. */
    public double beta() {
        return tables.beta();
    }

    /** Returns the step of the recurrence that leads from degree k to degree k + 1. */
    public Step recurrence(int k) {
        requirePositive("the degree plus one", k + 1L);
        return new Step(tables.a(k), tables.b(k), tables.c(k));
    }

    /** Returns the weighted integrals of p_k^2 for k below {@code count}. */
    public double[] squaredNorms(int count) {
        requirePositive("the number of polynomials", count);
        double[] norms = new double[count];
        norms[0] = new JacobiWeight(alpha(), beta()).integral();
        for (int k = 1; k < count; k++) {
            norms[k] = norms[k - 1] * (tables.a(k - 1) / tables.a(k) * tables.c(k));
        }
        return norms;
    }

    /** Returns p_k(x) for k below {@code count}. */
    public double[] values(int count, double x) {
        requirePositive("the number of polynomials", count);
        double[] values = new double[count];
        values[0] = 1;
        for (int k = 0; k < count - 1; k++) {
            double earlier = k == 0 ? 0 : values[k - 1];
            values[k + 1] = (tables.a(k) * x + tables.b(k)) * values[k] - tables.c(k) * earlier;
        }
        return values;
    }

    /** Returns the rule of n nodes for this family's weight. */
    public Quadrature quadrature(Nodes nodes, int n) {
        return switch (nodes) {
            case GAUSS -> Quadrature.gauss(n, alpha(), beta());
            case RADAU -> Quadrature.radau(n, alpha(), beta());
            case RADAU_RIGHT -> Quadrature.radauRight(n, alpha(), beta());
            case LOBATTO -> Quadrature.lobatto(n, alpha(), beta());
        };
    }

    /** Plans the transform between series of n terms and their values at n nodes. */
    public PolynomialTransform planTransform(Nodes nodes, int n) {
        return PolynomialTransform.of(this, nodes, n);
    }

    /** Returns the series of n terms that agrees with f at the Gauss nodes. */
    public double[] interpolate(DoubleUnaryOperator f, int n) {
        try (PolynomialTransform transform = planTransform(Nodes.GAUSS, n)) {
            return transform.toCoefficients(
                    Arrays.stream(transform.nodes()).map(f).toArray());
        }
    }

    /** Returns the sum of a series at one point, by Clenshaw's recurrence. */
    public double evaluate(double[] series, double x) {
        return evaluate(series, new double[] {x})[0];
    }

    /** Returns the sums of a series at many points. */
    public double[] evaluate(double[] series, double[] points) {
        double[] values = new double[points.length];
        evaluate(series, points, values);
        return values;
    }

    /** Writes the sums of a series at many points to {@code values}, which may be {@code points}. */
    public void evaluate(double[] series, double[] points, double[] values) {
        int terms = terms(series, 1);
        Operands.requireLength("the values", values, points.length);
        Recurrences kernels = kernels(terms, points.length);
        if (tables.chebyshev()) {
            kernels.chebyshevSum(series, points, values, 0, points.length);
        } else {
            kernels.clenshawSum(tables.recurrence(terms), series, points, values, 0, points.length);
        }
    }

    /** Does the same for points and values in segments of doubles, in the machine's byte order. */
    public void evaluate(double[] series, MemorySegment points, MemorySegment values) {
        long count = points.byteSize() / Double.BYTES;
        double[] copy = new double[Operands.arrayLength("the points", (double) count)];
        Operands.read("the points", points, copy);
        evaluate(series, copy, copy);
        Operands.write("the values", copy, values);
    }

    /** Returns the series of the derivative, at the same length, so its last coefficient is zero. */
    public double[] derivative(double[] series) {
        return derivative(series, 1);
    }

    /** Differentiates {@code members} series at once; coefficient k of member m is at {@code k * members + m}. */
    public double[] derivative(double[] series, int members) {
        int terms = terms(series, members);
        double[] result = new double[series.length];
        kernels(terms, members).derivative(tables.derivative(terms), series, result, terms, members, 0, members);
        return result;
    }

    /** Returns the series of the integral from -1 to x, which has one more term. */
    public double[] integral(double[] series) {
        return integral(series, 1);
    }

    /** Integrates {@code members} series at once; coefficient k of member m is at {@code k * members + m}. */
    public double[] integral(double[] series, int members) {
        int terms = terms(series, members);
        double[] result = new double[Operands.arrayLength("the integrals", (double) series.length + members)];
        kernels(terms, members).integral(tables.integral(terms), series, result, terms, members, 0, members);
        return result;
    }

    /**
     * Returns the same polynomial as a series of another family. Between Chebyshev and Legendre series of n terms this
     * costs O(n log^2 n), and otherwise O(n^2).
     */
    public double[] convert(double[] series, Polynomials target) {
        int terms = terms(series, 1);
        if (equals(target)) {
            return series.clone();
        }
        if (equals(LEGENDRE) && target.equals(CHEBYSHEV)) {
            return ChebyshevLegendre.toChebyshev(series);
        }
        if (equals(CHEBYSHEV) && target.equals(LEGENDRE)) {
            return ChebyshevLegendre.toLegendre(series);
        }
        // Clenshaw's recurrence, on series of the target family in place of numbers.
        double[] table = target.tables.recurrence(terms);
        double[] near = new double[terms];
        double[] far = new double[terms];
        for (int k = terms - 1; k >= 0; k--) {
            double lag = -tables.c(k + 1);
            for (int j = 0; j < terms - 1 - k; j++) {
                far[j] *= lag;
            }
            far[0] += series[k];
            addLinearMultiple(table, tables.a(k), tables.b(k), near, terms - 1 - k, far);
            double[] newest = far;
            far = near;
            near = newest;
        }
        return near;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Polynomials that
                && tables.chebyshev() == that.tables.chebyshev()
                && alpha() == that.alpha()
                && beta() == that.beta();
    }

    @Override
    public int hashCode() {
        return tables.hashCode();
    }

    @Override
    public String toString() {
        if (tables.chebyshev()) {
            return "Chebyshev";
        }
        return equals(LEGENDRE) ? "Legendre" : "Jacobi(" + alpha() + ", " + beta() + ")";
    }

    ThreeTermTables tables() {
        return tables;
    }

    /** Adds (slope x + shift) times the first terms of a series to {@code sum}, in the family of the recurrence table. */
    private static void addLinearMultiple(
            double[] table, double slope, double shift, double[] series, int terms, double[] sum) {
        for (int j = 0; j < terms; j++) {
            double raised = slope * series[j] / table[3 * j];
            sum[j + 1] += raised;
            sum[j] += shift * series[j] - table[3 * j + 1] * raised;
            if (j > 0) {
                sum[j - 1] += table[3 * j + 2] * raised;
            }
        }
    }

    static Recurrences kernels(int terms, int lanes) {
        return Recurrences.of(
                lanes > 1 && (SCALAR_STEPS_LEFT.get() <= 0 || SCALAR_STEPS_LEFT.addAndGet(-(long) terms * lanes) <= 0));
    }

    private static int terms(double[] series, int members) {
        requirePositive("the number of members", members);
        requirePositive("the length of a series", series.length);
        if (series.length % members != 0) {
            throw new InvalidInputException(series.length + " coefficients do not divide into " + members + " series");
        }
        return series.length / members;
    }

    private static void requirePositive(String what, long count) {
        if (count < 1) {
            throw new InvalidInputException(what + " must be at least 1, not " + count);
        }
    }
}
