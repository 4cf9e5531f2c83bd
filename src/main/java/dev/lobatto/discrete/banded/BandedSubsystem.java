package dev.lobatto.discrete.banded;

import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.discrete.pencil.FieldWeights;
import dev.lobatto.discrete.pencil.Interleaving;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The almost banded matrices of one {@link Subsystem}, one for each periodic mode and lane. */
final class BandedSubsystem {
    private final Discretization on;
    private final Subsystem subsystem;
    private final SignEquivalence signs;
    private final List<PlacedTerm> terms;
    private final int axis;
    private final int periodic;
    private final int degrees;
    private final int width;
    private final int modes;
    private final Interleaving order;
    private final Addresses[] addresses;

    /** For each entry of the subsystem and each mode, what the periodic axes give. */
    private final double[][] symbols;

    /** For each mode, its {@link #pairDead dead rows and columns}. */
    private final int[][] deadPairs;

    private FieldWeights.Sizes sizes;
    private BorderedBands[] matrices = {};

    /** The blocks of systems that the factors of its model solve. */
    final BitSet borrowed = new BitSet();

    /** For each block, the right-hand sides that its own factors serve. */
    private Addresses[][] served = {};

    final IntFunction<Addresses[]> setsOfBlock;

    /** The matrices are stored with the given signs, which the addresses undo. */
    BandedSubsystem(Discretization on, Subsystem subsystem, SignEquivalence signs, List<PlacedTerm> terms) {
        this.on = on;
        this.signs = signs;
        this.subsystem = subsystem;
        this.terms = terms;
        axis = Integer.numberOfTrailingZeros(on.structure().walled());
        periodic = on.domain().all() & ~on.structure().walled();
        degrees = on.domain().axis(axis).modes();
        width = subsystem.columns().size();
        modes = on.domain().modes(periodic);
        List<Interleaving.Rows> rows = new ArrayList<>();
        Map<Integer, List<Subsystem.Entry>> byRow =
                subsystem.entries().stream().collect(Collectors.groupingBy(Subsystem.Entry::row));
        for (int row = 0; row < subsystem.rows().size(); row++) {
            rows.add(rows(row, byRow.getOrDefault(row, List.of())));
        }
        order = new Interleaving(rows, width, degrees, on.domain().axis(axis).pieces());
        sizes = new FieldWeights.Sizes(order, List.of(), on.lanes());
        addresses = subsystem.copies().stream().map(this::addresses).toArray(Addresses[]::new);
        setsOfBlock = block -> served[block];
        boolean[][] aliveRows = alive(subsystem.rows());
        boolean[][] aliveColumns = alive(subsystem.columns());
        symbols = new double[subsystem.entries().size()][];
        for (int index = 0; index < symbols.length; index++) {
            Subsystem.Entry entry = subsystem.entries().get(index);
            double[] own = subsystem.symbols(
                    on.domain(), periodic, terms.get(entry.term()).term(), entry.column());
            Arrays.setAll(own, mode -> aliveColumns[entry.column()][mode] ? own[mode] : 0);
            symbols[index] = own;
        }
        deadPairs = new int[modes][];
        Arrays.setAll(deadPairs, mode -> pairDead(mode, aliveRows, aliveColumns));
    }

    private Interleaving.Rows rows(int row, List<Subsystem.Entry> entries) {
        int plane = subsystem.rows().get(row).plane();
        int host = IntStream.range(0, width)
                .boxed()
                .filter(column ->
                        subsystem.columns().get(column).index() == block(row).owner())
                .min(Comparator.comparingInt(
                        column -> subsystem.columns().get(column).plane() ^ plane))
                .orElse(0);
        int[] holds = entries.stream().mapToInt(Subsystem.Entry::column).toArray();
        return block(row).condition()
                ? new Interleaving.Rows(
                        0,
                        1,
                        host,
                        holds,
                        staysBeside(row, entries) ? block(row).joining().index() : -1)
                : new Interleaving.Rows(kept(row), 0, host, holds, -1);
    }

    /** A join whose flux holds an integral, or a value elsewhere, is a full row like any other condition. */
    private boolean staysBeside(int row, List<Subsystem.Entry> entries) {
        int index = block(row).joining().index();
        return index >= 0
                && entries.stream()
                        .map(entry -> terms.get(entry.term()).term())
                        .allMatch(term -> term.jet().isPinned(axis)
                                && term.position(axis).isNumber()
                                && Breaks.indexAt(
                                                on.domain().axis(axis).basis(),
                                                term.position(axis).constant())
                                        == index);
    }

    /** Returns weights for the factors of one solver. */
    FieldWeights newWeights() {
        FieldWeights weights = new FieldWeights(order, on.lanes());
        subsystem.defects().forEach(defect -> weights.holdsDefect(defect[1]));
        return weights;
    }

    /** Fits weights to a A + b B. */
    void weigh(FieldWeights weights, double[] a, double[] b) {
        weights.weigh(sizes, a, b);
    }

    private Block block(int row) {
        return on.structure().blocks().get(subsystem.rows().get(row).index());
    }

    /** Returns the number of places that a block has not given up. A condition lies in the last of them. */
    private int kept(int row) {
        return degrees - block(row).leftOut(axis);
    }

    private Addresses addresses(Subsystem copy) {
        int inner = on.domain().modes(on.domain().after(axis)) * on.lanes();
        int[] systemAt = new int[systems()];
        Arrays.setAll(systemAt, system -> system / inner * degrees * inner + system % inner);

        Addresses plain = order.addresses(
                row -> copy.rows().get(row).place() + (block(row).condition() ? kept(row) - 1 : 0) * inner,
                column -> copy.columns().get(column).place(),
                inner,
                systemAt);
        int[] negatedRows = IntStream.range(0, copy.rows().size())
                .filter(row -> signs.rowSigns()[row] < 0)
                .flatMap(order::rowsOf)
                .toArray();
        int[] negatedColumns = IntStream.range(0, width * degrees)
                .filter(column -> signs.columnSigns()[order.componentOf(column)] < 0)
                .toArray();
        return new Addresses(plain.rowAt(), plain.columnAt(), systemAt, negatedRows, negatedColumns);
    }

    /** Hands each block of systems to its model among all subsystems, if both matrices are the same there. */
    void shareFactors(BandedSubsystem[] all) {
        BandedSubsystem model = all[signs.model()];
        served = new Addresses[matrices[0].blocks()][];
        for (int block = 0; block < served.length; block++) {
            boolean borrows = !model.equals(this)
                    && matrices[0].blockEquals(block, model.matrices[0])
                    && matrices[1].blockEquals(block, model.matrices[1]);
            borrowed.set(block, borrows);
            served[block] = borrows ? new Addresses[0] : addresses;
            if (borrows) {
                model.served[block] = Stream.concat(Stream.of(model.served[block]), Stream.of(addresses))
                        .toArray(Addresses[]::new);
            }
        }
    }

    void addProduct(boolean second, double[] x, double[] y) {
        for (Addresses copy : addresses) {
            matrix(second).addProduct(x, y, copy);
        }
    }

    int[] eliminationOrder() {
        return order.eliminationOrder();
    }

    int systems() {
        return modes * on.lanes();
    }

    BandShape shape() {
        return matrices[0].shape();
    }

    BorderedBands matrix(boolean second) {
        return matrices[second ? 1 : 0];
    }

    /** Returns what is wrong with one system of a A + b B, given the factors of this subsystem. */
    Optional<Defect> defect(BorderedBandQr factors, FieldWeights weights, int system, double a, double b) {
        if (order.isSquare()
                && (borrowed.get(factors.blockOf(system))
                        || factors.reciprocalCondition(system) > Tolerances.SINGULAR_BANDED)) {
            return Optional.empty();
        }
        Defect.Kind kind =
                hasDependentConditions(weights, system, a, b) ? Defect.Kind.DEPENDENT_CONDITIONS : Defect.Kind.SINGULAR;
        return Optional.of(new Defect(kind, subsystem.describe(on, periodic, system / on.lanes())));
    }

    /** Fills the matrices from what each term does along the axis in each lane. */
    void assemble(IntFunction<WallOperators.Scaled[]> ofTerm) {

        List<Interleaving.Entry> entries = new ArrayList<>();
        for (int index = 0; index < symbols.length; index++) {
            Subsystem.Entry entry = subsystem.entries().get(index);
            double[] own = symbols[index];
            WallOperators.Scaled[] ofLanes = ofTerm.apply(entry.term());
            for (int lane = 0; lane < on.lanes(); lane++) {
                WallOperators.Scaled scaled = ofLanes[lane];
                double factor = signs.of(entry.row(), entry.column()) * scaled.factor();
                double[] factors = new double[modes];
                Arrays.setAll(factors, mode -> own[mode] == 0 ? 0 : factor * own[mode]);
                entries.add(new Interleaving.Entry(
                        entry.row(), 0, entry.column(), scaled.matrix(), factors, lane, entry.second()));
            }
        }
        sizes = new FieldWeights.Sizes(order, entries, on.lanes());
        for (int[] defect : subsystem.defects()) {
            double[] inFirstMode = new double[modes];
            inFirstMode[0] = signs.of(defect[0], defect[1]);
            for (int lane = 0; lane < on.lanes(); lane++) {
                entries.add(
                        new Interleaving.Entry(defect[0], 0, defect[1], AxisMatrix.ofRow(1), inFirstMode, lane, true));
            }
        }

        allocate(order.shape(entries, reach()));
        entries.forEach(entry -> order.add(entry, matrix(entry.second())));
        for (int system = 0; system < systems(); system++) {
            int[] pairs = deadPairs[system / on.lanes()];
            for (int at = 0; at < pairs.length; at += 2) {
                if (shape().contains(pairs[at], pairs[at + 1])) {
                    matrix(true).add(system, pairs[at], pairs[at + 1], 1);
                }
            }
        }
    }

    /** In a regular system a dead row lies up to one row of every plane for each condition away from its column. */
    private int reach() {
        int reach = 0;
        for (int[] pairs : deadPairs) {
            for (int at = 0; at < pairs.length; at += 2) {
                reach = Math.max(reach, pairs[at] < order.conditions() ? 0 : Math.abs(pairs[at] - pairs[at + 1]));
            }
        }
        return Math.min(reach, (order.conditions() + 1) * width);
    }

    /**
     * Returns for each plane and mode whether it has equations. Beyond the first mode, a sine of wavenumber zero keeps those of
     * its cosine. No term ties it to a plane that is alive, so it stays zero, and the subsystems can share that mode's factors.
     */
    private boolean[][] alive(List<Subsystem.Plane> planes) {
        Domain domain = on.domain();
        boolean[][] alive = new boolean[planes.size()][modes];
        for (int index = 0; index < alive.length; index++) {
            Subsystem.Plane plane = planes.get(index);
            Arrays.fill(alive[index], true);
            for (int wave = 0; wave < domain.dimension(); wave++) {
                for (int mode = 0; mode < modes && wave != axis; mode++) {
                    int along = domain.mode(periodic, wave, mode);
                    int part = along == 0 && mode > 0 ? 0 : domain.part(domain.all(), wave, plane.plane());
                    alive[index][mode] &=
                            domain.axis(wave).isAlive(plane.symmetries().get(wave), part, along);
                }
            }
        }
        return alive;
    }

    /** Returns a row and a column in turn: the dead rows, in order, set the dead coefficients to zero, which keeps a matrix regular. */
    private int[] pairDead(int mode, boolean[][] aliveRows, boolean[][] aliveColumns) {
        boolean alive = true;
        for (boolean[] plane : aliveColumns) {
            alive &= plane[mode];
        }
        if (alive) {
            return new int[0];
        }
        int[] rows = IntStream.range(0, aliveRows.length)
                .filter(row -> !aliveRows[row][mode])
                .flatMap(order::rowsOf)
                .sorted()
                .toArray();
        int[] pairs = new int[2 * rows.length];
        int next = 0;
        for (int column = 0; column < width * degrees && next < rows.length; column++) {
            if (!aliveColumns[order.componentOf(column)][mode]) {
                pairs[2 * next] = rows[next];
                pairs[2 * next++ + 1] = column;
            }
        }
        return Arrays.copyOf(pairs, 2 * next);
    }

    private void allocate(BandShape needed) {
        if (matrices.length > 0 && needed.lower() <= shape().lower() && needed.upper() <= shape().upper()) {
            matrices[0].clear();
            matrices[1].clear();
            return;
        }
        Memory.require(2.0 * BorderedBands.bytes(needed, systems()), "the banded matrices");
        matrices = new BorderedBands[2];
        Arrays.setAll(
                matrices,
                _ -> new BorderedBands(needed, systems(), on.route().backend().isVector(), on.crew()));
    }

    /** Returns whether the rows of the conditions in a A + b B are linearly dependent, by Gram-Schmidt. */
    private boolean hasDependentConditions(FieldWeights weights, int system, double a, double b) {
        int columns = on.domain().axis(axis).pieces() > 1
                ? shape().size()
                : Math.min(shape().size(), width * (2 * order.conditions() + 8));
        double[][] rows = new double[order.conditions()][columns];
        for (int row = 0; row < rows.length; row++) {
            double[] own = rows[row];
            for (int column = 0; column < columns; column++) {
                own[column] = a * matrices[0].get(system, row, column) + b * matrices[1].get(system, row, column);
                own[column] *= weights.of(system, column);
            }
            double before = Vectors.norm(columns, own);
            for (int earlier = 0; earlier < row; earlier++) {
                Vectors.addMultiple(columns, -Vectors.dot(columns, own, rows[earlier]), rows[earlier], own);
            }
            double after = Vectors.norm(columns, own);
            if (after <= Tolerances.DEPENDENT_ROW * before) {
                return true;
            }
            Vectors.scale(columns, 1 / after, own, own);
        }
        return false;
    }
}
