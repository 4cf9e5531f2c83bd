package dev.lobatto.discrete.separated;

import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.numerics.Memory;
import dev.lobatto.simd.Lanes;
import dev.lobatto.structure.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The almost banded systems along the line axis, one for each mode of the other axes. A component is one plane of one
 * field; components that entries tie together share a matrix, and groups with equal entries share their factors.
 */
final class LineSystems {
    private static final double SINGULAR = 1e-13;

    /** With so many coefficients, even one solve repays the warm-up of vector code. */
    private static final int LARGE = 500_000;

    /**
     * A component, as rows and as columns.
     *
     * @param at its first place
     * @param kept the rows of its equation; conditions have the places after them
     */
    record Component(int at, int kept) {}

    /** A matrix, from a given row on, times a number for each system. */
    record Entry(int row, int column, int firstRow, TermMatrix matrix, double[] symbols) {
        boolean matches(Entry other) {
            return row == other.row
                    && column == other.column
                    && firstRow == other.firstRow
                    && matrix.equals(other.matrix)
                    && Arrays.equals(symbols, other.symbols);
        }
    }

    /** Entries in the numbering of a group, and the components of each of its copies. */
    private record Group(List<Entry> entries, List<List<Component>> rows, List<List<Component>> columns) {}

    private final int length;
    private final int stride;
    private final int[] systemAt;
    private final boolean vector;
    private final List<BorderedBandQr> factors = new ArrayList<>();
    private final List<Addresses[]> addresses = new ArrayList<>();
    private boolean square = true;

    /** Factors the systems, whose lines begin at {@code systemAt} in each component of an array of the given shape. */
    LineSystems(TensorSpace space, Extents shape, int[] systemAt, List<Component> components, List<Entry> entries) {
        this.length = shape.along(space.lineAxis);
        this.stride = shape.inner(space.lineAxis);
        this.systemAt = systemAt;
        this.vector = space.on.route().backend().isVector() || (shape.size() > LARGE && Lanes.available());
        for (Group group : groups(components, entries)) {
            square &= group.rows.getFirst().size() == group.columns.getFirst().size();
            if (square) {
                factor(group);
            }
        }
    }

    private static List<Group> groups(List<Component> components, List<Entry> entries) {
        int count = components.size();
        Partition tied = new Partition(2 * count);
        entries.forEach(entry -> tied.join(entry.row, count + entry.column));
        Map<Integer, List<Integer>> members = new LinkedHashMap<>();
        for (int node = 0; node < 2 * count; node++) {
            members.computeIfAbsent(tied.find(node), key -> new ArrayList<>()).add(node);
        }
        List<Group> groups = new ArrayList<>();
        for (List<Integer> nodes : members.values()) {
            List<Integer> rows = nodes.stream().filter(node -> node < count).toList();
            List<Integer> columns = nodes.stream()
                    .filter(node -> node >= count)
                    .map(node -> node - count)
                    .toList();
            List<Entry> own = entries.stream()
                    .filter(entry -> rows.contains(entry.row))
                    .map(entry -> new Entry(
                            rows.indexOf(entry.row),
                            columns.indexOf(entry.column),
                            entry.firstRow,
                            entry.matrix,
                            entry.symbols))
                    .toList();
            Group group = groups.stream()
                    .filter(other -> other.entries.size() == own.size()
                            && IntStream.range(0, own.size())
                                    .allMatch(i -> own.get(i).matches(other.entries.get(i))))
                    .findFirst()
                    .orElseGet(() -> {
                        groups.add(new Group(own, new ArrayList<>(), new ArrayList<>()));
                        return groups.getLast();
                    });
            group.rows.add(rows.stream().map(components::get).toList());
            group.columns.add(columns.stream().map(components::get).toList());
        }
        return groups;
    }

    /** Conditions come first; after them equations are interleaved degree by degree, which keeps the band narrow. */
    private int[][] rowOrder(List<Component> rows) {
        int[][] order = new int[rows.size()][length];
        int next = 0;
        for (int round = 0; round < 2; round++) {
            for (int degree = 0; degree < length; degree++) {
                for (int row = 0; row < order.length; row++) {
                    if ((degree >= rows.get(row).kept) == (round == 0)) {
                        order[row][degree] = next++;
                    }
                }
            }
        }
        return order;
    }

    private void factor(Group group) {
        List<Component> rows = group.rows.getFirst();
        int width = rows.size();
        int[][] order = rowOrder(rows);
        int dense = rows.stream().mapToInt(row -> length - row.kept).sum();
        int lower = dense;
        int upper = 0;
        for (Entry entry : group.entries) {
            for (int i = 0; i < entry.matrix.rows() && entry.firstRow == 0; i++) {
                int offset = entry.matrix.start(i) * width + entry.column - order[entry.row][i];
                lower = Math.max(lower, -offset);
                upper = Math.max(upper, offset + (entry.matrix.entries(i).length - 1) * width);
            }
        }
        BandShape shape = new BandShape(width * length, dense, lower, upper);
        Memory.require(
                (double) BorderedBands.bytes(shape, systemAt.length) + BorderedBandQr.bytes(shape, systemAt.length),
                "the banded matrices");
        BorderedBands matrices = new BorderedBands(shape, systemAt.length, vector);
        for (Entry entry : group.entries) {
            for (int i = 0; i < entry.matrix.rows(); i++) {
                double[] values = entry.matrix.entries(i);
                for (int j = 0; j < values.length; j++) {
                    int column = (entry.matrix.start(i) + j) * width + entry.column;
                    for (int system = 0; system < systemAt.length && values[j] != 0; system++) {
                        matrices.add(
                                system,
                                order[entry.row][entry.firstRow + i],
                                column,
                                values[j] * entry.symbols[system]);
                    }
                }
            }
        }
        factors.add(new BorderedBandQr(shape, systemAt.length, vector));
        factors.getLast().factor(matrices);
        addresses.add(IntStream.range(0, group.rows.size())
                .mapToObj(copy -> addresses(group.rows.get(copy), group.columns.get(copy), order))
                .toArray(Addresses[]::new));
    }

    private Addresses addresses(List<Component> rows, List<Component> columns, int[][] order) {
        int width = rows.size();
        int[] rowAt = new int[width * length];
        int[] columnAt = new int[width * length];
        for (int degree = 0; degree < length; degree++) {
            for (int i = 0; i < width; i++) {
                rowAt[order[i][degree]] = rows.get(i).at + degree * stride;
                columnAt[degree * width + i] = columns.get(i).at + degree * stride;
            }
        }
        return new Addresses(rowAt, columnAt, systemAt);
    }

    /** Solves into another array. */
    void solve(double[] rows, double[] x) {
        for (int group = 0; group < factors.size(); group++) {
            factors.get(group).solve(rows, x, addresses.get(group));
        }
    }

    /** Returns whether a system is singular. It costs a few solves. */
    boolean isSingular() {
        return !square
                || factors.stream()
                        .anyMatch(qr -> IntStream.range(0, systemAt.length)
                                .anyMatch(system -> !(qr.reciprocalCondition(system) > SINGULAR)));
    }
}
