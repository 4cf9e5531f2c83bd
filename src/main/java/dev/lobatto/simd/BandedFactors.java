package dev.lobatto.simd;

/**
 * Banded matrices before or after Gaussian elimination, interleaved as {@code [row][diagonal][matrix]}.
 *
 * <p>After elimination the entries below the diagonal are the negated multipliers, the diagonal holds the inverse
 * pivots, and the entries above it are those of U divided by minus their pivot, so that both sweeps only multiply and
 * add.
 *
 * @param size the number of rows
 * @param lower the number of diagonals below the main one
 * @param upper the number above it, with room for the fill that exchanges of rows cause
 * @param matrices the number of matrices that are stored
 * @param shared whether they are all the same, and serve any number of systems
 * @param entries the band
 * @param exchanges as {@code [column][depth - 1][matrix]}, 1 where the pivot row was exchanged with the row that far
 *     below it, in order of depth; empty for elimination without pivoting
 */
public record BandedFactors(
        int size, int lower, int upper, int matrices, boolean shared, double[] entries, double[] exchanges) {
    /** Returns the index of an entry of the first matrix. */
    public int at(int row, int column) {
        return (row * (lower + upper) + lower + column) * matrices;
    }

    /** Returns whether rows may be exchanged. */
    public boolean pivoting() {
        return exchanges.length > 0;
    }

    int exchangeAt(int column, int depth) {
        return (column * lower + depth - 1) * matrices;
    }

    /** Returns the mask that takes the index of a system to that of its matrix. */
    int matrixMask() {
        return shared ? 0 : -1;
    }
}
