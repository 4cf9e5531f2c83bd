package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.Group;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.numerics.Memory;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The almost banded matrices of one {@link Group}, one for each periodic mode and lane. The conditions are the leading
 * rows; after them equations and unknowns are interleaved degree by degree, which keeps the band narrow.
 */
final class BandedGroup {
    private final Discretization on;
    private final Group group;
    private final Kinship kinship;
    private final List<Group.Placed> terms;
    private final int periodic;
    private final int degrees;
    private final int width;
    private final int size;
    private final int modes;
    private final int[][] rowsOf;
    private final int dense;
    private final boolean square;
    private final Addresses[] addresses;
    private final BorderedBands[] matrices = new BorderedBands[2];
    private BandShape shape = new BandShape(1, 0, 0, 0);
    private boolean allocated;

    /** The matrices are stored with the signs of the kinship, which the addresses undo. */
    BandedGroup(Discretization on, Group group, Kinship kinship, List<Group.Placed> terms) {
        this.on = on;
        this.kinship = kinship;
        this.group = group;
        this.terms = terms;
        Domain domain = on.domain();
        int axis = Integer.numberOfTrailingZeros(on.structure().walled());
        periodic = domain.all() & ~on.structure().walled();
        degrees = domain.axis(axis).modes();
        width = group.columns().size();
        modes = domain.modes(periodic);
        rowsOf = new int[group.rows().size()][];
        int next = 0;
        for (int row = 0; row < rowsOf.length; row++) {
            boolean condition = block(row).condition();
            rowsOf[row] = condition
                    ? new int[] {next++}
                    : new int[degrees - block(row).dropped().along(axis)];
        }
        dense = next;
        for (int degree = 0; degree < degrees; degree++) {
            for (int row = 0; row < rowsOf.length; row++) {
                if (!block(row).condition() && degree < rowsOf[row].length) {
                    rowsOf[row][degree] = next++;
                }
            }
        }
        square = next == width * degrees;
        size = Math.max(next, width * degrees);
        addresses = group.copies().stream().map(copy -> addresses(copy, axis)).toArray(Addresses[]::new);
    }

    private Block block(int row) {
        return on.structure().blocks().get(group.rows().get(row).index());
    }

    /**
     * Columns that pad a matrix which is not square point at any place; their entries are zero. Rows that pad it have no
     * place, since a product stores its rows.
     */
    private Addresses addresses(Group copy, int axis) {
        int inner = on.domain().modes(on.domain().after(axis)) * on.lanes();
        int anywhere = on.layout().offset(0, 0);
        int[] rowAt =
                new int[Arrays.stream(rowsOf).mapToInt(rows -> rows.length).sum()];
        int[] columnAt = new int[size];
        Arrays.fill(columnAt, anywhere);
        for (int row = 0; row < rowsOf.length; row++) {
            int plane =
                    on.layout().offset(block(row).owner(), copy.rows().get(row).plane());
            int first =
                    block(row).condition() ? degrees - 1 - block(row).dropped().along(axis) : 0;
            for (int degree = 0; degree < rowsOf[row].length; degree++) {
                rowAt[rowsOf[row][degree]] = plane + (first + degree) * inner;
            }
        }
        for (int column = 0; column < width * degrees; column++) {
            Group.Plane plane = copy.columns().get(column % width);
            columnAt[column] = on.layout().offset(plane.index(), plane.plane()) + column / width * inner;
        }
        int[] systemAt = new int[systems()];
        Arrays.setAll(systemAt, system -> system / inner * degrees * inner + system % inner);
        int[] negatedRows = IntStream.range(0, rowsOf.length)
                .filter(row -> kinship.rowSigns()[row] < 0)
                .flatMap(row -> Arrays.stream(rowsOf[row]))
                .toArray();
        int[] negatedColumns = IntStream.range(0, width * degrees)
                .filter(column -> kinship.columnSigns()[column % width] < 0)
                .toArray();
        return new Addresses(rowAt, columnAt, systemAt, negatedRows, negatedColumns);
    }

    /** Returns the index of the group whose factors this one may share. */
    int model() {
        return kinship.model();
    }

    /** Returns whether both matrices of a block of systems are those of another group. */
    boolean blockEquals(int block, BandedGroup other) {
        return matrices[0].blockEquals(block, other.matrices[0]) && matrices[1].blockEquals(block, other.matrices[1]);
    }

    int systems() {
        return modes * on.lanes();
    }

    boolean isSquare() {
        return square;
    }

    BandShape shape() {
        return shape;
    }

    BorderedBands matrix(boolean second) {
        return matrices[second ? 1 : 0];
    }

    Addresses[] addresses() {
        return addresses;
    }

    String describe(int mode) {
        return group.describe(on, periodic, mode);
    }

    /** Fills the matrices from the bands of the equations' terms and the rows of the conditions' terms. */
    void assemble(WallOperators operators, IntFunction<WallOperators.Scaled[]> bands) {
        boolean[][] aliveRows = alive(group.rows(), true);
        boolean[][] aliveColumns = alive(group.columns(), false);
        allocate(bands, Arrays.stream(aliveColumns).anyMatch(BandedGroup::hasDead));
        int lanes = on.lanes();
        for (Group.Entry entry : group.entries()) {
            BorderedBands matrix = matrix(entry.second());
            double[] symbols =
                    group.symbols(on, periodic, terms.get(entry.term()).term(), entry.column());
            int sign = kinship.rowSigns()[entry.row()] * kinship.columnSigns()[entry.column()];
            Arrays.setAll(symbols, mode -> sign * symbols[mode]);
            int[] rows = rowsOf[entry.row()];
            for (int lane = 0; lane < lanes; lane++) {
                double[] full = block(entry.row()).condition() ? operators.row(entry.term(), lane) : null;
                for (int mode = 0; mode < modes; mode++) {
                    if (symbols[mode] == 0 || !aliveColumns[entry.column()][mode]) {
                        continue;
                    }
                    int system = mode * lanes + lane;
                    if (full == null) {
                        WallOperators.Scaled scaled = bands.apply(entry.term())[lane];
                        addBand(matrix, system, rows, entry.column(), scaled.band(), scaled.factor() * symbols[mode]);
                    }
                    for (int degree = 0; full != null && degree < degrees; degree++) {
                        matrix.add(system, rows[0], degree * width + entry.column(), symbols[mode] * full[degree]);
                    }
                }
            }
        }
        for (int lane = 0; lane < lanes; lane++) {
            for (int[] defect : group.defects()) {
                matrix(true)
                        .add(
                                lane,
                                rowsOf[defect[0]][0],
                                defect[1],
                                kinship.rowSigns()[defect[0]] * kinship.columnSigns()[defect[1]]);
            }
        }
        for (int mode = 0; mode < modes; mode++) {
            pairDead(mode, aliveRows, aliveColumns);
        }
    }

    private void addBand(BorderedBands matrix, int system, int[] rows, int column, AxisMatrix band, double factor) {
        for (int degree = 0; degree < rows.length; degree++) {
            for (int other = band.first(degree); other <= band.last(degree); other++) {
                double value = band.at(degree, other);
                if (value != 0) {
                    matrix.add(system, rows[degree], other * width + column, factor * value);
                }
            }
        }
    }

    private boolean[][] alive(List<Group.Plane> planes, boolean rows) {
        return planes.stream()
                .map(plane -> Group.alive(on, periodic, plane, rows))
                .toArray(boolean[][]::new);
    }

    private static boolean hasDead(boolean[] alive) {
        for (boolean each : alive) {
            if (!each) {
                return true;
            }
        }
        return false;
    }

    /** Keeps a matrix regular where some planes are dead: the dead rows, in order, set the dead coefficients to zero. */
    private void pairDead(int mode, boolean[][] aliveRows, boolean[][] aliveColumns) {
        List<Integer> rows = new ArrayList<>();
        for (int row = 0; row < rowsOf.length; row++) {
            if (!aliveRows[row][mode]) {
                Arrays.stream(rowsOf[row]).forEach(rows::add);
            }
        }
        rows.sort(null);
        int next = 0;
        for (int column = 0; column < width * degrees && next < rows.size(); column++) {
            if (!aliveColumns[column % width][mode]) {
                int row = rows.get(next++);
                for (int lane = 0; lane < on.lanes() && shape.contains(row, column); lane++) {
                    matrix(true).add(mode * on.lanes() + lane, row, column, 1);
                }
            }
        }
    }

    private void allocate(IntFunction<WallOperators.Scaled[]> bands, boolean anyDead) {
        // A dead row lies up to one row of every plane for each condition away from its column.
        int least = anyDead ? (dense + 1) * width : 0;
        int lower = Math.max(least, group.defects().isEmpty() ? dense : dense + width);
        int upper = Math.max(least, group.defects().isEmpty() ? 0 : width);
        for (Group.Entry entry : group.entries()) {
            int[] rows = rowsOf[entry.row()];
            for (int lane = 0; lane < on.lanes() && !block(entry.row()).condition(); lane++) {
                AxisMatrix band = bands.apply(entry.term())[lane].band();
                for (int degree = 0; degree < rows.length; degree++) {
                    lower = Math.max(lower, rows[degree] - (band.first(degree) * width + entry.column()));
                    upper = Math.max(upper, band.last(degree) * width + entry.column() - rows[degree]);
                }
            }
        }
        if (allocated && lower <= shape.lower() && upper <= shape.upper()) {
            matrices[0].clear();
            matrices[1].clear();
            return;
        }
        shape = new BandShape(size, dense, lower, upper);
        Memory.require(2.0 * BorderedBands.bytes(shape, systems()), "the banded matrices");
        Arrays.setAll(
                matrices,
                which ->
                        new BorderedBands(shape, systems(), on.route().backend().isVector(), on.crew()));
        allocated = true;
    }

    /** Returns whether the rows of the conditions in a A + b B are linearly dependent, by Gram-Schmidt. */
    boolean hasDependentConditions(int system, double a, double b) {
        int columns = Math.min(size, width * (2 * dense + 8));
        double[][] rows = new double[dense][columns];
        for (int row = 0; row < dense; row++) {
            double[] own = rows[row];
            for (int column = 0; column < columns; column++) {
                own[column] = a * matrices[0].get(system, row, column) + b * matrices[1].get(system, row, column);
            }
            double before = Math.sqrt(dot(own, own));
            for (int earlier = 0; earlier < row; earlier++) {
                double overlap = dot(own, rows[earlier]);
                for (int column = 0; column < columns; column++) {
                    own[column] -= overlap * rows[earlier][column];
                }
            }
            double after = Math.sqrt(dot(own, own));
            if (after <= 1e-13 * before) {
                return true;
            }
            Arrays.setAll(own, column -> own[column] / after);
        }
        return false;
    }

    private static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }
}
