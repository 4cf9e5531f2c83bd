package dev.lobatto.linalg.lanes;

import dev.lobatto.numerics.MultiplyAdd;
import dev.lobatto.simd.Lanes;

/**
 * The inner loops of {@link LaneLu}. An entry is one number for each lane, and a place is the index of its first. The scalar
 * and the vector kernels give the same bits. Arguments are not checked.
 */
sealed interface EliminationKernel permits ScalarEliminationKernel, VectorEliminationKernel {
    /** Returns the vector kernel if it is wanted and the lanes fill a vector, and otherwise its scalar twin. */
    static EliminationKernel of(int lanes, boolean vector) {
        return vector && lanes > 1 && lanes == Lanes.width() && MultiplyAdd.isFused()
                ? VectorEliminationKernel.KERNEL
                : new ScalarEliminationKernel(lanes);
    }

    /** Adds values[i] times the entry of c at {@code from} to the entry of a at places[i]. */
    void addMultiple(double[] a, int[] places, double[] values, double[] c, int from);

    /** Adds values[i] times the entry of c at {@code from} times that of x at columnAt[i] to that of y at rowAt[i]. */
    void addProduct(int[] rowAt, int[] columnAt, double[] values, double[] c, int from, double[] x, double[] y);

    /** Raises the entry of {@code sizes} at {@code to} to |a_j| weights[j], for the columns j of a row in [first, end). */
    void measureRow(double[] a, int row, int first, int end, double[] weights, double[] sizes, int to);

    /** Stores the largest |a_i| scales[i] of a column, over the rows i = rows[first..end), which are a stride apart. */
    void measureColumn(
            double[] a, int column, int stride, int[] rows, int first, int end, double[] scales, double[] size);

    /** Exchanges two runs of entries, in the lanes where the entry of {@code choices} at {@code at} is the chosen number. */
    void exchange(double[] a, int one, int other, int count, double[] choices, int at, double chosen);

    /**
     * Multiplies the entry at {@code row} by that at {@code pivot}, and unless the product m is zero in all lanes, subtracts m
     * times the next {@code count} entries after the pivot from those after the row. Returns whether it did.
     */
    boolean eliminate(double[] a, int row, int pivot, int count);

    /** Subtracts the entry of a at {@code factor} times a run of x from a run of y. */
    void subtractRun(double[] a, int factor, double[] x, int from, double[] y, int to, int count);

    /** Subtracts a_i times the entry of x at {@code from} from x_i, for the rows i = rows[first..end) of a column. */
    void subtractColumn(double[] a, int column, int stride, int[] rows, int first, int end, double[] x, int from);

    /**
     * Sets x_k to a_k (x_k - sum of a_j x_j) for row k. The sum runs down the columns in [border, order) and then those in (k,
     * end).
     */
    void substitute(double[] a, int row, int k, int end, int border, int order, double[] x);
}
