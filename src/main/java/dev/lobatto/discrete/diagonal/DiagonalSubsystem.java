package dev.lobatto.discrete.diagonal;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The small matrices of one {@link Subsystem} where no axis has walls, as one table over the modes for each entry.
 *
 * <p>Moving a mode by a quarter of its period along an axis turns cosines into sines and sines into minus cosines, and
 * commutes with every term. So the subsystems that such moves lead to are {@link Copy copies} with the same matrices, up to
 * the signs of rows and columns: in three dimensions one set of tables serves eight planes.
 */
final class DiagonalSubsystem {
    /**
     * One entry of one of the two matrices.
     *
     * @param defect what the defect of a free constant adds to it in the first mode
     * @param table its values; empty if it is 1 throughout
     */
    private record Cell(
            int row, int column, boolean second, List<Subsystem.Entry> entries, int defect, double[] table) {
        double at(int index) {
            return table.length == 0 ? 1 : table[Layout.START + index];
        }
    }

    /** A plane of a copy, which takes the place of one of the subsystem with a sign. */
    record Signed(Subsystem.Plane plane, int sign) {}

    /** Rows and columns that have the matrices of the subsystem. */
    record Copy(List<Signed> rows, List<Signed> columns) {}

    private final List<Copy> copies;
    private final Discretization on;
    private final Subsystem subsystem;
    private final List<PlacedTerm> terms;
    private final Cell[] cells;
    private final int modes;
    private final int[] alive;
    private final boolean[][] aliveColumns;
    private final SmallInverse inverter;
    private final double[] matrix;

    /** Returns the subsystems of a pencil that are not copies of each other. */
    static List<DiagonalSubsystem> find(Discretization on, List<PlacedTerm> terms) {
        List<DiagonalSubsystem> found = new ArrayList<>();
        Set<Integer> covered = new HashSet<>();
        for (Subsystem subsystem : Subsystem.find(on, terms)) {
            List<Copy> copies = new ArrayList<>();
            for (int move = 0; move < on.domain().parts(on.domain().all()); move++) {
                boolean hasColumns = !subsystem.columns().isEmpty();
                int first = (hasColumns ? subsystem.columns() : subsystem.rows())
                        .getFirst()
                        .plane();
                Copy copy =
                        new Copy(moved(on, subsystem.rows(), move, first), moved(on, subsystem.columns(), move, first));
                List<Integer> places = (hasColumns ? copy.columns : copy.rows)
                        .stream()
                                .map(each -> hasColumns ? each.plane.place() : -each.plane.place())
                                .toList();
                if (covered.addAll(places)) {
                    copies.add(copy);
                }
            }
            if (!copies.isEmpty()) {
                found.add(new DiagonalSubsystem(on, subsystem, copies, terms));
            }
        }
        return found;
    }

    /** Moves planes along a set of axes, given as the bits of a plane. One plane is to keep its sign. */
    private static List<Signed> moved(Discretization on, List<Subsystem.Plane> planes, int move, int positive) {
        int length = on.domain().modes(on.domain().all()) * on.lanes();
        List<Signed> moved = new ArrayList<>();
        for (Subsystem.Plane own : planes) {
            int plane = own.plane() ^ move;
            moved.add(new Signed(
                    new Subsystem.Plane(
                            own.index(), plane, own.place() + (plane - own.plane()) * length, own.symmetries()),
                    Integer.bitCount((own.plane() ^ positive) & move) % 2 == 0 ? 1 : -1));
        }
        return moved;
    }

    private static int firstPlane(List<Signed> planes, int index) {
        for (int at = 0; at < planes.size(); at++) {
            if (planes.get(at).plane.index() == index && planes.get(at).plane.plane() == 0) {
                return at;
            }
        }
        return -1;
    }

    private DiagonalSubsystem(Discretization on, Subsystem subsystem, List<Copy> copies, List<PlacedTerm> terms) {
        this.copies = copies;
        this.on = on;
        this.subsystem = subsystem;
        this.terms = terms;
        this.modes = on.domain().modes(on.domain().all());
        Map<List<Integer>, List<Subsystem.Entry>> byPlace = new LinkedHashMap<>();
        for (Subsystem.Entry entry : subsystem.entries()) {
            byPlace.computeIfAbsent(
                            List.of(entry.row(), entry.column(), entry.second() ? 1 : 0), key -> new ArrayList<>())
                    .add(entry);
        }
        Map<List<Integer>, Integer> defects = new HashMap<>();
        for (Gauge gauge : on.structure().gauges()) {
            for (Copy copy : copies) {
                int row = firstPlane(copy.rows, gauge.equation());
                int column = firstPlane(copy.columns, gauge.variable());
                if (row >= 0 && column >= 0) {
                    defects.put(List.of(row, column, 1), copy.rows.get(row).sign * copy.columns.get(column).sign);
                    byPlace.putIfAbsent(List.of(row, column, 1), List.of());
                }
            }
        }
        List<Cell> found = new ArrayList<>();
        byPlace.forEach((key, entries) -> {
            boolean one = !defects.containsKey(key)
                    && entries.size() == 1
                    && isIdentity(terms.get(entries.getFirst().term()).term());
            double[] table = one ? new double[0] : PlaneKernel.newTable(on);
            found.add(new Cell(key.get(0), key.get(1), key.get(2) == 1, entries, defects.getOrDefault(key, 0), table));
        });
        this.cells = found.toArray(Cell[]::new);
        this.alive = new int[modes];
        this.aliveColumns = new boolean[subsystem.columns().size()][];
        for (int column = 0; column < aliveColumns.length; column++) {
            // No term ties a dead coefficient to one that is alive, so a copy is not disturbed by what is alive in
            // others.
            boolean[] own = new boolean[modes];
            for (Copy copy : copies) {
                boolean[] inCopy = copy.columns
                        .get(column)
                        .plane
                        .alive(on.domain(), on.domain().all());
                for (int mode = 0; mode < modes; mode++) {
                    own[mode] |= inCopy[mode];
                }
            }
            aliveColumns[column] = own;
            for (int mode = 0; mode < modes; mode++) {
                alive[mode] += own[mode] ? 1 : 0;
            }
        }
        this.inverter = new SmallInverse(size());
        this.matrix = new double[size() * size()];
    }

    private static boolean isIdentity(Term term) {
        return term.coefficient().equals(Expr.ONE) && term.jet().orders().total() == 0 && term.integrated() == 0;
    }

    Subsystem subsystem() {
        return subsystem;
    }

    List<Copy> copies() {
        return copies;
    }

    /** Returns the order of the matrices, which are padded with zeros if they are not square. */
    int size() {
        return Math.max(subsystem.rows().size(), subsystem.columns().size());
    }

    /** Fills the tables; output i of the program is the coefficient of term i. */
    void assemble(GridProgram coefficients) {
        int lanes = on.lanes();
        for (Cell cell : cells) {
            if (cell.table.length == 0) {
                continue;
            }
            double[][] symbols = new double[cell.entries.size()][];
            double[][] factors = new double[symbols.length][];
            for (int i = 0; i < symbols.length; i++) {
                int term = cell.entries.get(i).term();
                symbols[i] = symbols(terms.get(term).term(), cell.column);
                factors[i] = coefficients.output(term);
            }
            for (int mode = 0; mode < modes; mode++) {
                for (int lane = 0; lane < lanes; lane++) {
                    double sum = mode == 0 ? cell.defect : 0;
                    double size = 0;
                    for (int i = 0; i < symbols.length; i++) {
                        double value = factors[i][GridProgram.START + lane] * symbols[i][mode];
                        sum += value;
                        size += Math.abs(value);
                    }
                    // A resonance must come out as zero, not as a rounding error.
                    cell.table[Layout.START + mode * lanes + lane] =
                            Math.abs(sum) < Tolerances.CANCELLATION * size ? 0 : sum;
                }
            }
        }
    }

    /** An integral along a periodic axis keeps the first mode alone, times the period. */
    private double[] symbols(Term term, int column) {
        Domain domain = on.domain();
        double[] symbols = subsystem.symbols(domain, domain.all(), term, column);
        for (int axis = 0; axis < domain.dimension(); axis++) {
            double period =
                    domain.axis(axis).basis().to() - domain.axis(axis).basis().from();
            for (int mode = 0; Domain.holds(term.integrated(), axis) && mode < modes; mode++) {
                symbols[mode] *= domain.mode(domain.all(), axis, mode) == 0 ? period : 0;
            }
        }
        return symbols;
    }

    /** Stores the inverses of a A + b B in one lane, and returns the first mode whose matrix is singular, or -1. */
    int invert(double a, double b, int lane, double[][] inverse) {
        int n = size();
        int singular = -1;
        for (int mode = modes - 1; mode >= 0; mode--) {
            int index = mode * on.lanes() + lane;
            Arrays.fill(matrix, 0);
            for (Cell cell : cells) {
                if (aliveColumns[cell.column][mode]) {
                    matrix[cell.row * n + cell.column] += (cell.second ? b : a) * cell.at(index);
                }
            }
            int rank;
            if (n == 1) {
                rank = matrix[0] == 0 ? 0 : 1;
                matrix[0] = rank == 0 ? 0 : 1 / matrix[0];
            } else {
                rank = inverter.invert(matrix);
            }
            for (int at = 0; at < matrix.length; at++) {
                inverse[at][Layout.START + index] = matrix[at];
            }
            singular = rank < alive[mode] && !isNyquist(mode) ? mode : singular;
        }
        return singular;
    }

    /** An odd derivative cannot see the Nyquist mode, which is therefore allowed to be undetermined. */
    private boolean isNyquist(int mode) {
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            if (on.domain().axis(axis).parts() == 2
                    && 2 * on.domain().mode(on.domain().all(), axis, mode)
                            == on.domain().axis(axis).size()) {
                return true;
            }
        }
        return false;
    }

    /** Adds the product of one of the matrices with the given planes to the sums of the rows. */
    void emitProduct(PlaneKernel kernel, boolean second, int[] planes, int[] sums) {
        for (Cell cell : cells) {
            if (cell.second == second && planes[cell.column] != PlaneKernel.NOTHING) {
                int x = planes[cell.column];
                if (cell.table.length > 0) {
                    sums[cell.row] = kernel.addProduct(sums[cell.row], kernel.table(cell.table), x);
                } else {
                    sums[cell.row] = sums[cell.row] == PlaneKernel.NOTHING
                            ? x
                            : kernel.builder().add(sums[cell.row], x);
                }
            }
        }
    }
}
