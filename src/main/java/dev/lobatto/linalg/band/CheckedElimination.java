package dev.lobatto.linalg.band;

import static dev.lobatto.linalg.band.BandKernel.START;

import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A {@link SparseElimination} that counts only if it recovers a trial solution. Elimination has no bound on its growth, so
 * the residual of each row is compared with its terms (Oettli and Prager, 1964), and the error shows a singular matrix.
 */
final class CheckedElimination {
    /** The largest residual of a row, beside the magnitudes of its terms. */
    private static final double MOST_RESIDUAL = Tolerances.FULL_ACCURACY;

    /** A matrix that loses more than this of the trial solution may be singular, which reflections can judge. */
    static final double MOST_ERROR = 1e-7;

    /** The trial solution falls as the square of its column from about this one on, as a rough series would. */
    private static final double LEADING_COLUMNS = 8;

    private final BandShape shape;
    private final LaneBlocks blocks;
    private final int width;
    private final NonzeroPattern pattern;
    private final SparseElimination elimination;
    private final double[] matrix;
    private final double[] units;
    private final double[] trial;
    private final double[] rows;
    private final double[] terms;

    CheckedElimination(BandShape shape, LaneBlocks blocks, NonzeroPattern pattern, int[] order) {
        this.shape = shape;
        this.blocks = blocks;
        this.pattern = pattern;
        width = blocks.width;
        elimination = new SparseElimination(shape, blocks, pattern, order);
        matrix = blocks.allocate(shape.slots());
        rows = blocks.allocate(shape.size());
        terms = new double[width];
        units = new double[shape.size()];
        trial = new double[shape.size()];
        SplittableRandom random = new SplittableRandom(1);
        for (int column = 0; column < trial.length; column++) {
            double fall = 1 + column / LEADING_COLUMNS;
            trial[column] = (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.5, 1) / (fall * fall);
        }
    }

    /**
     * Stores the solve with {@code multiples[0][s] * matrices[0] + multiples[1][s] * matrices[1]} for the systems s of a
     * block, and returns whether it can be trusted. Overwrites the slots, which are those of a {@link Workspace}.
     */
    boolean factor(
            int block,
            BorderedBands[] matrices,
            double[][] multiples,
            ColumnWeights weights,
            SparseRows solve,
            double[] slots) {
        int lanes = blocks.lanes(block);
        for (int column = 0; column < units.length; column++) {
            double weight = weights.of(block * width + lanes - 1, column);
            units[column] = weight > 0 ? weight : 1;
        }
        combine(block, matrices, multiples, shape.size());
        multiplyTrial();
        System.arraycopy(rows, 0, slots, 0, rows.length);
        solve.truncate(0);
        for (int one = 0; one < shape.dense(); one++) {
            for (int other = one + 1; other < shape.dense(); other++) {
                partMirrored(one, other, solve);
            }
        }
        if (!elimination.factor(matrix, units, lanes, solve)) {
            return false;
        }
        blocks.kernel.substitute(solve, solve.entries, slots);
        combine(block, matrices, multiples, shape.dense());
        return recovers(lanes, slots);
    }

    /** Fills so many leading rows of the matrix. */
    private void combine(int block, BorderedBands[] matrices, double[][] multiples, int count) {
        double[] first = matrices[0].entries(block);
        double[] second = matrices[1].entries(block);
        Arrays.fill(matrix, START, START + shape.dense() * shape.size() * width, 0);
        int lanes = blocks.lanes(block);
        for (int k = 0; k < pattern.rowStart[count]; k++) {
            for (int lane = 0, at = pattern.places[k], system = block * width; lane < width; lane++, at++, system++) {
                matrix[at] = lane < lanes ? multiples[0][system] * first[at] + multiples[1][system] * second[at] : 0;
            }
        }
    }

    private void multiplyTrial() {
        Arrays.fill(rows, 0);
        for (int row = 0; row < shape.size(); row++) {
            for (int k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
                double unknown = units[pattern.columns[k]] * trial[pattern.columns[k]];
                for (int lane = 0; lane < width; lane++) {
                    rows[START + row * width + lane] += matrix[pattern.places[k] + lane] * unknown;
                }
            }
        }
    }

    /**
     * Two full rows that differ in signs alone, as like conditions on opposite walls do, become their sum and half their
     * difference. Each of those holds half of the columns.
     */
    private void partMirrored(int one, int other, SparseRows solve) {
        int mirrored = 0;
        for (int lane = 0; lane < width; lane++) {
            mirrored |= areMirrored(one, other, lane) ? 1 << lane : 0;
        }
        for (int turn = 0; turn < 2 && mirrored != 0; turn++) {
            int from = turn == 0 ? other : one;
            int to = turn == 0 ? one : other;
            int at = solve.addEntry(START + from * width);
            for (int lane = 0; lane < width; lane++) {
                double factor = (mirrored >> lane & 1) * (turn == 0 ? 1 : -0.5);
                solve.entries[at + lane] = factor;
                for (int column = 0; column < shape.size(); column++) {
                    matrix[placeOf(to, column) + lane] += factor * matrix[placeOf(from, column) + lane];
                }
            }
            solve.endRow(START + to * width, START + to * width);
        }
    }

    private boolean areMirrored(int one, int other, int lane) {
        boolean differ = false;
        for (int column = 0; column < shape.size(); column++) {
            double first = matrix[placeOf(one, column) + lane];
            double second = matrix[placeOf(other, column) + lane];
            if (Math.abs(first) != Math.abs(second)) {
                return false;
            }
            differ |= first != second;
        }
        return differ;
    }

    private int placeOf(int row, int column) {
        return START + shape.slot(row, column) * width;
    }

    /** Turns the rows into the residuals of the solution in the slots, and judges both. */
    private boolean recovers(int lanes, double[] slots) {
        int first = Workspace.columnsAt(blocks, shape.size());
        for (int row = 0, at = START; row < shape.size(); row++, at += width) {
            Arrays.fill(terms, 0);
            for (int k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
                for (int lane = 0, entry = pattern.places[k], unknown = first + pattern.columns[k] * width;
                        lane < lanes;
                        lane++) {
                    double term = matrix[entry + lane] * slots[unknown + lane];
                    rows[at + lane] -= term;
                    terms[lane] += Math.abs(term);
                }
            }
            for (int lane = 0; lane < lanes; lane++) {
                double error = slots[first + row * width + lane] / units[row] - trial[row];
                if (!(Math.abs(rows[at + lane]) <= MOST_RESIDUAL * terms[lane] && Math.abs(error) <= MOST_ERROR)) {
                    return false;
                }
            }
        }
        return true;
    }
}
