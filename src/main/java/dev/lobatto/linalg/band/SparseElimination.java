package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The factorization P A Q = L U of one block of systems, written out as the {@link SparseRows} of a solve.
 *
 * <p>The rows are taken in a given order, from the last of the band up to the full ones, and each pivots on its largest
 * entry. That is partial pivoting on the transpose, whose full columns come last and cause no fill. Only nonzeros are kept,
 * so even and odd degrees stay apart wherever the band does not tie them. Whenever the rows so far determine all of their
 * columns, those are solved for, so a field that only drives others causes no fill either.
 *
 * <p>Lanes share their pivots. Those that need others, as a mean mode does, get rows of their own, with zeros in all other
 * lanes.
 */
final class SparseElimination {
    /** A pivot is at least this part of the largest entry of its row, in every lane that it serves. */
    private static final double LEAST_PIVOT = 0.1;

    private final BandShape shape;
    private final LaneBlocks blocks;
    private final NonzeroPattern pattern;
    private final int[] order;
    private final int size;
    private final int width;

    /** The step in which each column was the pivot, or -1, and the reverse. */
    private final int[] stepOf;

    private final int[] pivots;
    private final double[] inverses;

    /** For each step, the columns beside its pivot, and their entries over minus the pivot. */
    private final int[] upperStart;

    private int[] upperColumns = {};
    private double[] upperEntries = {};

    // The row in hand: its entries by column, the steps that it has yet to subtract, and its columns that are no
    // pivots.
    private final double[] row;
    private final BitSet pending;
    private final int[] candidates;
    private int candidateCount;

    /** The last step whose row held each column, or -1. */
    private final int[] lastSeen;

    /** The number of columns that have been met and are no pivots yet. */
    private int open;

    /** For each lane, 1 if it is being eliminated and otherwise 0. */
    private final double[] active;

    private final double[] largest;

    SparseElimination(BandShape shape, LaneBlocks blocks, NonzeroPattern pattern, int[] order) {
        this.shape = shape;
        this.blocks = blocks;
        this.pattern = pattern;
        this.order = order;
        size = shape.size();
        width = blocks.width;
        stepOf = new int[size];
        pivots = new int[size];
        inverses = new double[size * width];
        upperStart = new int[size + 1];
        row = new double[size * width];
        pending = new BitSet(size);
        candidates = new int[size];
        lastSeen = new int[size];
        active = new double[width];
        largest = new double[width];
    }

    /**
     * Appends the solve of the first lanes of a block, from the rows of a {@link Workspace} to its columns.
     *
     * @param matrix laid out as a block of {@link BorderedBands} is
     * @param units the size that is expected of the unknown in each column
     * @return whether it found pivots for all lanes, with fewer entries than reflections would have
     */
    boolean factor(double[] matrix, double[] units, int lanes, SparseRows solve) {
        int all = (1 << lanes) - 1;
        int left = all;
        int chosen = all;
        for (int attempt = 0; attempt < 2 * lanes && chosen != 0; attempt++) {
            int rows = solve.rows();
            int served = eliminate(matrix, units, chosen, left != all, solve);
            if (served == chosen) {
                left &= ~served;
                chosen = left;
            } else {
                solve.truncate(rows);
                chosen = served;
            }
        }
        return left == 0;
    }

    /** Returns the set of lanes if it has eliminated them all, and otherwise those of them that are worth trying together. */
    private int eliminate(double[] matrix, double[] units, int lanes, boolean adding, SparseRows solve) {
        for (int lane = 0; lane < width; lane++) {
            active[lane] = lanes >> lane & 1;
        }
        Arrays.fill(stepOf, -1);
        Arrays.fill(lastSeen, -1);
        open = 0;
        for (int step = 0, solved = 0; step < size; step++) {
            load(matrix, step, solved, solve);
            subtractEarlier(step, solved, solve);
            solve.endRow(rowAt(step), rowAt(step));
            int served = choosePivot(step, units);
            if (served != lanes || solve.count > QrBlock.slots(shape)) {
                return served == lanes ? 0 : served;
            }
            keepUpper(step);
            if (--open == 0) {
                substituteBack(solved, step, adding, solve);
                solved = step + 1;
            }
        }
        return lanes;
    }

    private int rowAt(int step) {
        return START + order[step] * width;
    }

    private int columnAt(int column) {
        return Workspace.columnsAt(blocks, size) + column * width;
    }

    /** Takes a row in hand. Its terms in the columns that are solved for go to the right side. */
    private void load(double[] matrix, int step, int solved, SparseRows solve) {
        candidateCount = 0;
        for (int k = pattern.rowStart[order[step]]; k < pattern.rowStart[order[step] + 1]; k++) {
            int column = pattern.columns[k];
            int from = pattern.places[k];
            if (isZero(matrix, from)) {
                continue;
            }
            boolean known = stepOf[column] >= 0 && stepOf[column] < solved;
            int to = known ? solve.addEntry(columnAt(column)) : meet(column, step);
            double[] target = known ? solve.entries : row;
            for (int lane = 0; lane < width; lane++) {
                target[to + lane] = (known ? -active[lane] : active[lane]) * matrix[from + lane];
            }
        }
    }

    private boolean isZero(double[] entries, int at) {
        for (int lane = 0; lane < width; lane++) {
            if (!(Math.abs(active[lane] * entries[at + lane]) < BandKernel.NEGLIGIBLE)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the place of a column in the row in hand, where it is zero if it is new. */
    private int meet(int column, int step) {
        if (lastSeen[column] != step) {
            open += lastSeen[column] < 0 ? 1 : 0;
            lastSeen[column] = step;
            Arrays.fill(row, column * width, (column + 1) * width, 0);
            if (stepOf[column] >= 0) {
                pending.set(stepOf[column]);
            } else {
                candidates[candidateCount++] = column;
            }
        }
        return column * width;
    }

    private void subtractEarlier(int step, int solved, SparseRows solve) {
        for (int earlier = pending.nextSetBit(solved); earlier >= 0; earlier = pending.nextSetBit(earlier + 1)) {
            int from = pivots[earlier] * width;
            if (isZero(row, from)) {
                continue;
            }
            int at = solve.addEntry(rowAt(earlier));
            for (int lane = 0; lane < width; lane++) {
                solve.entries[at + lane] = -row[from + lane] * inverses[earlier * width + lane];
            }
            for (int k = upperStart[earlier]; k < upperStart[earlier + 1]; k++) {
                int to = meet(upperColumns[k], step);
                for (int lane = 0; lane < width; lane++) {
                    row[to + lane] += row[from + lane] * upperEntries[k * width + lane];
                }
            }
        }
        pending.clear();
    }

    /** Takes the column that serves the most lanes, and of those the one that is largest in its worst. Returns its lanes. */
    private int choosePivot(int step, double[] units) {
        Arrays.fill(largest, BandKernel.NEGLIGIBLE);
        for (int k = 0; k < candidateCount; k++) {
            for (int lane = 0, column = candidates[k]; lane < width; lane++) {
                double entry = Math.abs(row[column * width + lane]) * units[column];
                largest[lane] = entry > largest[lane] ? entry : largest[lane];
            }
        }
        int served = 0;
        double best = 0;
        for (int k = 0; k < candidateCount; k++) {
            int column = candidates[k];
            int lanes = 0;
            double worst = 1;
            for (int lane = 0; lane < width; lane++) {
                double share = Math.abs(row[column * width + lane]) * units[column] / largest[lane];
                if (share >= LEAST_PIVOT) {
                    lanes |= 1 << lane;
                    worst = share < worst ? share : worst;
                }
            }
            if (lanes != 0 && Integer.bitCount(lanes) + worst > best) {
                best = Integer.bitCount(lanes) + worst;
                served = lanes;
                pivots[step] = column;
            }
        }
        return served;
    }

    private void keepUpper(int step) {
        int pivot = pivots[step];
        stepOf[pivot] = step;
        for (int lane = 0; lane < width; lane++) {
            inverses[step * width + lane] = active[lane] == 0 ? 0 : 1 / row[pivot * width + lane];
        }
        int next = upperStart[step];
        if (next + candidateCount > upperColumns.length) {
            upperColumns = Arrays.copyOf(upperColumns, 2 * (next + size));
            upperEntries = Arrays.copyOf(upperEntries, upperColumns.length * width);
        }
        for (int k = 0; k < candidateCount; k++) {
            int from = candidates[k] * width;
            if (candidates[k] != pivot && !isZero(row, from)) {
                for (int lane = 0; lane < width; lane++) {
                    upperEntries[next * width + lane] = -row[from + lane] * inverses[step * width + lane];
                }
                upperColumns[next++] = candidates[k];
            }
        }
        upperStart[step + 1] = next;
    }

    /** Solves for the pivots of a range of steps. They are added to what other lanes have left there, or else to zero. */
    private void substituteBack(int first, int last, boolean adding, SparseRows solve) {
        for (int step = last; step >= first; step--) {
            int at = solve.addEntry(rowAt(step));
            System.arraycopy(inverses, step * width, solve.entries, at, width);
            for (int k = upperStart[step]; k < upperStart[step + 1]; k++) {
                at = solve.addEntry(columnAt(upperColumns[k]));
                System.arraycopy(upperEntries, k * width, solve.entries, at, width);
            }
            solve.endRow(columnAt(adding ? pivots[step] : size), columnAt(pivots[step]));
        }
    }
}
