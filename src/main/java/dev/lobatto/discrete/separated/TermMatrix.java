package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.MatrixLines;
import dev.lobatto.ffi.Lapack;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a term does along one walled axis: the leading rows of a band, or one full row across a wall. */
final class TermMatrix {
    private static final double TYPICAL_USES = 1000;

    /** Up to this length, lines that are not interleaved go faster through a full product than through their band. */
    private static final int LONGEST_AS_FULL = 200;

    private static final int MANY_LINES = 256;

    private final int rows;
    private final int columns;
    private final int[] starts;
    private final double[][] entries;
    private final boolean full;
    private final List<Product> products = new ArrayList<>();

    private record Product(int outer, int inner, MatrixLines lines) {}

    private TermMatrix(int columns, int[] starts, double[][] entries) {
        this.rows = entries.length;
        this.columns = columns;
        this.starts = starts;
        this.entries = entries;
        long stored = Arrays.stream(entries).mapToLong(row -> row.length).sum();
        this.full = rows > 8 && columns > 8 && 4 * stored > (long) rows * columns;
    }

    /** Returns the leading rows of a band, without the zeros at the ends of each. */
    static TermMatrix of(AxisMatrix band, int rows) {
        int[] starts = new int[rows];
        double[][] entries = new double[rows][];
        for (int row = 0; row < rows; row++) {
            int first = band.first(row);
            int last = band.last(row);
            while (first <= last && band.at(row, first) == 0) {
                first++;
            }
            while (first <= last && band.at(row, last) == 0) {
                last--;
            }
            starts[row] = first <= last ? first : row;
            entries[row] = new double[Math.max(0, last - first + 1)];
            for (int column = first; column <= last; column++) {
                entries[row][column - first] = band.at(row, column);
            }
        }
        return new TermMatrix(band.rows(), starts, entries);
    }

    static TermMatrix ofDense(double[] matrix, int rows) {
        int columns = matrix.length / rows;
        double[][] entries = new double[rows][];
        Arrays.setAll(entries, row -> Arrays.copyOfRange(matrix, row * columns, (row + 1) * columns));
        return new TermMatrix(columns, new int[rows], entries);
    }

    static TermMatrix ofRow(double[] row) {
        return new TermMatrix(row.length, new int[1], new double[][] {row});
    }

    int rows() {
        return rows;
    }

    /** Returns the column of the first of a row's {@link #entries}. */
    int start(int row) {
        return starts[row];
    }

    double[] entries(int row) {
        return entries[row];
    }

    /** Returns all entries, row-major. */
    double[] dense() {
        double[] dense = new double[rows * columns];
        for (int row = 0; row < rows; row++) {
            System.arraycopy(entries[row], 0, dense, row * columns + starts[row], entries[row].length);
        }
        return dense;
    }

    /** Stores the product along the middle axis of [outer][columns][inner]. */
    void apply(double[] x, int from, double[] y, int outer, int inner) {
        if (full
                || (inner == 1
                        && outer >= MANY_LINES
                        && rows > 8
                        && columns <= LONGEST_AS_FULL
                        && Lapack.available())) {
            product(outer, inner).apply(x, from, y, 0);
            return;
        }
        for (int o = 0; o < outer; o++) {
            for (int row = 0; row < rows; row++) {
                int source = from + (o * columns + starts[row]) * inner;
                if (inner == 1) {
                    y[o * rows + row] = dot(entries[row], x, source);
                } else {
                    combine(entries[row], x, source, y, (o * rows + row) * inner, inner);
                }
            }
        }
    }

    private MatrixLines product(int outer, int inner) {
        for (int i = 0; i < products.size(); i++) {
            if (products.get(i).outer == outer && products.get(i).inner == inner) {
                return products.get(i).lines;
            }
        }
        products.add(new Product(outer, inner, new MatrixLines(dense(), rows, outer, inner, TYPICAL_USES)));
        return products.getLast().lines;
    }

    private static double dot(double[] weights, double[] x, int from) {
        double sum = 0;
        for (int k = weights.length - 1; k >= 0; k--) {
            sum += weights[k] * x[from + k];
        }
        return sum;
    }

    private static void combine(double[] weights, double[] x, int from, double[] y, int to, int inner) {
        Arrays.fill(y, to, to + inner, 0);
        int k = weights.length;
        for (; k >= 3; k -= 3) {
            double low = weights[k - 3];
            double middle = weights[k - 2];
            double high = weights[k - 1];
            int at = from + (k - 3) * inner;
            for (int i = 0; i < inner; i++) {
                y[to + i] += high * x[at + 2 * inner + i] + middle * x[at + inner + i] + low * x[at + i];
            }
        }
        while (k-- > 0) {
            addMultiple(weights[k], x, from + k * inner, y, to, inner);
        }
    }

    static void addMultiple(double factor, double[] x, int from, double[] y, int to, int count) {
        for (int i = 0; i < count; i++) {
            y[to + i] += factor * x[from + i];
        }
    }
}
