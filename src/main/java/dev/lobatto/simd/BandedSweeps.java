package dev.lobatto.simd;

import dev.lobatto.numerics.MultiplyAdd;

/**
 * Gaussian elimination and its two sweeps for many banded systems, whose vectors are interleaved as {@code
 * [row][system]}. The scalar and the vector kernels give the same bits. Arguments are not checked.
 */
public sealed interface BandedSweeps permits ScalarBandedSweeps, VectorBandedSweeps {
    /** Returns the vector kernels if they are wanted and can run, and otherwise their scalar twins. */
    static BandedSweeps of(boolean vector) {
        return vector && MultiplyAdd.isFused() && Lanes.available()
                ? VectorBandedSweeps.KERNELS
                : ScalarBandedSweeps.KERNELS;
    }

    /** Factors the matrices [from, to) in place; with pivoting, each chooses its own rows. */
    void factor(BandedFactors lu, int from, int to);

    /** Solves the systems [from, to) in place. For the vector kernels a shared matrix is stored once for each lane. */
    void solve(BandedFactors lu, double[] x, int systems, int from, int to);

    /**
     * Solves the systems [from, to) with one tridiagonal matrix, stored once and factored without pivoting. {@code b}
     * may be {@code x}.
     */
    void solveTridiagonal(BandedFactors lu, double[] b, double[] x, int systems, int from, int to);
}
