package dev.lobatto.linalg;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import java.util.Objects;

/**
 * An immutable square matrix whose row i is zero outside the columns {@code i - lower} to {@code i + upper}.
 *
 * {@snippet :
 * BandedMatrix matrix = BandedMatrix.of(256, 1, 1, (row, column) -> row == column ? 4 : -1);
 * try (BandedPlan plan = BandedPlan.shared(matrix, 16)) {
 *     double[] x = plan.execute(b);   // b[row * 16 + system]
 * }
 * }
 */
public final class BandedMatrix {
    /** The source of a matrix's entries. */
    @FunctionalInterface
    public interface Entries {
        /** Returns the entry in a row and a column, both counted from 0. */
        double at(int row, int column);
    }

    private final int size;
    private final int lower;
    private final int upper;
    private final double[] band;

    private BandedMatrix(int size, int lower, int upper, Entries entries) {
        this.size = size;
        this.lower = lower;
        this.upper = upper;
        band = new double[Operands.arrayLength("the band", size * (1.0 + lower + upper))];
        for (int row = 0; row < size; row++) {
            for (int column = firstColumn(row); column <= lastColumn(row); column++) {
                double entry = entries.at(row, column);
                if (!Double.isFinite(entry)) {
                    throw new InvalidInputException("the entry in row " + row + ", column " + column + " is " + entry);
                }
                band[index(row, column)] = entry;
            }
        }
    }

    /**
     * Returns the matrix whose band holds the given entries; none outside it is asked for.
     *
     * @throws InvalidInputException if the size is not positive, a width is negative or an entry is not finite
     */
    public static BandedMatrix of(int size, int lower, int upper, Entries entries) {
        if (size < 1 || lower < 0 || upper < 0) {
            throw new InvalidInputException(
                    "a banded matrix needs a positive size and widths of zero or more, not size " + size + ", lower "
                            + lower + " and upper " + upper);
        }
        return new BandedMatrix(size, Math.min(lower, size - 1), Math.min(upper, size - 1), entries);
    }

    /** Returns the matrix with the given diagonals; {@code below} and {@code above} are shorter by one. */
    public static BandedMatrix tridiagonal(double[] below, double[] diagonal, double[] above) {
        int shorter = Math.max(0, diagonal.length - 1);
        Operands.requireLength("the diagonal below the main one", below, shorter);
        Operands.requireLength("the diagonal above the main one", above, shorter);
        return of(diagonal.length, 1, 1, (i, j) -> i == j ? diagonal[i] : i > j ? below[j] : above[i]);
    }

    /** Returns the number of rows. */
    public int size() {
        return size;
    }

    /** Returns the number of diagonals below the main one. */
    public int lower() {
        return lower;
    }

    /** Returns the number of diagonals above the main one. */
    public int upper() {
        return upper;
    }

    /** Returns an entry; zero outside the band. */
    public double get(int row, int column) {
        Objects.checkIndex(row, size);
        Objects.checkIndex(column, size);
        return row - column > lower || column - row > upper ? 0 : band[index(row, column)];
    }

    /** Returns the product with one vector. */
    public double[] times(double[] x) {
        Operands.requireLength("the vector", x, size);
        double[] product = new double[size];
        for (int row = 0; row < size; row++) {
            for (int column = firstColumn(row); column <= lastColumn(row); column++) {
                product[row] += band[index(row, column)] * x[column];
            }
        }
        return product;
    }

    int firstColumn(int row) {
        return Math.max(0, row - lower);
    }

    int lastColumn(int row) {
        return row + Math.min(size - 1 - row, upper);
    }

    /** Returns whether the diagonal dominates every row or every column, so that elimination needs no pivoting. */
    boolean isDiagonallyDominant() {
        double[] columnSums = new double[size];
        boolean byRows = true;
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = firstColumn(row); column <= lastColumn(row); column++) {
                double magnitude = Math.abs(band[index(row, column)]);
                sum += magnitude;
                columnSums[column] += magnitude;
            }
            byRows &= dominates(row, sum);
        }
        boolean byColumns = true;
        for (int column = 0; column < size; column++) {
            byColumns &= dominates(column, columnSums[column]);
        }
        return byRows || byColumns;
    }

    private boolean dominates(int i, double sum) {
        return 2 * Math.abs(band[index(i, i)]) >= sum - 4 * Math.ulp(sum);
    }

    private int index(int row, int column) {
        return row * (lower + upper) + lower + column;
    }
}
