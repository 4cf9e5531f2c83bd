package dev.lobatto.eigen;

import dev.lobatto.structure.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sets of rows and columns that some matrices do not tie together, such as even and odd modes, or sines and cosines. Like
 * conditions on opposite walls tie all modes, so each such pair gives way to half its sum and half its difference.
 */
final class Decoupling {
    /** An entry below this part of both its row and its column, within one equation and one unknown, is their rounding. */
    private static final double UNCOUPLED = 1e-14;

    /** The rows of each matrix, with the pairs of conditions replaced. */
    final SparseRow[][] matrices;

    /** The rows of each set, and its columns. */
    final int[][] rows;

    final int[][] columns;

    /** For each column its set, and its position there. */
    final int[] setOf;

    final int[] positionOf;

    /** Whether each set has as many rows as columns. If not, every combination of the matrices is singular. */
    final boolean square;

    /** Takes the equation of each row, whether the row is a condition, and the unknown of each column. */
    Decoupling(List<SparseRow[]> given, int[] equations, boolean[] conditions, int[] unknowns) {
        int n = unknowns.length;
        matrices = given.stream().map(SparseRow[]::clone).toArray(SparseRow[][]::new);
        boolean[] open = conditions.clone();
        for (int row = 0; row < n; row++) {
            for (int other = row + 1; open[row] && other < n; other++) {
                if (open[other] && mirror(row, other)) {
                    fold(row, other);
                    open[row] = false;
                    open[other] = false;
                }
            }
        }
        Partition tied = new Partition(2 * n);
        for (SparseRow[] matrix : matrices) {
            tie(matrix, equations, unknowns, tied);
        }
        columns = ModeGroups.of(n, IntStream.range(0, n).map(tied::find).toArray())
                .entries();
        rows = ModeGroups.of(n, IntStream.range(n, 2 * n).map(tied::find).toArray())
                .entries();
        setOf = new int[n];
        positionOf = new int[n];
        for (int set = 0; set < columns.length; set++) {
            for (int i = 0; i < columns[set].length; i++) {
                setOf[columns[set][i]] = set;
                positionOf[columns[set][i]] = i;
            }
        }
        square = rows.length == columns.length
                && IntStream.range(0, rows.length)
                        .allMatch(set -> rows[set].length == columns[set].length
                                && tied.find(n + rows[set][0]) == tied.find(columns[set][0]));
    }

    /** Returns whether two rows differ only in the signs of their entries. */
    private boolean mirror(int row, int other) {
        for (SparseRow[] matrix : matrices) {
            SparseRow first = matrix[row];
            SparseRow second = matrix[other];
            if (!Arrays.equals(first.columns, 0, first.count, second.columns, 0, second.count)) {
                return false;
            }
            for (int entry = 0; entry < first.count; entry++) {
                if (!agree(first, second, entry, 1) && !agree(first, second, entry, -1)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean agree(SparseRow first, SparseRow second, int entry, int sign) {
        return Math.abs(first.re[entry] - sign * second.re[entry]) + Math.abs(first.im[entry] - sign * second.im[entry])
                <= UNCOUPLED * first.magnitude(entry);
    }

    private void fold(int row, int other) {
        for (SparseRow[] matrix : matrices) {
            SparseRow first = matrix[row];
            SparseRow second = matrix[other];
            matrix[row] = new SparseRow();
            matrix[other] = new SparseRow();
            for (int entry = 0; entry < first.count; entry++) {
                matrix[agree(first, second, entry, 1) ? row : other].append(
                        first.columns[entry], first.re[entry], first.im[entry]);
            }
        }
    }

    /** The rows of one equation follow each other. */
    private static void tie(SparseRow[] matrix, int[] equations, int[] unknowns, Partition tied) {
        int n = unknowns.length;
        double[] ofColumn = new double[n];
        double[] ofUnknown = new double[unknowns[n - 1] + 1];
        for (int first = 0, end = 0; first < n; first = end) {
            Arrays.fill(ofColumn, 0);
            for (; end < n && equations[end] == equations[first]; end++) {
                for (int entry = 0; entry < matrix[end].count; entry++) {
                    int column = matrix[end].columns[entry];
                    ofColumn[column] = Math.max(ofColumn[column], matrix[end].magnitude(entry));
                }
            }
            for (int row = first; row < end; row++) {
                tieRow(matrix[row], n + row, unknowns, ofColumn, ofUnknown, tied);
            }
        }
    }

    private static void tieRow(
            SparseRow row, int node, int[] unknowns, double[] ofColumn, double[] ofUnknown, Partition tied) {
        Arrays.fill(ofUnknown, 0);
        for (int entry = 0; entry < row.count; entry++) {
            int unknown = unknowns[row.columns[entry]];
            ofUnknown[unknown] = Math.max(ofUnknown[unknown], row.magnitude(entry));
        }
        for (int entry = 0; entry < row.count; entry++) {
            int column = row.columns[entry];
            if (!(row.magnitude(entry) < UNCOUPLED * Math.min(ofColumn[column], ofUnknown[unknowns[column]]))) {
                tied.join(column, node);
            }
        }
    }
}
