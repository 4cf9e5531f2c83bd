package dev.lobatto.basis;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;

/**
 * Jacobi polynomials whose indices may be negative integers, which builds conditions into the basis. An index -m makes
 * every member vanish at its end with its first m - 1 derivatives: alpha at x = 1, and beta at x = -1. Member k is
 *
 * <pre>J_k(x) = (1 - x)^r (1 + x)^l P_k^(a, b)(x)</pre>
 *
 * where r = a = -alpha for a negative integer alpha, and otherwise r = 0 and a = alpha; l and b follow from beta alike.
 * It has degree k + r + l, and the members are orthogonal under (1 - x)^alpha (1 + x)^beta. So (-1, -1) suits Dirichlet
 * conditions, (-2, -2) a clamped beam, and (-2, -1) an equation of third order. Families are immutable.
 */
public final class GeneralizedJacobi {
    private static final int MOST_CONDITIONS = 64;

    private final int right;
    private final int left;
    private final Polynomials factor;

    private GeneralizedJacobi(double alpha, double beta) {
        right = conditions("alpha", alpha);
        left = conditions("beta", beta);
        factor = Polynomials.jacobi(right > 0 ? right : alpha, left > 0 ? left : beta);
    }

    /** Returns the family; each index is above -1 or an integer from -64 to -1. */
    public static GeneralizedJacobi of(double alpha, double beta) {
        return new GeneralizedJacobi(alpha, beta);
    }

    /** Returns the number of conditions that are built in, which is the degree of the first member. */
    public int conditions() {
        return left + right;
    }

    /** Returns J_k(x) for k below {@code count}. */
    public double[] values(int count, double x) {
        double[] values = factor.values(count, x);
        double envelope = envelope(x);
        for (int k = 0; k < count; k++) {
            values[k] *= envelope;
        }
        return values;
    }

    /** Returns the weighted integrals of J_k^2 for k below {@code count}. */
    public double[] squaredNorms(int count) {
        return factor.squaredNorms(count);
    }

    /** Returns the sum of a series at one point. */
    public double evaluate(double[] series, double x) {
        return envelope(x) * factor.evaluate(series, x);
    }

    /** Returns the sums of a series at many points. */
    public double[] evaluate(double[] series, double[] points) {
        double[] values = factor.evaluate(series, points);
        for (int i = 0; i < points.length; i++) {
            values[i] *= envelope(points[i]);
        }
        return values;
    }

    /**
     * Returns the same polynomial as a series of a classical family, longer by {@link #conditions()}. Between integer
     * indices of zero or less and Legendre polynomials, each member has only that many terms and one more.
     */
    public double[] convert(double[] series, Polynomials target) {
        double[] result = series;
        double a = factor.alpha();
        double b = factor.beta();
        for (int i = 0; i < right; i++) {
            result = absorb(result, a--, b, 1);
        }
        for (int i = 0; i < left; i++) {
            result = absorb(result, b--, a, -1);
        }
        return Polynomials.jacobi(a, b).convert(result, target);
    }

    /** Multiplies by 1 - end x, which lowers the index {@code own} of that end by one and keeps the other. */
    private static double[] absorb(double[] series, double own, double other, int end) {
        double[] result = new double[Operands.arrayLength("the series", series.length + 1.0)];
        for (int k = 0; k < series.length; k++) {
            double scaled = 2 * series[k] / (2.0 * k + own + other + 1);
            result[k] += (k + own) * scaled;
            result[k + 1] -= end * (k + 1.0) * scaled;
        }
        return result;
    }

    private double envelope(double x) {
        return Math.pow(1 - x, right) * Math.pow(1 + x, left);
    }

    private static int conditions(String name, double index) {
        if (index > -1) {
            return 0;
        }
        if (!(index >= -MOST_CONDITIONS && index == Math.rint(index))) {
            throw new InvalidInputException(
                    name + " must be above -1 or an integer from -" + MOST_CONDITIONS + " to -1, not " + index);
        }
        return (int) -index;
    }
}
