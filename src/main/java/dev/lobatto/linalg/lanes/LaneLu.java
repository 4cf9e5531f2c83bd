package dev.lobatto.linalg.lanes;

import dev.lobatto.simd.Lanes;
import java.util.Arrays;

/**
 * The factorization P A = L U of one matrix in each lane, each with its own pivots.
 *
 * <p>The matrices are stored whole, but the work keeps to their envelope: in each row, the run from its first to its last entry
 * in any lane, and a border of last columns. A band with some full last rows thus costs O(n), and a full matrix O(n^3). A wider
 * envelope only adds products with zero, so the result in a lane does not depend on the others.
 *
 * <p>The size of a row is its largest entry under given weights of the columns. With the rows at equal size, the diagonal is
 * the pivot unless another entry is far larger. The lanes of an entry of a vector are adjacent. Nothing is allocated after
 * construction. Not thread-safe.
 */
public final class LaneLu {
    /** Where the entries of its own arrays begin. */
    static final int START = Lanes.ALIGNED_START;

    /** The diagonal stays the pivot down to this part of the largest entry, since an exchange widens the envelope. */
    private static final double PIVOT_THRESHOLD = 0.1;

    private final EliminationKernel kernel;
    private final int[] rowAt;
    private final int[] columnAt;
    private final int order;
    private final int lanes;
    private final int stride;

    /** The first column of the border. */
    private final int border;

    private final double[] weights;

    /** The matrices, and then the multipliers, the inverses of the pivots, and U. */
    private final double[] entries;

    /** The envelope: for each row its first column, and the column after its last, both before the border. */
    private final int[] firsts;

    private final int[] ends;

    /** For each column in turn, the rows from which it was eliminated. */
    private final int[] eliminated;

    private final int[] eliminatedFrom;

    /** For each column and lane the row of its pivot, where some lane has an exchange. */
    private final double[] pivotRows;

    private final boolean[] exchanged;
    private final double[] inverseSizes;
    private final double[] packed;
    private final double[] largest;
    private final double[] smallestPivots;

    /**
     * Creates zero matrices.
     *
     * @param rowAt for each row, where its entry lies in a right side
     * @param columnAt the same for each column, in a solution
     * @param weights for each column, how large its unknown is expected to be
     * @param borderColumns how many of the last columns may be full
     * @param vector whether vector code is worth compiling
     */
    public LaneLu(int[] rowAt, int[] columnAt, double[] weights, int borderColumns, int lanes, boolean vector) {
        this.rowAt = rowAt;
        this.columnAt = columnAt;
        this.kernel = EliminationKernel.of(lanes, vector);
        this.weights = weights;
        this.lanes = lanes;
        order = weights.length;
        border = order - borderColumns;
        // An odd number of entries keeps the rows out of each other's sets of the cache.
        stride = (order | 1) * lanes;
        entries = new double[START + Math.multiplyExact(order, stride)];
        firsts = new int[order];
        ends = new int[order];
        eliminated = new int[order * (order + 1) / 2];
        eliminatedFrom = new int[order + 1];
        pivotRows = new double[order * lanes];
        exchanged = new boolean[order];
        inverseSizes = new double[START + order * lanes];
        packed = new double[inverseSizes.length];
        largest = new double[lanes];
        smallestPivots = new double[lanes];
        Arrays.fill(firsts, border);
    }

    private int place(int row, int column) {
        return START + row * stride + column * lanes;
    }

    /** Lays a matrix out, from the row, the column and the value of each entry. */
    public SparseMatrix share(int[] rows, int[] columns, double[] values) {
        int[] places = new int[values.length];
        int[] rowPlaces = new int[values.length];
        int[] columnPlaces = new int[values.length];
        int[] first = new int[order];
        int[] end = new int[order];
        Arrays.fill(first, border);
        for (int i = 0; i < values.length; i++) {
            places[i] = place(rows[i], columns[i]);
            rowPlaces[i] = rowAt[rows[i]];
            columnPlaces[i] = columnAt[columns[i]];
            include(first, end, rows[i], columns[i]);
        }
        return new SparseMatrix(kernel, rowPlaces, columnPlaces, places, values, first, end);
    }

    private void include(int[] first, int[] end, int row, int column) {
        if (column < border) {
            first[row] = Math.min(first[row], column);
            end[row] = Math.max(end[row], column + 1);
        }
    }

    /** Sets the matrices to zero. */
    public void clear() {
        for (int row = 0; row < order; row++) {
            Arrays.fill(entries, place(row, firsts[row]), place(row, Math.max(firsts[row], ends[row])), 0);
            Arrays.fill(entries, place(row, border), place(row, order), 0);
            firsts[row] = border;
            ends[row] = 0;
        }
    }

    /** Adds a shared matrix, times a number for each lane that begins at an index. */
    public void add(SparseMatrix matrix, double[] multiples, int from) {
        kernel.addMultiple(entries, matrix.places, matrix.values, multiples, from);
        for (int row = 0; row < order; row++) {
            firsts[row] = Math.min(firsts[row], matrix.firsts[row]);
            ends[row] = Math.max(ends[row], matrix.ends[row]);
        }
    }

    /** Adds to a column a vector that lies as a right side does. */
    public void addColumn(int column, double[] values) {
        for (int row = 0; row < order; row++) {
            boolean any = false;
            for (int lane = 0, at = place(row, column), from = rowAt[row]; lane < lanes; lane++) {
                entries[at + lane] += values[from + lane];
                any |= values[from + lane] != 0;
            }
            if (any) {
                include(firsts, ends, row, column);
            }
        }
    }

    /** Replaces the matrices by their factors. One that is singular or not finite spoils its own solutions and no others. */
    public void factor() {
        measureRows();
        Arrays.fill(smallestPivots, Double.POSITIVE_INFINITY);
        for (int k = 0; k < order; k++) {
            int from = eliminatedFrom[k];
            int end = from;
            for (int row = k + 1; row < order; row++) {
                eliminated[end] = row;
                end += firsts[row] <= k ? 1 : 0;
            }
            include(firsts, ends, k, k);
            choosePivots(k, from, end);
            eliminatedFrom[k + 1] = eliminate(k, from, end);
        }
    }

    private void measureRows() {
        Arrays.fill(inverseSizes, 0);
        for (int row = 0; row < order; row++) {
            kernel.measureRow(
                    entries, place(row, 0), firsts[row], ends[row], weights, inverseSizes, START + row * lanes);
            if (border < order) {
                kernel.measureRow(entries, place(row, 0), border, order, weights, inverseSizes, START + row * lanes);
            }
        }
        for (int at = START; at < inverseSizes.length; at++) {
            inverseSizes[at] = 1 / inverseSizes[at];
        }
    }

    private double size(int row, int column, int lane) {
        return Math.abs(entries[place(row, column) + lane]) * inverseSizes[START + row * lanes + lane];
    }

    /** Brings the pivots of a column to the diagonal, and inverts them. The other candidates are eliminated[from..end). */
    private void choosePivots(int k, int from, int end) {
        kernel.measureColumn(entries, place(0, k), stride, eliminated, from, end, inverseSizes, largest);
        exchanged[k] = false;
        for (int lane = 0; lane < lanes; lane++) {
            double size = size(k, k, lane);
            int row = k;
            if (size < PIVOT_THRESHOLD * largest[lane]) {
                size = largest[lane];
                for (int i = from; row == k; i++) {
                    row = size(eliminated[i], k, lane) == size ? eliminated[i] : k;
                }
                exchanged[k] = true;
            }
            pivotRows[k * lanes + lane] = row;
            smallestPivots[lane] = size >= smallestPivots[lane] ? smallestPivots[lane] : size > 0 ? size : 0;
        }
        if (exchanged[k]) {
            exchangeRows(k);
        }
        for (int at = place(k, k), last = at + lanes; at < last; at++) {
            entries[at] = entries[at] == 0 ? 0 : 1 / entries[at];
        }
    }

    private void exchangeRows(int k) {
        int at = k * lanes;
        for (int lane = 0; lane < lanes; lane++) {
            int row = (int) pivotRows[at + lane];
            boolean done = row == k;
            for (int earlier = 0; earlier < lane; earlier++) {
                done |= pivotRows[at + earlier] == row;
            }
            if (!done) {
                ends[k] = Math.max(ends[k], ends[row]);
                ends[row] = ends[k];
                int full = Math.max(k, border);
                kernel.exchange(entries, place(k, k), place(row, k), ends[k] - k, pivotRows, at, row);
                kernel.exchange(entries, place(k, full), place(row, full), order - full, pivotRows, at, row);
                kernel.exchange(inverseSizes, START + at, START + row * lanes, 1, pivotRows, at, row);
            }
        }
    }

    /** Eliminates a column from the rows eliminated[from..end), keeps those that held it, and returns their new end. */
    private int eliminate(int k, int from, int end) {
        int pivot = place(k, k);
        int count = (k < border ? ends[k] : order) - k - 1;
        int kept = from;
        for (int i = from; i < end; i++) {
            int row = eliminated[i];
            if (kernel.eliminate(entries, place(row, k), pivot, count)) {
                eliminated[kept++] = row;
                ends[row] = Math.max(ends[row], ends[k]);
                if (k < border && border < order) {
                    kernel.subtractRun(
                            entries,
                            place(row, k),
                            entries,
                            place(k, border),
                            entries,
                            place(row, border),
                            order - border);
                }
            }
        }
        return kept;
    }

    /** Returns the least ratio of a pivot to the size of its row; zero if a matrix is exactly singular or a pivot is NaN. */
    public double smallestPivot(int lane) {
        return smallestPivots[lane];
    }

    /** Solves A x = b. The other places of x stay as they are. */
    public void solve(double[] b, double[] x) {
        for (int row = 0; row < order; row++) {
            System.arraycopy(b, rowAt[row], packed, START + row * lanes, lanes);
        }
        forward(packed);
        backward(packed);
        for (int column = 0; column < order; column++) {
            System.arraycopy(packed, START + column * lanes, x, columnAt[column], lanes);
        }
    }

    private void forward(double[] x) {
        for (int k = 0; k < order; k++) {
            int at = START + k * lanes;
            for (int lane = 0; exchanged[k] && lane < lanes; lane++) {
                int other = START + ((int) pivotRows[k * lanes + lane]) * lanes + lane;
                double kept = x[at + lane];
                x[at + lane] = x[other];
                x[other] = kept;
            }
            kernel.subtractColumn(
                    entries, place(0, k), stride, eliminated, eliminatedFrom[k], eliminatedFrom[k + 1], x, at);
        }
    }

    private void backward(double[] x) {
        for (int k = order - 1; k >= 0; k--) {
            kernel.substitute(entries, place(k, 0), k, ends[k], border, order, x);
        }
    }
}
