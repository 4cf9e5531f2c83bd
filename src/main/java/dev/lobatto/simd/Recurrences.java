package dev.lobatto.simd;

import dev.lobatto.numerics.MultiplyAdd;

/**
 * The recurrences of orthogonal polynomial series. The scalar and the vector kernels give the same bits. Arguments are
 * not checked, and several series are interleaved as {@code [term][series]}.
 */
public sealed interface Recurrences permits ScalarRecurrences, VectorRecurrences {
    /** Returns the vector kernels if they are wanted and can run, and otherwise their scalar twins. */
    static Recurrences of(boolean vector) {
        return vector && MultiplyAdd.isFused() && Lanes.available()
                ? VectorRecurrences.KERNELS
                : ScalarRecurrences.KERNELS;
    }

    /** Sets {@code sums[i]} to the sum of c_k T_k(x[i]) for i in [from, to), by Clenshaw's recurrence. */
    void chebyshevSum(double[] c, double[] x, double[] sums, int from, int to);

    /**
     * Sets {@code sums[i]} to the sum of c_k p_k(x[i]), where p_0 = 1 and p_{k+1} = (t[3k] x + t[3k+1]) p_k - t[3k+2]
     * p_{k-1}. The table has a row for every k up to and including the number of terms.
     */
    void clenshawSum(double[] t, double[] c, double[] x, double[] sums, int from, int to);

    /** Runs d_k = t[3k] c_{k+1} + t[3k+1] d_{k+1} + t[3k+2] d_{k+2} downwards from d_{terms-1} = d_terms = 0. */
    void derivative(double[] t, double[] c, double[] d, int terms, int series, int from, int to);

    /**
     * Sets s_k = t[4k] c_{k-1} + t[4k+1] c_k + t[4k+2] c_{k+1} for k from 1 to {@code terms}, and s_0 to the sum of
     * t[4k+3] s_k.
     */
    void integral(double[] t, double[] c, double[] s, int terms, int series, int from, int to);
}
