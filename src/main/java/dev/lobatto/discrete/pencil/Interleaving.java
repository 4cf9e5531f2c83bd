package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The order of rows and columns that makes a system along one axis almost banded. The system is made of components, each a
 * series along the axis. The conditions are the leading rows; after them equations and unknowns are interleaved degree by
 * degree, which keeps the band narrow. A reflection leaves in each of its rows the rounding of the others, so the pivot of an
 * unknown is a row of its own, or of one that it needs and is needed by: a field that drives another is not disturbed by it.
 * A system that is not square is padded with zeros.
 */
public final class Interleaving {
    /**
     * The rows of one component: those that its equation keeps, and in the places after them some conditions.
     *
     * @param host the component of unknowns in whose place they lie
     * @param holds the components of unknowns that they may hold
     */
    public record Rows(int kept, int conditions, int host, int[] holds) {}

    /**
     * A matrix between two components, times a number for each mode.
     *
     * @param firstRow the place in its component of the first row of the matrix; rows beyond the last place are dropped
     * @param lane the one that this belongs to; the system of a mode is mode * lanes + lane
     * @param second whether it belongs to the second operator of a pencil
     */
    public record Entry(
            int row, int firstRow, int column, AxisMatrix matrix, double[] symbols, int lane, boolean second) {}

    private final int[][] order;
    private final int[][] columns;
    private final int[] components;
    private final List<Rows> rows;
    private final int width;
    private final int length;
    private final int dense;
    private final int count;

    /** Orders the rows of some components, and {@code width} components of unknowns that have a length each. */
    public Interleaving(List<Rows> rows, int width, int length) {
        this.width = width;
        this.length = length;
        this.rows = rows;
        order = rows.stream().map(own -> new int[own.kept + own.conditions]).toArray(int[][]::new);
        dense = rows.stream().mapToInt(Rows::conditions).sum();
        count = Arrays.stream(order).mapToInt(places -> places.length).sum();
        int[] hosts = orderRows();
        columns = new int[width][length];
        components = new int[Math.max(count, width * length)];
        if (width > 0) {
            orderColumns(hosts);
        }
    }

    /** Lets the hosts take turns, among the conditions and then among the equations. Returns the host of each row. */
    private int[] orderRows() {
        int[] byHost = IntStream.range(0, order.length)
                .boxed()
                .sorted(Comparator.comparingInt(row -> rows.get(row).host))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] hosts = new int[count];
        int[] placed = new int[order.length];
        int next = 0;
        while (next < dense) {
            int served = -1;
            for (int row : byHost) {
                Rows own = rows.get(row);
                if (own.host != served && placed[row] < own.conditions) {
                    served = own.host;
                    hosts[next] = served;
                    order[row][own.kept + placed[row]++] = next++;
                }
            }
        }
        for (int degree = 0; degree < length; degree++) {
            for (int row : byHost) {
                if (degree < rows.get(row).kept) {
                    hosts[next] = rows.get(row).host;
                    order[row][degree] = next++;
                }
            }
        }
        return hosts;
    }

    /** Gives each row, as its pivot, the next coefficient of the set of its host. */
    private void orderColumns(int[] hosts) {
        int[][] sets = needEachOther();
        int[] surplus = new int[width];
        Arrays.stream(hosts).forEach(host -> surplus[sets[host][0]]++);
        Arrays.stream(sets).forEach(set -> surplus[set[0]] -= length);
        boolean square = Arrays.stream(surplus).allMatch(extra -> extra == 0);
        int[] all = IntStream.range(0, width).toArray();
        int[] taken = new int[width];
        for (int column = 0; column < width * length; column++) {
            int[] set = square ? sets[hosts[column]] : all;
            int index = taken[set[0]]++;
            components[column] = set[index % set.length];
            columns[components[column]][index / set.length] = column;
        }
    }

    /** Returns for each component of unknowns those that it needs and that need it. */
    private int[][] needEachOther() {
        BitSet[] needs = new BitSet[width];
        Arrays.setAll(needs, _ -> new BitSet());
        rows.forEach(own -> Arrays.stream(own.holds).forEach(needs[own.host]::set));
        for (int through = 0; through < width; through++) {
            needs[through].set(through);
            for (BitSet own : needs) {
                if (own.get(through)) {
                    own.or(needs[through]);
                }
            }
        }
        return IntStream.range(0, width)
                .mapToObj(one -> needs[one].stream()
                        .filter(other -> needs[other].get(one))
                        .toArray())
                .toArray(int[][]::new);
    }

    int width() {
        return width;
    }

    int length() {
        return length;
    }

    /** Returns the column of the matrix that belongs to a coefficient. */
    public int column(int component, int degree) {
        return columns[component][degree];
    }

    /** Returns the component of a column of the matrix. */
    public int componentOf(int column) {
        return components[column];
    }

    /** Returns the number of rows in each group: each condition is one, and so is each equation. */
    int[] groupSizes() {
        return IntStream.concat(
                        IntStream.range(0, dense).map(_ -> 1), rows.stream().mapToInt(Rows::kept))
                .toArray();
    }

    int groupOf(Entry entry) {
        return entry.firstRow < rows.get(entry.row).kept ? dense + entry.row : order[entry.row][entry.firstRow];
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
                if (row >= dense && entry.matrix.first(i) <= entry.matrix.last(i)) {
                    lower = Math.max(lower, row - column(entry.column, entry.matrix.first(i)));
                    upper = Math.max(upper, column(entry.column, entry.matrix.last(i)) - row);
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
                                column(entry.column, degree),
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
                columnAt[column(column, degree)] = at;
            }
        }
        return new Addresses(rowAt, columnAt, systemAt);
    }
}
