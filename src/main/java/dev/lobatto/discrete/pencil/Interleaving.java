package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The order of rows and columns that makes a system along one axis almost banded. The system is made of components, each a
 * series along the axis. The conditions are the leading rows; after them equations and unknowns are interleaved degree by
 * degree, which keeps the band narrow. A reflection leaves in each of its rows the rounding of the others, so the pivot of an
 * unknown is a row of its own, or of one that it needs and is needed by: a field that drives another is not disturbed by it.
 * A system that is not square is padded with zeros.
 *
 * <p>On an axis of many pieces one piece follows another, and the joins to the next stand before its equations. They then lie
 * inside the band, so that the cost is linear in the number of pieces. The matrix of an entry always runs piece by piece.
 */
public final class Interleaving {
    /**
     * The rows of one component: those that its equation keeps, and in the places after them some conditions.
     *
     * @param host the component of unknowns in whose place they lie
     * @param holds the components of unknowns that they may hold
     * @param join for one condition that joins two pieces, the lower of them; otherwise -1
     */
    public record Rows(int kept, int conditions, int host, int[] holds, int join) {}

    /**
     * A matrix between two components, times a number for each mode.
     *
     * @param firstRow the place in its component of the first row of the matrix; rows beyond the last place are dropped
     * @param lane the one that this belongs to; the system of a mode is mode * lanes + lane
     * @param second whether it belongs to the second operator of a pencil
     */
    public record Entry(
            int row, int firstRow, int column, AxisMatrix matrix, double[] symbols, int lane, boolean second) {}

    /** Degree by degree a band grows with the number P of pieces, and costs as much as that of a piece of this times P^2. */
    private static final int BREAK_EVEN_LENGTH = 4;

    private final int pieces;
    private final boolean byPiece;
    private final int[][] order;
    private final int[][] columns;
    private final int[] components;

    /** For each row, a number that is larger than those of the rows that only drive it. */
    private final int[] tiers;

    private final List<Rows> rows;
    private final int width;
    private final int length;
    private final int dense;
    private final int count;

    /** Orders the rows of some components, and {@code width} components of unknowns that have a length each, over all pieces. */
    public Interleaving(List<Rows> rows, int width, int length, int pieces) {
        this.pieces = pieces;
        byPiece = pieces > 1 && length / pieces <= (long) BREAK_EVEN_LENGTH * pieces * pieces;
        this.width = width;
        this.length = length;
        this.rows = rows;
        order = rows.stream().map(own -> new int[own.kept + own.conditions]).toArray(int[][]::new);
        dense = rows.stream()
                .filter(own -> !isInBand(own))
                .mapToInt(Rows::conditions)
                .sum();
        count = Arrays.stream(order).mapToInt(places -> places.length).sum();
        int[] hosts = orderRows();
        columns = new int[width][length];
        components = new int[Math.max(count, width * length)];
        tiers = new int[components.length];
        if (width > 0) {
            orderColumns(hosts);
        }
    }

    private boolean isInBand(Rows own) {
        return byPiece && own.join >= 0;
    }

    /** Returns the place in a component of an index that runs piece by piece. */
    private int place(int index) {
        return pieces == 1 ? index : index % (length / pieces) * pieces + index / (length / pieces);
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
                if (own.host != served && placed[row] < own.conditions && !isInBand(own)) {
                    served = own.host;
                    hosts[next] = served;
                    order[row][own.kept + placed[row]++] = next++;
                }
            }
        }
        int[] equations =
                Arrays.stream(byHost).filter(row -> rows.get(row).kept > 0).toArray();
        Deque<Integer> joins = new ArrayDeque<>();
        Arrays.stream(byHost)
                .boxed()
                .filter(row -> isInBand(rows.get(row)))
                .sorted(Comparator.comparingInt(row -> rows.get(row).join))
                .forEach(joins::add);
        for (int index = 0; index < length; index++) {
            while (!joins.isEmpty() && rows.get(joins.getFirst()).join * (length / pieces) == index) {
                hosts[next] = rows.get(joins.getFirst()).host;
                order[joins.removeFirst()][0] = next++;
            }
            int place = byPiece ? place(index) : index;
            for (int row : equations) {
                if (place < rows.get(row).kept) {
                    hosts[next] = rows.get(row).host;
                    order[row][place] = next++;
                }
            }
        }
        return hosts;
    }

    /** Gives each row, as its pivot, the next coefficient of the set of its host. */
    private void orderColumns(int[] hosts) {
        BitSet[] needs = needs();
        int[][] sets = needEachOther(needs);
        int[] surplus = new int[width];
        Arrays.stream(hosts).forEach(host -> surplus[sets[host][0]]++);
        Arrays.stream(sets).forEach(set -> surplus[set[0]] -= length);
        boolean square = Arrays.stream(surplus).allMatch(extra -> extra == 0);
        int[] all = IntStream.range(0, width).toArray();
        int[] taken = new int[width];
        for (int column = 0; column < width * length; column++) {
            int[] set = square ? sets[hosts[column]] : all;
            int index = taken[set[0]]++;
            tiers[column] = square ? needs[set[0]].cardinality() * width + set[0] : 0;
            components[column] = set[index % set.length];
            columns[components[column]][byPiece ? place(index / set.length) : index / set.length] = column;
        }
    }

    /** Returns for each component of unknowns those that it needs, directly or through others. */
    private BitSet[] needs() {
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
        return needs;
    }

    /** Returns for each component of unknowns those that it needs and that need it. */
    private int[][] needEachOther(BitSet[] needs) {
        return IntStream.range(0, width)
                .mapToObj(one -> needs[one].stream()
                        .filter(other -> needs[other].get(one))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Returns the rows in the order that {@code BorderedBandQr.tryElimination} asks for. */
    public int[] eliminationOrder() {
        long[] keys = new long[tiers.length];
        Arrays.setAll(keys, row -> (long) tiers[row] * keys.length + keys.length - 1 - row);
        Arrays.sort(keys);
        int[] sorted = new int[keys.length];
        Arrays.setAll(sorted, step -> keys.length - 1 - (int) (keys[step] % keys.length));
        return sorted;
    }

    int width() {
        return width;
    }

    int length() {
        return length;
    }

    /** Returns the column of the matrix that belongs to a coefficient, counted piece by piece. */
    public int column(int component, int index) {
        return columns[component][place(index)];
    }

    /** Returns the component of a column of the matrix. */
    public int componentOf(int column) {
        return components[column];
    }

    /** Returns the number of rows in each group: each full row is one, and so is each equation with its joins. */
    int[] groupSizes() {
        int[] joins = new int[width];
        rows.stream().filter(this::isInBand).forEach(own -> joins[own.host]++);
        return IntStream.concat(
                        IntStream.range(0, dense).map(_ -> 1),
                        rows.stream()
                                .mapToInt(own -> own.kept == 0 || !byPiece ? own.kept : own.kept + joins[own.host]))
                .toArray();
    }

    /** Returns whether an entry belongs to a join inside the band. */
    boolean isJoin(Entry entry) {
        return isInBand(rows.get(entry.row));
    }

    int groupOf(Entry entry) {
        return entry.firstRow < rows.get(entry.row).kept ? dense + entry.row : order[entry.row][entry.firstRow];
    }

    /** Returns the diagonal blocks of the triangular form, each as its indices, with those that only drive others first. */
    public List<int[]> diagonalBlocks() {
        return Arrays.stream(tiers)
                .distinct()
                .sorted()
                .mapToObj(tier -> IntStream.range(0, tiers.length)
                        .filter(index -> tiers[index] == tier)
                        .toArray())
                .toList();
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
            for (int i = 0; i < entry.matrix.rows(); i++) {
                int row = row(entry, i);
                if (row >= dense && entry.matrix.first(i) <= entry.matrix.last(i)) {
                    lower = Math.max(lower, row - column(entry.column, entry.matrix.first(i)));
                    upper = Math.max(upper, column(entry.column, entry.matrix.last(i)) - row);
                }
            }
        }
        return new BandShape(Math.max(count, width * length), dense, lower, upper);
    }

    /** Returns where a row of an entry goes, or -1 if it is dropped. */
    private int row(Entry entry, int index) {
        int place = entry.firstRow + place(index);
        return place < order[entry.row].length ? order[entry.row][place] : -1;
    }

    /** Adds an entry to the matrices of all modes. */
    public void add(Entry entry, BorderedBands matrices) {
        int lanes = matrices.systems() / entry.symbols.length;
        for (int i = 0; i < entry.matrix.rows(); i++) {
            int row = row(entry, i);
            for (int degree = entry.matrix.first(i), last = entry.matrix.last(i);
                    row >= 0 && degree <= last;
                    degree++) {
                matrices.add(
                        entry.lane,
                        lanes,
                        entry.symbols,
                        row,
                        column(entry.column, degree),
                        entry.matrix.at(i, degree));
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
                columnAt[columns[column][degree]] = at;
            }
        }
        return new Addresses(rowAt, columnAt, systemAt);
    }
}
