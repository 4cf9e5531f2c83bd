package dev.lobatto.linalg.band;

import dev.lobatto.simd.Lanes;

/**
 * The arithmetic of almost banded matrices on one block of systems. A slot holds one number for each lane; arguments
 * named {@code at} are array indices of slots, and counts are in slots.
 */
sealed interface BandKernel permits ScalarBandKernel, VectorBandKernel {
    /** The index of an array's first slot, which lies on a cache line when objects are aligned to 64 bytes. */
    int START = Lanes.ALIGNED_START;

    /** Rows and columns smaller than this count as zero, and weights of dense rows are flushed before they underflow. */
    double NEGLIGIBLE = 1e-290;

    /** Loads slot {@code i} after {@code at} from {@code from[entryAt[i] + base]}. */
    void gather(double[] from, int[] entryAt, int base, int size, double[] slots, int at);

    /** Stores slot {@code i} after {@code at} in {@code to[entryAt[i] + base]}. */
    void scatter(double[] slots, int at, int[] entryAt, int base, int size, double[] to);

    /** Changes the sign of the slots that are listed, counted from {@code at}. */
    void negate(int[] listed, double[] slots, int at);

    /** Carries out the rows on y, with the given entries. */
    void substitute(SparseRows rows, double[] entries, double[] y);

    /** Does {@link #substitute} for two vectors, reading the entries once. */
    void substituteTwo(SparseRows rows, double[] entries, double[] y, double[] z);

    /** Sets {@code out} to the sum of {@code first} and {@code second}, weighted by the two slots of {@code weights}. */
    void combine(double[] first, double[] second, int at, int count, double[] weights, double[] out, int outAt);

    /** Sets one slot of {@code scales} to the inverse of the largest magnitude in {@code row}, or to 1 if that is 0. */
    void rowScale(double[] row, int count, double[] scales, int scaleAt);

    /** Stores the product of one slot of {@code row} and one of {@code scales}. */
    void scaledCopy(double[] row, int rowAt, double[] scales, int scaleAt, double[] out, int outAt);

    /** Adds a multiple of one column of {@code window} to another. */
    void addMultiple(double[] window, int fromAt, int toAt, int count, double[] multiples, int multipleAt);

    /** Finds the reflection that takes a column to a multiple of the first unit vector, and inverts that multiple. */
    void reflector(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int pivotAt);

    /** Reflects a column, moves its first entry to R and shifts the others up by one. */
    void reflect(double[] window, int columnAt, int count, QrBlock factors, int reflectorAt, int entryAt);

    /** Sets the entries of a column that are about to underflow to zero. */
    void flush(double[] window, int columnAt, int count);

    /** Scales {@code y} as the rows were scaled and applies every reflection to it. */
    void forward(Envelope envelope, QrBlock factors, double[] y);

    /** Solves R x = y in place; {@code sums} is scratch of one slot for each dense row. */
    void backward(Envelope envelope, QrBlock factors, double[] y, double[] sums);

    /** Does {@link #forward} and {@link #backward} for two right-hand sides, with twice the scratch. */
    default void solveTwo(Envelope envelope, QrBlock factors, double[] y, double[] z, double[] sums) {
        forward(envelope, factors, y);
        backward(envelope, factors, y, sums);
        forward(envelope, factors, z);
        backward(envelope, factors, z, sums);
    }
}
