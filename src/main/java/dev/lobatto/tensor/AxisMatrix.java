package dev.lobatto.tensor;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A matrix that acts along the middle axis of an array [outer][columns][inner]. Each row keeps one run of neighbouring
 * columns, so a band, a full row and a full matrix each take no more room than they need. Only its maker may add to it.
 */
public final class AxisMatrix {
    private final int columns;
    private final int[] first;

    /** Where the run of each row begins among the entries, and last where they all end. */
    private final int[] start;

    private final double[] entries;

    private AxisMatrix(int rows, int columns, IntUnaryOperator firstOfRow, IntUnaryOperator lastOfRow) {
        this.columns = columns;
        first = new int[rows];
        start = new int[rows + 1];
        for (int row = 0; row < rows; row++) {
            int from = Math.max(0, firstOfRow.applyAsInt(row));
            int count = Math.max(0, Math.min(columns - 1, lastOfRow.applyAsInt(row)) + 1 - Math.min(from, columns));
            first[row] = count > 0 ? from : Math.min(row, columns);
            start[row + 1] = Math.addExact(start[row], count);
        }
        entries = new double[start[rows]];
    }

    /** Returns a square matrix of zeros whose row i has the columns from i - lower to i + upper. */
    public static AxisMatrix zero(int size, int lower, int upper) {
        return new AxisMatrix(size, size, row -> row - lower, row -> row + upper);
    }

    /** Returns the matrix with ones on its diagonal. */
    public static AxisMatrix identity(int rows, int columns) {
        return new AxisMatrix(rows, columns, row -> row, row -> row).fill((row, column) -> 1);
    }

    /** Returns a matrix of one full row. */
    public static AxisMatrix ofRow(double... row) {
        return new AxisMatrix(1, row.length, _ -> 0, _ -> row.length).fill((_, column) -> row[column]);
    }

    /** Returns a matrix of one row, which is zero but for some entries from a first column on. */
    public static AxisMatrix ofRun(int columns, int first, double[] run) {
        return new AxisMatrix(1, columns, _ -> first, _ -> first + run.length - 1)
                .fill((_, column) -> run[column - first]);
    }

    /** Returns the matrix that has some square blocks of one size on its diagonal. */
    public static AxisMatrix blockDiagonal(AxisMatrix... blocks) {
        int each = blocks[0].rows();
        int size = blocks.length * each;
        return blocks.length == 1
                ? blocks[0]
                : new AxisMatrix(
                                size,
                                size,
                                row -> row - row % each + blocks[row / each].first(row % each),
                                row -> row - row % each + blocks[row / each].last(row % each))
                        .fill((row, column) -> blocks[row / each].at(row % each, column % each));
    }

    /** Tabulates a matrix that is zero more than {@code lower} below the diagonal and {@code upper} above it. */
    public static AxisMatrix banded(int rows, int columns, int lower, int upper, Dense.Entries function) {
        return new AxisMatrix(rows, columns, row -> row - lower, row -> row + upper)
                .fill(function)
                .leadingRows(rows);
    }

    /** Tabulates any matrix. */
    public static AxisMatrix of(int rows, int columns, Dense.Entries function) {
        return banded(rows, columns, rows, columns, function);
    }

    private AxisMatrix fill(Dense.Entries function) {
        for (int row = 0; row < rows(); row++) {
            for (int column = first[row], last = last(row); column <= last; column++) {
                entries[place(row, column)] = function.at(row, column);
            }
        }
        return this;
    }

    private int place(int row, int column) {
        return start[row] + column - first[row];
    }

    public int rows() {
        return first.length;
    }

    public int columns() {
        return columns;
    }

    /** Returns the number of entries that are kept. */
    int stored() {
        return entries.length;
    }

    public int first(int row) {
        return first[row];
    }

    /** Returns the last column of a row; less than the first if the row is empty. */
    public int last(int row) {
        return first[row] + start[row + 1] - start[row] - 1;
    }

    public double at(int row, int column) {
        int place = place(row, column);
        return column < first[row] || place >= start[row + 1] ? 0 : entries[place];
    }

    /** Returns how far the rows reach below the diagonal. */
    public int lower() {
        return farthest(row -> row - first[row]);
    }

    /** Returns how far the rows reach above the diagonal. */
    public int upper() {
        return farthest(row -> last(row) - row);
    }

    private int farthest(IntUnaryOperator distance) {
        int farthest = 0;
        for (int row = 0; row < rows(); row++) {
            farthest = last(row) < first[row] ? farthest : Math.max(farthest, distance.applyAsInt(row));
        }
        return farthest;
    }

    /** Adds to an entry between {@link #first} and {@link #last}. */
    public void add(int row, int column, double value) {
        entries[place(row, column)] += value;
    }

    /** Adds a multiple of the leading block of a matrix whose rows are no wider. */
    public void add(double factor, AxisMatrix other) {
        for (int row = 0; row < rows(); row++) {
            addRow(row, factor, other, row);
        }
    }

    private void addRow(int row, double factor, AxisMatrix other, int otherRow) {
        int count = Math.min(columns - 1, other.last(otherRow)) + 1 - other.first[otherRow];
        int to = place(row, other.first[otherRow]);
        int from = other.start[otherRow];
        for (int k = 0; k < count; k++) {
            entries[to + k] += factor * other.entries[from + k];
        }
    }

    /** Returns a multiple of the leading square block of a size. */
    public AxisMatrix scaled(double factor, int size) {
        AxisMatrix block = new AxisMatrix(size, size, this::first, this::last);
        block.add(factor, this);
        return block;
    }

    /** Returns the leading rows, without the zeros at the ends of each. */
    public AxisMatrix leadingRows(int rows) {
        return new AxisMatrix(
                        rows, columns, row -> nonzeroEnd(row, first[row], 1), row -> nonzeroEnd(row, last(row), -1))
                .fill(this::at);
    }

    private int nonzeroEnd(int row, int from, int step) {
        int column = from;
        while (column >= first[row] && column <= last(row) && entries[place(row, column)] == 0) {
            column += step;
        }
        return column;
    }

    /** Returns this times another. */
    public AxisMatrix times(AxisMatrix right) {
        AxisMatrix product =
                new AxisMatrix(rows(), right.columns, row -> reach(row, right, false), row -> reach(row, right, true));
        for (int row = 0; row < rows(); row++) {
            for (int middle = first[row], last = last(row); middle <= last; middle++) {
                double factor = entries[place(row, middle)];
                if (factor != 0) {
                    product.addRow(row, factor, right, middle);
                }
            }
        }
        return product;
    }

    /** Returns the first or the last column in the rows of another matrix that a row of this one combines. */
    private int reach(int row, AxisMatrix right, boolean upwards) {
        int reach = upwards ? -1 : right.columns;
        for (int middle = first[row], last = last(row); middle <= last; middle++) {
            if (right.start[middle + 1] > right.start[middle]) {
                reach = upwards ? Math.max(reach, right.last(middle)) : Math.min(reach, right.first[middle]);
            }
        }
        return reach;
    }

    /** Returns the rows and columns whose indices leave the remainder {@code part} when divided by {@code parts}. */
    public Dense block(int part, int parts) {
        return Dense.of(
                Math.ceilDiv(rows() - part, parts),
                Math.ceilDiv(columns - part, parts),
                (row, column) -> at(row * parts + part, column * parts + part));
    }

    /** Returns all entries, row-major. */
    public double[] dense() {
        double[] dense = new double[Math.multiplyExact(rows(), columns)];
        for (int row = 0; row < rows(); row++) {
            System.arraycopy(entries, start[row], dense, row * columns + first[row], start[row + 1] - start[row]);
        }
        return dense;
    }

    /** Adds {@code factor} times the product with x to an array [outer][rows][inner]. */
    public void addProduct(double factor, double[] x, int from, double[] y, int to, int outer, int inner) {
        multiply(true, factor, x, from, y, to, outer, inner);
    }

    /** Adds or stores the product. Each sum runs along its row, so its bits do not depend on {@code inner}. */
    void multiply(boolean adding, double factor, double[] x, int from, double[] y, int to, int outer, int inner) {
        for (int slab = 0; slab < outer; slab++) {
            for (int row = 0; row < rows(); row++) {
                int source = from + (slab * columns + first[row]) * inner;
                int target = to + (slab * rows() + row) * inner;
                if (inner == 1) {
                    y[target] = (adding ? y[target] : 0) + factor * dot(row, x, source);
                    continue;
                } else if (!adding) {
                    Arrays.fill(y, target, target + inner, 0);
                }
                combine(row, factor, x, source, y, target, inner);
            }
        }
    }

    private double dot(int row, double[] x, int from) {
        double sum = 0;
        for (int place = start[row], shift = from - place; place < start[row + 1]; place++) {
            sum += entries[place] * x[shift + place];
        }
        return sum;
    }

    /** Takes the nonzero entries three at a time, which saves two of every three passes over y. */
    private void combine(int row, double factor, double[] x, int from, double[] y, int to, int inner) {
        int end = start[row + 1];
        for (int one = nextNonzero(start[row], end); one < end; ) {
            int two = nextNonzero(one + 1, end);
            int three = nextNonzero(two + 1, end);
            double a = factor * entries[one];
            int atA = from + (one - start[row]) * inner;
            if (three < end) {
                double b = factor * entries[two];
                double c = factor * entries[three];
                int atB = atA + (two - one) * inner;
                int atC = atA + (three - one) * inner;
                for (int i = 0; i < inner; i++) {
                    y[to + i] = y[to + i] + a * x[atA + i] + b * x[atB + i] + c * x[atC + i];
                }
                one = nextNonzero(three + 1, end);
            } else {
                for (int i = 0; i < inner; i++) {
                    y[to + i] += a * x[atA + i];
                }
                one = two;
            }
        }
    }

    private int nextNonzero(int from, int end) {
        int place = from;
        while (place < end && entries[place] == 0) {
            place++;
        }
        return place;
    }
}
