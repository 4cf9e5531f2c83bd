package dev.lobatto.solve.box;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.simd.Lanes;
import dev.lobatto.tensor.Workload;
import java.util.Arrays;

/**
 * Replaces series f by {@code S (A - tau C)^-1 T f}, in O(n), with a different tau in each vector lane.
 *
 * <p>Stored factors would take four times the memory of the field, and fetching them would cost as much as making them.
 * So one kernel assembles a row, applies T and eliminates, without pivoting, and a second substitutes back and applies
 * S. Both are generated for the band of the pencil. Rows of zeros around the arrays stand for what lies beyond the matrix.
 */
final class ShiftedSweep {
    /** Where the first row of {@link #series} starts. */
    static final int START = Lanes.ALIGNED_START;

    /** The series, as [term][line]. */
    final double[] series;

    /** The tau of each line. */
    final double[] shifts;

    private final int lines;
    private final int rows;
    private final int parts;
    private final int lower;
    private final int upper;
    private final int testTerms;
    private final int trialTerms;
    private final int margin;
    /** For each row, the right side and then the entries of U, all divided by the pivot. */
    private final double[] factors;

    private final double[] unknowns;
    private final Step elimination;
    private final Step substitution;

    /** A kernel with its operands, and the uniforms of every row. The last uniform is the same for all. */
    private record Step(Kernel kernel, double[][] arrays, int[] offsets, double[] uniforms, double[] table) {
        void run(int row, int lines) {
            System.arraycopy(table, row * uniforms.length, uniforms, 0, uniforms.length - 1);
            kernel.run(arrays, offsets, uniforms, lines);
        }
    }

    ShiftedSweep(AxisPencil pencil, int lines, Workload workload) {
        this.lines = lines;
        rows = pencil.unknowns();
        parts = pencil.parts();
        lower = pencil.lower();
        testTerms = pencil.test().upper() / parts + 1;
        trialTerms = (pencil.trial().rows() - rows) / parts + 1;
        upper = Math.max(pencil.upper(), trialTerms - 1);
        margin = parts * Math.max(lower, trialTerms - 1);
        shifts = new double[lines];
        series = new double[START + (rows + parts * Math.max(testTerms, trialTerms)) * lines];
        factors = new double[START + Math.multiplyExact((margin + rows) * (upper + 1), lines)];
        unknowns = new double[START + (margin + rows + parts * upper) * lines];
        Backend backend = workload.backend((double) rows * lines);
        elimination = planElimination(pencil, backend);
        substitution = planSubstitution(pencil, backend);
    }

    /** Solves for {@code scale} times the series. */
    void solve(double scale) {
        elimination.uniforms[elimination.uniforms.length - 1] = scale;
        for (int row = 0; row < rows; row++) {
            int slot = 1;
            for (int term = 0; term < testTerms; term++) {
                elimination.offsets[slot++] = START + (row + term * parts) * lines;
            }
            for (int above = lower; above >= 0; above--) {
                for (int entry = 0; entry <= upper; entry++) {
                    elimination.offsets[slot++] = factor(row - above * parts, entry);
                }
            }
            elimination.run(row, lines);
        }
        int lag = (trialTerms - 1) * parts;
        for (int row = rows - 1; row >= -lag; row--) {
            for (int entry = 0; entry <= upper; entry++) {
                substitution.offsets[entry] = factor(row, entry);
                substitution.offsets[upper + 1 + entry] = START + (margin + row + entry * parts) * lines;
            }
            substitution.offsets[2 * upper + 2] = START + (row + lag) * lines;
            substitution.run(row + lag, lines);
        }
    }

    private int factor(int row, int entry) {
        return START + ((margin + row) * (upper + 1) + entry) * lines;
    }

    /** Slots: tau, the terms of the series, then the factors of the rows above and of this one. */
    private Step planElimination(AxisPencil pencil, Backend backend) {
        int diagonals = lower + upper + 1;
        int count = 2 * diagonals + testTerms + 1;
        KernelBuilder kernel = new KernelBuilder(1);
        int tau = kernel.load(0);
        int[] row = new int[diagonals];
        Arrays.setAll(row, d -> kernel.fma(tau, kernel.uniform(diagonals + d), kernel.uniform(d)));
        int side = kernel.multiply(kernel.uniform(2 * diagonals), kernel.load(1));
        for (int term = 1; term < testTerms; term++) {
            side = kernel.fma(kernel.uniform(2 * diagonals + term), kernel.load(1 + term), side);
        }
        side = kernel.multiply(side, kernel.uniform(count - 1));
        int slot = 1 + testTerms;
        for (int d = 0; d < lower; d++, slot += upper + 1) {
            int multiplier = kernel.negate(row[d]);
            side = kernel.fma(multiplier, kernel.load(slot), side);
            for (int entry = 1; entry <= upper; entry++) {
                row[d + entry] = kernel.fma(multiplier, kernel.load(slot + entry), row[d + entry]);
            }
        }
        int inverse = kernel.divide(kernel.constant(1), row[lower]);
        for (int entry = 0; entry <= upper; entry++) {
            kernel.store(slot + entry, kernel.multiply(inverse, entry == 0 ? side : row[lower + entry]));
        }
        double[][] arrays = new double[slot + upper + 1][];
        Arrays.setAll(arrays, s -> s == 0 ? shifts : s <= testTerms ? series : factors);
        double[] table = new double[rows * count];
        for (int i = 0; i < rows; i++) {
            for (int d = 0; d < diagonals; d++) {
                table[i * count + d] = pencil.stiffness().at(i, i + (d - lower) * parts);
                table[i * count + diagonals + d] = -pencil.mass().at(i, i + (d - lower) * parts);
            }
            for (int term = 0; term < testTerms; term++) {
                table[i * count + 2 * diagonals + term] = pencil.test().at(i, i + term * parts);
            }
        }
        return new Step(kernel.build(backend), arrays, new int[arrays.length], new double[count], table);
    }

    /** Slots: the factors of this row, the unknowns from this row on, and the term of the series that they complete. */
    private Step planSubstitution(AxisPencil pencil, Backend backend) {
        KernelBuilder kernel = new KernelBuilder(1);
        int unknown = kernel.load(0);
        for (int entry = upper; entry >= 1; entry--) {
            unknown = kernel.fma(kernel.negate(kernel.load(entry)), kernel.load(upper + 1 + entry), unknown);
        }
        kernel.store(upper + 1, unknown);
        int term = kernel.multiply(kernel.uniform(0), unknown);
        for (int later = 1; later < trialTerms; later++) {
            term = kernel.fma(kernel.uniform(later), kernel.load(upper + 1 + later), term);
        }
        kernel.store(2 * upper + 2, term);
        double[][] arrays = new double[2 * upper + 3][];
        Arrays.setAll(arrays, s -> s <= upper ? factors : s < 2 * upper + 2 ? unknowns : series);
        int count = trialTerms + 1;
        double[] table = new double[pencil.trial().rows() * count];
        for (int i = 0; i < pencil.trial().rows(); i++) {
            for (int later = 0; later < trialTerms; later++) {
                table[i * count + later] = pencil.trial().at(i, i + (later + 1 - trialTerms) * parts);
            }
        }
        return new Step(kernel.build(backend), arrays, new int[arrays.length], new double[count], table);
    }
}
