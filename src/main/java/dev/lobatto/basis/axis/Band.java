package dev.lobatto.basis.axis;

import java.util.Arrays;

/** A square band matrix along one axis: row i has the columns from i - lower to i + upper. */
public final class Band {
    private final int size;
    private final int lower;
    private final int upper;
    private final double[] entries;

    /** Creates a zero matrix; a negative {@code lower} keeps it above the diagonal. */
    Band(int size, int lower, int upper) {
        this.size = size;
        this.lower = Math.min(lower, size - 1);
        this.upper = Math.max(Math.min(upper, size - 1), -this.lower);
        this.entries = new double[Math.multiplyExact(size, this.lower + this.upper + 1)];
    }

    /** Returns the identity. */
    public static Band identity(int size) {
        Band identity = new Band(size, 0, 0);
        Arrays.fill(identity.entries, 1);
        return identity;
    }

    /** Returns the number of rows. */
    public int size() {
        return size;
    }

    /** Returns the first column of a row. */
    public int first(int row) {
        return Math.max(0, row - lower);
    }

    /** Returns the last column of a row; less than the first if the row is empty. */
    public int last(int row) {
        return Math.min(size - 1, row + upper);
    }

    /** Returns an entry between {@link #first} and {@link #last}. */
    public double get(int row, int column) {
        return entries[row * (lower + upper + 1) + column - row + lower];
    }

    void add(int row, int column, double value) {
        entries[row * (lower + upper + 1) + column - row + lower] += value;
    }

    /** Returns this times another. */
    Band times(Band right) {
        Band product = new Band(size, lower + right.lower, upper + right.upper);
        for (int row = 0; row < size; row++) {
            for (int middle = first(row); middle <= last(row); middle++) {
                double factor = get(row, middle);
                if (factor != 0) {
                    for (int column = right.first(middle); column <= right.last(middle); column++) {
                        product.add(row, column, factor * right.get(middle, column));
                    }
                }
            }
        }
        return product;
    }

    /** Returns a multiple of the leading block of the given size. */
    Band scaled(double factor, int leading) {
        Band block = new Band(leading, lower, upper);
        block.add(factor, this);
        return block;
    }

    /** Adds a multiple of a matrix that is no wider and no smaller. */
    void add(double factor, Band other) {
        for (int row = 0; row < size; row++) {
            for (int column = other.first(row); column <= Math.min(size - 1, other.last(row)); column++) {
                add(row, column, factor * other.get(row, column));
            }
        }
    }

    /** Adds the first {@code rows} rows of the product to {@code y}, along the middle axis of [outer][size][inner]. */
    public void addProduct(double[] x, int from, double[] y, int to, int outer, int inner, int rows) {
        int width = lower + upper + 1;
        for (int o = 0; o < outer; o++) {
            int source = from + o * size * inner;
            int target = to + o * size * inner;
            for (int row = 0; row < rows; row++) {
                int at = row * width - row + lower;
                if (inner == 1) {
                    double sum = 0;
                    for (int column = first(row); column <= last(row); column++) {
                        sum += entries[at + column] * x[source + column];
                    }
                    y[target + row] += sum;
                    continue;
                }
                for (int column = first(row); column <= last(row); column++) {
                    double entry = entries[at + column];
                    if (entry != 0) {
                        for (int i = 0; i < inner; i++) {
                            y[target + row * inner + i] += entry * x[source + column * inner + i];
                        }
                    }
                }
            }
        }
    }
}
