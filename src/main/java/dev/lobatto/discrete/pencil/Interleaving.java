package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The order of rows and columns that makes a system along one axis almost banded. The system is made of components, each a
 * series along the axis. The conditions are the leading rows; after them equations and unknowns are interleaved degree by
 * degree, which keeps the band narrow. A system that is not square is padded with zeros.
 */
public final class Interleaving {
    /** The rows of one component: those that its equation keeps, and in the places after them some conditions. */
    public record Rows(int kept, int conditions) {}

    /**
     * A matrix between two components, times a number for each mode.
     *
     * @param firstRow the place in its component of the first row of the matrix; rows beyond the last place are dropped
     * @param lane the one that this belongs to; the system of a mode is mode * lanes + lane
     */
    public record Entry(int row, int firstRow, int column, AxisMatrix matrix, double[] symbols, int lane) {}

    private final int[][] order;
    private final int width;
    private final int length;
    private final int dense;
    private final int count;

    /** Orders the rows of some components, and {@code width} components of unknowns that have a length each. */
    public Interleaving(List<Rows> rows, int width, int length) {
        this.width = width;
        this.length = length;
        order = new int[rows.size()][];
        int next = 0;
        for (int row = 0; row < order.length; row++) {
            order[row] = new int[rows.get(row).kept + rows.get(row).conditions];
            for (int place = rows.get(row).kept; place < order[row].length; place++) {
                order[row][place] = next++;
            }
        }
        dense = next;
        for (int degree = 0; degree < length; degree++) {
            for (int row = 0; row < order.length; row++) {
                if (degree < rows.get(row).kept) {
                    order[row][degree] = next++;
                }
            }
        }
        count = next;
    }

    /** Returns the number of conditions. */
    public int conditions() {
        return dense;
    }

    /** Returns whether there are as many rows as unknowns. */
    public boolean isSquare() {
        return count == width * length;
    }

    /** Returns the rows of the matrix that belong to a component, by their places. */
    public IntStream rowsOf(int component) {
        return Arrays.stream(order[component]);
    }

    /** Returns the narrowest shape that holds the entries, and at least so many diagonals on either side. */
    public BandShape shape(List<Entry> entries, int least) {
        int lower = Math.max(least, dense);
        int upper = least;
        for (Entry entry : entries) {
            for (int i = 0; i < rows(entry); i++) {
                int row = order[entry.row][entry.firstRow + i];
                if (row >= dense) {
                    lower = Math.max(lower, row - (entry.matrix.first(i) * width + entry.column));
                    upper = Math.max(upper, entry.matrix.last(i) * width + entry.column - row);
                }
            }
        }
        return new BandShape(Math.max(count, width * length), dense, lower, upper);
    }

    private int rows(Entry entry) {
        return Math.min(entry.matrix.rows(), order[entry.row].length - entry.firstRow);
    }

    /** Adds an entry to the matrices of all modes. */
    public void add(Entry entry, BorderedBands matrices) {
        int lanes = matrices.systems() / entry.symbols.length;
        for (int mode = 0; mode < entry.symbols.length; mode++) {
            for (int i = 0, rows = entry.symbols[mode] == 0 ? 0 : rows(entry); i < rows; i++) {
                int row = order[entry.row][entry.firstRow + i];
                for (int degree = entry.matrix.first(i), last = entry.matrix.last(i); degree <= last; degree++) {
                    double value = entry.matrix.at(i, degree);
                    if (value != 0) {
                        matrices.add(
                                mode * lanes + entry.lane,
                                row,
                                degree * width + entry.column,
                                entry.symbols[mode] * value);
                    }
                }
            }
        }
    }

    /**
     * Returns where the vectors lie, if the components begin at the given places and their degrees are a stride apart.
     * Columns of padding point at any place, since their entries are zero. Rows of padding have no place.
     */
    public Addresses addresses(IntUnaryOperator rowStart, IntUnaryOperator columnStart, int stride, int[] systemAt) {
        int[] rowAt = new int[count];
        for (int row = 0; row < order.length; row++) {
            for (int place = 0, at = rowStart.applyAsInt(row); place < order[row].length; place++, at += stride) {
                rowAt[order[row][place]] = at;
            }
        }
        int[] columnAt = new int[Math.max(count, width * length)];
        Arrays.fill(columnAt, Layout.START);
        for (int column = 0; column < width; column++) {
            for (int degree = 0, at = columnStart.applyAsInt(column); degree < length; degree++, at += stride) {
                columnAt[degree * width + column] = at;
            }
        }
        return new Addresses(rowAt, columnAt, systemAt);
    }
}
