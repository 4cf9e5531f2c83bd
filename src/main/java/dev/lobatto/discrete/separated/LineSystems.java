package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.FieldWeights;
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
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The almost banded systems along the line axis, one for each mode of the other axes. Each field is divided into the same
 * number of components, such as its planes. Components that entries tie together share a matrix, and such sets with equal
 * entries share their factors. Entries are added first, and then the systems are factored.
 */
final class LineSystems {
    /** Components that are tied together, as rows and as columns. */
    private record Tied(List<Integer> rows, List<Integer> columns) {}

    private final SeparatedSpace space;
    private final Shape shape;
    private final int perField;
    private final int[] systemAt;
    private final List<Entry> entries = new ArrayList<>();
    private final List<BorderedBandQr> factors = new ArrayList<>();
    private final List<IntFunction<Addresses[]>> addresses = new ArrayList<>();
    private final List<ShiftedLines> shifted = new ArrayList<>();
    private IntPredicate absent = _ -> false;
    private boolean square = true;

    /** Has a system for each line of a plane whose first place passes a test. */
    LineSystems(SeparatedSpace space, Shape shape, int perField, IntPredicate isSystem) {
        this.space = space;
        this.shape = shape;
        this.perField = perField;
        systemAt = IntStream.range(0, shape.size())
                .filter(place -> shape.index(place, space.lineAxis) == 0 && isSystem.test(place))
                .toArray();
    }

    /** Adds a term from a component of its field to one of its rows, times its periodic symbol and a number for each place. */
    void add(KroneckerTerm term, int rowPart, int columnPart, IntToDoubleFunction ofPlace) {
        double[] ofWaves = term.symbols()[columnPart * space.planes / perField];
        int row = space.field(term.block().owner()) * perField + rowPart;
        int column = space.field(term.variable()) * perField + columnPart;
        IntToDoubleFunction symbol = place -> ofPlace.applyAsDouble(place) * ofWaves[space.wave(shape, place)];
        entries.add(new Entry(
                row,
                space.firstRow(term.block(), space.lineAxis),
                column,
                term.matrix(space.lineAxis),
                symbols(symbol),
                0,
                term.second()));
    }

    /** Adds a matrix between two components, from a row on, times a number for the place of each system. */
    void add(int row, int firstRow, int column, AxisMatrix matrix, IntToDoubleFunction ofPlace) {
        entries.add(new Entry(row, firstRow, column, matrix, symbols(ofPlace), 0, true));
    }

    /** Leaves some fields alone, which must have no entries. */
    void leaveOut(IntPredicate fields) {
        absent = fields;
    }

    private double[] symbols(IntToDoubleFunction ofPlace) {
        return IntStream.of(systemAt).mapToDouble(ofPlace).toArray();
    }

    /** Factors, for vectors in which each component begins at a given place, and for a few solves or for many. */
    void factor(IntUnaryOperator start, boolean manySolves) {
        int count = space.equations.size() * perField;
        Partition partition = new Partition(2 * count);
        entries.forEach(entry -> partition.join(entry.row(), count + entry.column()));
        Map<Integer, Tied> sets = new LinkedHashMap<>();
        for (int node = 0; node < 2 * count; node++) {
            if (absent.test(node % count / perField)) {
                continue;
            }
            Tied tied = sets.computeIfAbsent(partition.find(node), _ -> new Tied(new ArrayList<>(), new ArrayList<>()));
            (node < count ? tied.rows : tied.columns).add(node % count);
        }
        Map<List<Entry>, List<Tied>> byEntries = new LinkedHashMap<>();
        for (Tied tied : sets.values()) {
            List<Entry> own = new ArrayList<>();
            for (Entry entry : entries) {
                if (tied.rows.contains(entry.row())) {
                    int row = tied.rows.indexOf(entry.row());
                    int column = tied.columns.indexOf(entry.column());
                    own.add(new Entry(
                            row,
                            entry.firstRow(),
                            column,
                            entry.matrix(),
                            sameOrOwn(entry.symbols()),
                            0,
                            entry.second()));
                }
            }
            byEntries.computeIfAbsent(own, _ -> new ArrayList<>()).add(tied);
        }
        byEntries.forEach((own, copies) -> {
            square &= copies.getFirst().rows.size() == copies.getFirst().columns.size();
            if (square) {
                factor(own, copies, start, manySolves);
            }
        });
        entries.clear();
    }

    /** Returns the first array of symbols with these values, so that entries with equal values are equal. */
    private double[] sameOrOwn(double[] symbols) {
        return entries.stream()
                .map(Entry::symbols)
                .filter(other -> Arrays.equals(other, symbols))
                .findFirst()
                .orElseThrow();
    }

    private void factor(List<Entry> own, List<Tied> copies, IntUnaryOperator start, boolean manySolves) {
        int length = shape.extent(space.lineAxis);
        List<Interleaving.Rows> rows = new ArrayList<>();
        for (int row : copies.getFirst().rows) {
            int kept = space.rows(space.equations.get(row / perField), space.lineAxis);
            int position = rows.size();
            int[] holds = own.stream()
                    .filter(entry -> entry.row() == position)
                    .mapToInt(Entry::column)
                    .toArray();
            rows.add(new Interleaving.Rows(kept, length - kept, position, holds, -1));
        }
        Interleaving order = new Interleaving(rows, rows.size(), length, 1);
        BandShape band = order.shape(own, 0);
        Addresses[] sets = copies.stream()
                .map(copy -> order.addresses(
                        row -> start.applyAsInt(copy.rows.get(row)),
                        column -> start.applyAsInt(copy.columns.get(column)),
                        shape.inner(space.lineAxis),
                        systemAt))
                .toArray(Addresses[]::new);
        FieldWeights weights = new FieldWeights(order, 1);
        double[] one = {1};
        weights.weigh(new FieldWeights.Sizes(order, own, 1), one, one);
        boolean full = band.lower() + band.upper() > band.size();
        List<ShiftedLines> reduced = manySolves && full ? ShiftedLines.attempt(own, order, weights, sets) : List.of();
        if (!reduced.isEmpty()) {
            shifted.addAll(reduced);
            return;
        }
        int systems = systemAt.length;
        Memory.require(
                (double) BorderedBands.bytes(band, systems) + BorderedBandQr.bytes(band, systems),
                "the banded matrices");
        boolean vector = space.on.route().backend().isVector()
                || (space.size(shape) > BreakEven.VECTOR_BANDS && Lanes.available());
        BorderedBands matrices = new BorderedBands(band, systems, vector);
        own.forEach(entry -> order.add(entry, matrices));
        factors.add(new BorderedBandQr(band, systems, vector));

        factors.getLast().weighColumns(weights);
        if (manySolves && !full) {
            factors.getLast().tryElimination(order.eliminationOrder());
        }
        factors.getLast().factor(matrices);
        addresses.add(_ -> sets);
    }

    /** Solves into another array. */
    void solve(double[] rows, double[] x) {
        for (int set = 0; set < factors.size(); set++) {
            factors.get(set).solve(rows, x, addresses.get(set));
        }
        for (int set = 0; set < shifted.size(); set++) {
            shifted.get(set).solve(rows, x);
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
