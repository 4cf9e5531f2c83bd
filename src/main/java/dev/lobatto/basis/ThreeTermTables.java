package dev.lobatto.basis;

import dev.lobatto.simd.Operands;

/**
 * The coefficients of a family's recurrences, laid out for {@link dev.lobatto.simd.Recurrences}. Besides the three-term
 * recurrence every Jacobi family has p_k = A_k p'_{k+1} + B_k p'_k + C_k p'_{k-1}, which integrates a series when read
 * forwards and differentiates one when solved backwards.
 *
 * @param chebyshev whether the polynomials are scaled as T_k rather than as P_k^(alpha, beta)
 */
record ThreeTermTables(double alpha, double beta, boolean chebyshev) {
    /** Returns a_k of p_{k+1} = (a_k x + b_k) p_k - c_k p_{k-1}. */
    double a(int k) {
        if (chebyshev) {
            return k == 0 ? 1 : 2;
        }
        double s = alpha + beta;
        return k == 0 ? (s + 2) / 2 : (2.0 * k + 1 + s) * (2.0 * k + 2 + s) / (2 * (k + 1.0) * (k + 1.0 + s));
    }

    double b(int k) {
        double s = alpha + beta;
        return (alpha - beta) / 2 * (k == 0 ? 1 : s * (2.0 * k + 1 + s) / ((k + 1.0) * (k + 1.0 + s) * (2.0 * k + s)));
    }

    double c(int k) {
        if (chebyshev || k == 0) {
            return Math.min(k, 1);
        }
        double s = alpha + beta;
        return (k + alpha) * (k + beta) * (2.0 * k + 2 + s) / ((k + 1.0) * (k + 1.0 + s) * (2.0 * k + s));
    }

    /** Returns a_k, b_k and c_k for k up to and including {@code terms}. */
    double[] recurrence(int terms) {
        double[] table = allocate(3, terms + 1);
        for (int k = 0; k <= terms; k++) {
            table[3 * k] = a(k);
            table[3 * k + 1] = b(k);
            table[3 * k + 2] = c(k);
        }
        return table;
    }

    double[] derivative(int terms) {
        double[] table = allocate(3, terms);
        for (int k = 0; k < terms; k++) {
            table[3 * k] = 1 / raised(k);
            table[3 * k + 1] = -level(k + 1) / raised(k);
            table[3 * k + 2] = -lowered(k + 2) / raised(k);
        }
        return table;
    }

    /** Returns the table of the integral that vanishes at -1. */
    double[] integral(int terms) {
        double[] table = allocate(4, terms + 1);
        double leftValue = 1;
        for (int k = 1; k <= terms; k++) {
            leftValue *= chebyshev ? -1 : -(k + beta) / k;
            table[4 * k] = raised(k - 1);
            table[4 * k + 1] = level(k);
            table[4 * k + 2] = lowered(k + 1);
            table[4 * k + 3] = -leftValue;
        }
        return table;
    }

    /** Returns A_k. */
    private double raised(int k) {
        return 1 / ((k + 1.0) * a(k));
    }

    /** Returns B_k, for k of 1 or more. */
    private double level(int k) {
        double s = 2.0 * k + alpha + beta;
        return 2 * (alpha - beta) / (s * (s + 2));
    }

    /** Returns C_k, for k of 2 or more. */
    private double lowered(int k) {
        double s = 2.0 * k + alpha + beta;
        return chebyshev ? -1 / (2 * (k - 1.0)) : -2 * (k + alpha) * (k + beta) / ((s - k) * s * (s + 1));
    }

    private static double[] allocate(int columns, int rows) {
        return new double[Operands.arrayLength("the recurrence", (double) columns * rows)];
    }
}
