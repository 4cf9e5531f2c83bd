package dev.lobatto.tensor;

import java.util.Arrays;

/** An immutable matrix stored by rows without its zeros, which acts along the middle axis of [outer][columns][inner]. */
public final class Sparse {
    private final int columns;
    private final int[][] indices;
    private final double[][] values;

    private Sparse(int rows, int columns) {
        this.columns = columns;
        indices = new int[rows][];
        values = new double[rows][];
    }

    /** Tabulates a matrix that is zero more than {@code lower} below the diagonal and {@code upper} above it. */
    public static Sparse banded(int rows, int columns, int lower, int upper, Dense.Entries function) {
        Sparse matrix = new Sparse(rows, columns);
        double[] row = new double[columns];
        for (int i = 0; i < rows; i++) {
            int first = Math.max(0, i - lower);
            int end = Math.min(columns, i + upper + 1);
            for (int j = first; j < end; j++) {
                row[j] = function.at(i, j);
            }
            matrix.takeRow(i, row, first, end);
        }
        return matrix;
    }

    /** Tabulates any matrix. */
    public static Sparse of(int rows, int columns, Dense.Entries function) {
        return banded(rows, columns, rows, columns, function);
    }

    /** Returns the matrix with ones on its diagonal. */
    public static Sparse identity(int rows, int columns) {
        return banded(rows, columns, 0, 0, (i, j) -> 1);
    }

    public int rows() {
        return indices.length;
    }

    public int columns() {
        return columns;
    }

    public double at(int row, int column) {
        int found = Arrays.binarySearch(indices[row], column);
        return found < 0 ? 0 : values[row][found];
    }

    /** Returns the distance of the farthest entry below the diagonal. */
    public int lower() {
        int lower = 0;
        for (int i = 0; i < rows(); i++) {
            lower = indices[i].length == 0 ? lower : Math.max(lower, i - indices[i][0]);
        }
        return lower;
    }

    /** Returns the distance of the farthest entry above the diagonal. */
    public int upper() {
        int upper = 0;
        for (int i = 0; i < rows(); i++) {
            upper = indices[i].length == 0 ? upper : Math.max(upper, indices[i][indices[i].length - 1] - i);
        }
        return upper;
    }

    public Sparse times(Sparse right) {
        Sparse product = new Sparse(rows(), right.columns);
        double[] row = new double[right.columns];
        for (int i = 0; i < rows(); i++) {
            int first = right.columns;
            int end = 0;
            for (int e = 0; e < indices[i].length; e++) {
                int middle = indices[i][e];
                for (int f = 0; f < right.indices[middle].length; f++) {
                    int j = right.indices[middle][f];
                    row[j] += values[i][e] * right.values[middle][f];
                    first = Math.min(first, j);
                    end = Math.max(end, j + 1);
                }
            }
            product.takeRow(i, row, first, end);
        }
        return product;
    }

    /** Returns the rows and columns whose indices leave the remainder {@code part} when divided by {@code parts}. */
    public Dense block(int part, int parts) {
        int height = Math.ceilDiv(rows() - part, parts);
        int width = Math.ceilDiv(columns - part, parts);
        double[] entries = new double[Math.multiplyExact(height, width)];
        for (int i = part; i < rows(); i += parts) {
            for (int e = 0; e < indices[i].length; e++) {
                if (indices[i][e] % parts == part) {
                    entries[i / parts * width + indices[i][e] / parts] = values[i][e];
                }
            }
        }
        return new Dense(height, width, entries);
    }

    /** Adds {@code factor} times the product to an array [outer][rows][inner]. */
    public void addProduct(double factor, double[] in, int inAt, double[] out, int outAt, int outer, int inner) {
        for (int slab = 0; slab < outer; slab++) {
            int from = inAt + slab * columns * inner;
            for (int i = 0; i < rows(); i++) {
                int to = outAt + (slab * rows() + i) * inner;
                if (inner == 1) {
                    out[to] += factor * dot(i, in, from);
                } else {
                    addRow(i, factor, in, from, out, to, inner);
                }
            }
        }
    }

    private double dot(int row, double[] in, int from) {
        double sum = 0;
        for (int e = 0; e < indices[row].length; e++) {
            sum += values[row][e] * in[from + indices[row][e]];
        }
        return sum;
    }

    private void addRow(int row, double factor, double[] in, int from, double[] out, int to, int inner) {
        for (int e = 0; e < indices[row].length; e++) {
            double entry = factor * values[row][e];
            int source = from + indices[row][e] * inner;
            for (int s = 0; s < inner; s++) {
                out[to + s] += entry * in[source + s];
            }
        }
    }

    /** Moves the entries that are not zero out of a scratch row. */
    private void takeRow(int i, double[] row, int first, int end) {
        int count = 0;
        for (int j = first; j < end; j++) {
            count += row[j] == 0 ? 0 : 1;
        }
        indices[i] = new int[count];
        values[i] = new double[count];
        int e = 0;
        for (int j = first; j < end; j++) {
            if (row[j] != 0) {
                indices[i][e] = j;
                values[i][e++] = row[j];
                row[j] = 0;
            }
        }
    }
}
