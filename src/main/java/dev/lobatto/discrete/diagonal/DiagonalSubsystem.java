package dev.lobatto.discrete.diagonal;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The small matrices of one {@link Subsystem} where no axis has walls, as one table over the modes for each entry. */
final class DiagonalSubsystem {
    /**
     * One entry of one of the two matrices.
     *
     * @param table its values; empty if it is 1 throughout
     */
    private record Cell(
            int row, int column, boolean second, List<Subsystem.Entry> entries, boolean defect, double[] table) {
        double at(int index) {
            return table.length == 0 ? 1 : table[Layout.START + index];
        }
    }

    private final Discretization on;
    private final Subsystem subsystem;
    private final List<PlacedTerm> terms;
    private final Cell[] cells;
    private final int modes;
    private final int[] alive;
    private final boolean[][] aliveColumns;
    private final SmallInverse inverter;
    private final double[] matrix;

    DiagonalSubsystem(Discretization on, Subsystem subsystem, List<PlacedTerm> terms) {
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
        List<List<Integer>> defects = new ArrayList<>();
        for (int[] defect : subsystem.defects()) {
            defects.add(List.of(defect[0], defect[1], 1));
            byPlace.putIfAbsent(defects.getLast(), List.of());
        }
        List<Cell> found = new ArrayList<>();
        byPlace.forEach((key, entries) -> {
            boolean one = !defects.contains(key)
                    && entries.size() == 1
                    && isIdentity(terms.get(entries.getFirst().term()).term());
            double[] table = one ? new double[0] : PlaneKernel.newTable(on);
            found.add(new Cell(key.get(0), key.get(1), key.get(2) == 1, entries, defects.contains(key), table));
        });
        this.cells = found.toArray(Cell[]::new);
        this.alive = new int[modes];
        this.aliveColumns = new boolean[subsystem.columns().size()][];
        for (int column = 0; column < aliveColumns.length; column++) {
            boolean[] own = subsystem
                    .columns()
                    .get(column)
                    .alive(on.domain(), on.domain().all());
            aliveColumns[column] = own;
            for (int mode = 0; mode < modes; mode++) {
                alive[mode] += own[mode] ? 1 : 0;
            }
        }
        this.inverter = new SmallInverse(size());
        this.matrix = new double[size() * size()];
    }

    private static boolean isIdentity(Term term) {
        return term.coefficient().equals(Expr.ONE) && term.jet().orders().total() == 0;
    }

    Subsystem subsystem() {
        return subsystem;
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
                symbols[i] = subsystem.symbols(
                        on.domain(), on.domain().all(), terms.get(term).term(), cell.column);
                factors[i] = coefficients.output(term);
            }
            for (int mode = 0; mode < modes; mode++) {
                for (int lane = 0; lane < lanes; lane++) {
                    double sum = cell.defect && mode == 0 ? 1 : 0;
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
            if (cell.second == second) {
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
