package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.Interleaving;
import dev.lobatto.discrete.pencil.Interleaving.Entry;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BorderedBands;
import dev.lobatto.linalg.band.ColumnWeights;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Full systems A + t B along a line axis, one for each t, as a mapped axis gives. With the Hessenberg form A^-1 B = Q H Q^T,
 *
 * <pre>(A + t B)^-1 = Q (1 + t H)^-1 Q^T A^-1</pre>
 *
 * <p>so one reduction in O(n^3) serves all lines (Golub, Nash and Van Loan, 1979). Each 1 + t H is solved by rotations of its
 * columns, in O(n^2) and without stored factors. The reduction mixes all unknowns, so it is made for each diagonal block
 * of the triangular form, and the unknowns of the earlier blocks join the right side.
 */
final class ShiftedLines {
    private final int n;
    private final double[] shifts;

    /** The columns of H. */
    private final double[][] columns;

    private final AxisProduct forward;
    private final AxisProduct backward;
    private final Addresses[] sets;

    /** The rows and columns of this block, and the columns of the earlier ones. */
    private final int[] own;

    private final int[] earlier;
    private final double[] gathered;
    private final double[] transformed;
    private final double[] column;
    private final double[] side;
    private final double[] cosines;
    private final double[] sines;

    /** Takes A and B as the two systems of {@code both}, and the inverse of the block of A. */
    private ShiftedLines(
            BorderedBands both, int[] own, int[] earlier, double[] inverse, double[] shifts, Addresses[] sets) {
        this.n = own.length;
        this.own = own;
        this.earlier = earlier;
        this.shifts = shifts;
        this.sets = sets;
        double[] quotient = MatrixProduct.multiply(inverse, block(both, 1, own), n, n, n);
        columns = new double[n][n];
        double[][] basis = new double[n][n];
        for (int j = 0; j < n; j++) {
            basis[j][j] = 1;
            for (int i = 0; i < n; i++) {
                columns[j][i] = quotient[i * n + j];
            }
        }
        reduce(basis);
        double[] transposed = Dense.of(n, n, (i, j) -> basis[i][j]).entries();
        // A line brings its rows, and then each earlier unknown x followed by t x.
        int inputs = n + 2 * earlier.length;
        double[] toRows = Dense.of(
                        n,
                        inputs,
                        (i, j) -> j >= n ? -both.get((j - n) % 2, own[i], earlier[(j - n) / 2]) : i == j ? 1 : 0)
                .entries();
        forward = product(
                MatrixProduct.multiply(MatrixProduct.multiply(transposed, inverse, n, n, n), toRows, n, n, inputs));
        backward = product(Dense.of(n, n, (i, j) -> basis[j][i]).entries());
        gathered = new double[shifts.length * inputs];
        transformed = new double[shifts.length * n];
        column = new double[n];
        side = new double[n];
        cosines = new double[n];
        sines = new double[n];
    }

    /**
     * Returns the blocks in the order in which they are to be solved. There are none unless the systems that some entries make
     * differ by multiples of one matrix, are regular, and have one unit in each block.
     */
    static List<ShiftedLines> attempt(
            List<Entry> entries, Interleaving order, ColumnWeights weights, Addresses[] sets) {
        List<Entry> merged = merge(entries);
        Optional<double[]> varying = merged.stream()
                .map(Entry::symbols)
                .filter(symbols -> Arrays.stream(symbols).anyMatch(symbol -> symbol != symbols[0]))
                .findFirst();
        if (varying.isEmpty()) {
            return List.of();
        }
        // The first line has the smoothest modes, which are then solved best.
        double[] shifts = Arrays.stream(varying.get())
                .map(symbol -> symbol - varying.get()[0])
                .toArray();
        int farthest = 0;
        for (int line = 0; line < shifts.length; line++) {
            farthest = Math.abs(shifts[line]) > Math.abs(shifts[farthest]) ? line : farthest;
        }
        BorderedBands both = new BorderedBands(order.shape(entries, 0), 2, false);
        for (Entry entry : merged) {
            double[] symbols = entry.symbols();
            double slope = (symbols[farthest] - symbols[0]) / shifts[farthest];
            for (int line = 0; line < shifts.length; line++) {
                double miss = Math.abs(symbols[0] + slope * shifts[line] - symbols[line]);
                if (!(miss <= Tolerances.ELIMINATION_NOISE * (Math.abs(symbols[0]) + Math.abs(symbols[line])))) {
                    return List.of();
                }
            }
            order.add(withSymbols(entry, symbols[0], slope), both);
        }
        List<ShiftedLines> blocks = new ArrayList<>();
        int[] earlier = {};
        for (int[] own : order.diagonalBlocks()) {
            DenseLu first = DenseLu.factor(block(both, 0, own), own.length);
            if (!(first.reciprocalCondition() > Tolerances.SINGULAR_BANDED)
                    || Arrays.stream(own).anyMatch(column -> weights.of(0, column) != weights.of(0, own[0]))) {
                return List.of();
            }
            blocks.add(new ShiftedLines(both, own, earlier, first.inverse(), shifts, sets));
            earlier =
                    IntStream.concat(Arrays.stream(earlier), Arrays.stream(own)).toArray();
        }
        return blocks.stream().allMatch(ShiftedLines::isRegular) ? blocks : List.of();
    }

    private static double[] block(BorderedBands both, int system, int[] own) {
        return Dense.of(own.length, own.length, (i, j) -> both.get(system, own[i], own[j]))
                .entries();
    }

    /** Adds up the symbols of the entries that have the same matrix in the same place. */
    private static List<Entry> merge(List<Entry> entries) {
        List<Entry> merged = new ArrayList<>();
        for (Entry entry : entries) {
            Optional<Entry> same = merged.stream()
                    .filter(other -> other.row() == entry.row()
                            && other.firstRow() == entry.firstRow()
                            && other.column() == entry.column()
                            && Arrays.equals(
                                    other.matrix().dense(), entry.matrix().dense()))
                    .findFirst();
            if (same.isPresent()) {
                Vectors.addMultiple(
                        entry.symbols().length, 1, entry.symbols(), same.get().symbols());
            } else {
                merged.add(withSymbols(entry, entry.symbols().clone()));
            }
        }
        return merged;
    }

    private static Entry withSymbols(Entry entry, double... symbols) {
        return new Entry(entry.row(), entry.firstRow(), entry.column(), entry.matrix(), symbols, 0, entry.second());
    }

    private AxisProduct product(double[] matrix) {
        return AxisProduct.ofFull(matrix, n, shifts.length, 1, BreakEven.TYPICAL_USES);
    }

    /** Brings the columns to Hessenberg form by reflections, and applies those to the columns of a basis. */
    private void reduce(double[][] basis) {
        double[] image = new double[n];
        for (int k = 0; k < n - 2; k++) {
            double[] u = columns[k].clone();
            Arrays.fill(u, 0, k + 1, 0);
            double norm = Math.copySign(Vectors.norm(u), u[k + 1]);
            if (norm == 0) {
                continue;
            }
            u[k + 1] += norm;
            u = Vectors.unit(u);
            for (int j = k; j < n; j++) {
                Vectors.addMultiple(n, -2 * Vectors.dot(n, u, columns[j]), u, columns[j]);
            }
            for (double[][] matrix : List.of(columns, basis)) {
                Arrays.fill(image, 0);
                for (int j = k + 1; j < n; j++) {
                    Vectors.addMultiple(n, u[j], matrix[j], image);
                }
                for (int j = k + 1; j < n; j++) {
                    Vectors.addMultiple(n, -2 * u[j], image, matrix[j]);
                }
            }
        }
    }

    /** A singular line shows in its response to data without a pattern. */
    private boolean isRegular() {
        Arrays.setAll(transformed, at -> Math.sin(1 + (double) at * at));
        for (int line = 0; line < shifts.length; line++) {
            solveLine(shifts[line], line * n);
        }
        return Arrays.stream(transformed).allMatch(response -> Math.abs(response) * Tolerances.RESONANCE < 1);
    }

    /** Solves all lines of all sets. Allocates nothing. */
    void solve(double[] rows, double[] x) {
        for (Addresses at : sets) {
            for (int line = 0, next = 0; line < shifts.length; line++) {
                int base = at.systemAt()[line];
                for (int row : own) {
                    gathered[next++] = rows[base + at.rowAt()[row]];
                }
                for (int known : earlier) {
                    gathered[next++] = x[base + at.columnAt()[known]];
                    gathered[next++] = shifts[line] * x[base + at.columnAt()[known]];
                }
            }
            forward.apply(gathered, 0, transformed, 0);
            for (int line = 0; line < shifts.length; line++) {
                solveLine(shifts[line], line * n);
            }
            backward.apply(transformed, 0, gathered, 0);
            for (int line = 0; line < shifts.length; line++) {
                for (int j = 0, base = at.systemAt()[line]; j < n; j++) {
                    x[base + at.columnAt()[own[j]]] = gathered[line * n + j];
                }
            }
        }
    }

    /** From the last column on, each rotation gives a column of a triangular matrix, which is used at once. */
    private void solveLine(double shift, int first) {
        System.arraycopy(transformed, first, side, 0, n);
        Vectors.scale(n, shift, columns[n - 1], column);
        column[n - 1] += 1;
        for (int k = n - 1; k > 0; k--) {
            double below = shift * columns[k - 1][k];
            double inverse = 1 / Math.sqrt(column[k] * column[k] + below * below);
            cosines[k] = column[k] * inverse;
            sines[k] = below * inverse;
            side[k] *= inverse;
            rotate(k, shift, columns[k - 1], column, side);
            side[k - 1] -= side[k] * sines[k];
            column[k - 1] += cosines[k];
        }
        double carried = side[0] / column[0];
        for (int k = 1; k < n; k++) {
            transformed[first + k - 1] = sines[k] * side[k] + cosines[k] * carried;
            carried = cosines[k] * side[k] - sines[k] * carried;
        }
        transformed[first + n - 1] = carried;
    }

    private void rotate(int k, double shift, double[] next, double[] current, double[] rest) {
        double cosine = cosines[k];
        double sine = sines[k];
        double unknown = rest[k];
        for (int i = 0; i < k; i++) {
            double own = current[i];
            double other = shift * next[i];
            rest[i] -= unknown * (cosine * own + sine * other);
            current[i] = cosine * other - sine * own;
        }
    }
}
