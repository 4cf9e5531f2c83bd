package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Linear functionals as rows that act on Chebyshev coefficients, each built in O(n). */
final class ChebyshevRows {
    private static final double NOISE = 1e-15;

    private ChebyshevRows() {}

    /** Returns a derivative of T_k at x, for k below n. */
    static double[] derivativeAt(int n, int order, double x) {
        double[] row = Polynomials.chebyshev().values(n, x);
        differentiate(row, order);
        return row;
    }

    /** Returns the left side of a condition as {@code [unknown][degree]}. */
    static double[][] of(Condition condition, int unknowns, int n) {
        double[][] rows = new double[unknowns][n];
        for (PointValue point : condition.points()) {
            add(point.weight(), derivativeAt(n, point.order(), point.x()), rows[point.unknown()]);
        }
        for (Term term : condition.integrals()) {
            double[] weight = series(term.coefficient(), 2 * n);
            double[] row = new double[n];
            for (int k = 0; k < n; k++) {
                for (int j = k % 2; j < weight.length; j += 2) {
                    row[k] += weight[j] * (1 / (1 - Math.pow(j + k, 2)) + 1 / (1 - Math.pow(j - k, 2)));
                }
            }
            differentiate(row, term.order());
            add(1, row, rows[term.unknown()]);
        }
        return rows;
    }

    /** Returns the Chebyshev series of f down to rounding, or its interpolant of {@code most} terms. */
    static double[] series(DoubleUnaryOperator f, int most) {
        double[] series = Polynomials.chebyshev().interpolate(f, most);
        double negligible = NOISE * Arrays.stream(series).map(Math::abs).sum();
        int length = most;
        while (length > 1 && Math.abs(series[length - 1]) <= negligible) {
            length--;
        }
        return Arrays.copyOf(series, length);
    }

    static void add(double factor, double[] row, double[] sum) {
        for (int k = 0; k < row.length; k++) {
            sum[k] += factor * row[k];
        }
    }

    /** Makes a functional act on a derivative: T'_k = 2k (T_{k-1} + T_{k-3} + ...), with T_0 halved. */
    private static void differentiate(double[] row, int order) {
        for (int m = 0; m < order; m++) {
            double[] sums = new double[2];
            for (int k = 0; k < row.length; k++) {
                sums[k % 2] += k == 0 ? row[0] / 2 : row[k];
                row[k] = 2.0 * k * sums[1 - k % 2];
            }
        }
    }
}
