package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.Interleaving;
import dev.lobatto.discrete.pencil.Interleaving.Entry;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.simd.Lanes;
import dev.lobatto.structure.Partition;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The almost banded systems along the line axis, one for each mode of the other axes. A component is one plane of one
 * field; components that entries tie together share a matrix, and groups with equal entries share their factors.
 */
final class LineSystems {

    /**
     * A component, as rows and as columns.
     *
     * @param at its first place
     * @param kept the rows of its equation; conditions have the places after them
     */
    record Component(int at, int kept) {}

    /** Entries in the numbering of a group, and the components of each of its copies. */
    private record Group(List<Entry> entries, List<List<Component>> rows, List<List<Component>> columns) {}

    private final int length;
    private final int stride;
    private final int[] systemAt;
    private final boolean vector;
    private final List<BorderedBandQr> factors = new ArrayList<>();
    private final List<IntFunction<Addresses[]>> addresses = new ArrayList<>();
    private boolean square = true;

    /** Factors the systems, whose lines begin at {@code systemAt} in each component of an array of the given shape. */
    LineSystems(SeparatedSpace space, Shape shape, int[] systemAt, List<Component> components, List<Entry> entries) {
        this.length = shape.extent(space.lineAxis);
        this.stride = shape.inner(space.lineAxis);
        this.systemAt = systemAt;
        this.vector = space.on.route().backend().isVector()
                || (space.size(shape) > BreakEven.VECTOR_BANDS && Lanes.available());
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
        entries.forEach(entry -> tied.join(entry.row(), count + entry.column()));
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
                    .filter(entry -> rows.contains(entry.row()))
                    .map(entry -> new Entry(
                            rows.indexOf(entry.row()),
                            entry.firstRow(),
                            columns.indexOf(entry.column()),
                            entry.matrix(),
                            entry.symbols(),
                            0))
                    .toList();
            Group group = groups.stream()
                    .filter(other -> other.entries.size() == own.size()
                            && IntStream.range(0, own.size()).allMatch(i -> areSame(own.get(i), other.entries.get(i))))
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

    private static boolean areSame(Entry one, Entry other) {
        return one.row() == other.row()
                && one.column() == other.column()
                && one.firstRow() == other.firstRow()
                && one.matrix().equals(other.matrix())
                && Arrays.equals(one.symbols(), other.symbols());
    }

    private void factor(Group group) {
        List<Interleaving.Rows> rows = group.rows.getFirst().stream()
                .map(row -> new Interleaving.Rows(row.kept, length - row.kept))
                .toList();
        Interleaving order = new Interleaving(rows, rows.size(), length);
        BandShape shape = order.shape(group.entries, 0);
        int systems = systemAt.length;
        Memory.require(
                (double) BorderedBands.bytes(shape, systems) + BorderedBandQr.bytes(shape, systems),
                "the banded matrices");
        BorderedBands matrices = new BorderedBands(shape, systems, vector);
        group.entries.forEach(entry -> order.add(entry, matrices));
        factors.add(new BorderedBandQr(shape, systems, vector));
        factors.getLast().factor(matrices);
        Addresses[] copies = new Addresses[group.rows.size()];
        Arrays.setAll(
                copies,
                copy -> order.addresses(
                        row -> group.rows.get(copy).get(row).at,
                        column -> group.columns.get(copy).get(column).at,
                        stride,
                        systemAt));
        addresses.add(_ -> copies);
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
                                .anyMatch(system -> !(qr.reciprocalCondition(system) > Tolerances.SINGULAR_BANDED)));
    }
}
