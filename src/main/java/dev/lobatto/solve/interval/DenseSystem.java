package dev.lobatto.solve.interval;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.SolveFailedException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The square system of a dense method, filled row by row, with n columns for each unknown. */
final class DenseSystem {
    private static final int LARGEST = 4096;

    /** With a larger relative error there is no answer worth giving. */
    static final double WORST_ERROR = 1e-4;

    private final int n;
    private final int size;
    private final double[] matrix;
    private final double[] rhs;
    private int rows;

    DenseSystem(int unknowns, int n) {
        if ((long) unknowns * n > LARGEST) {
            throw UnitSystem.refusal(
                    "this method has a dense matrix and takes at most " + LARGEST + " coefficients, not "
                            + (long) unknowns * n + "; use \"auto\", \"quasi-inverse\" or \"iterative\"");
        }
        this.n = n;
        size = unknowns * n;
        matrix = new double[size * size];
        rhs = new double[size];
    }

    /** Appends the row that starts at {@code entries[at]}. */
    void addRow(double[] entries, int at, double value) {
        System.arraycopy(entries, at, matrix, rows * size, size);
        rhs[rows++] = value;
    }

    /**
     * Solves with one step of refinement. The error is estimated by the response to a rounding of every product in
     * A x: the norm of these matrices grows as a high power of n, so their condition number says little.
     */
    IntervalSolution solve(UnaryOperator<double[]> toChebyshev) {
        DenseLu lu = DenseLu.factor(matrix, size);
        double[] x = rhs.clone();
        lu.solve(x, 0);
        double[] correction = rhs.clone();
        double[] noise = new double[size];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double product = matrix[i * size + j] * x[j];
                correction[i] -= product;
                noise[i] += Math.abs(product);
            }
            noise[i] *= Math.ulp(1.0) * random.nextDouble(-1, 1);
        }
        lu.solve(correction, 0);
        lu.solve(noise, 0);
        ChebyshevRows.add(1, correction, x);
        double error = Matrices.largestMagnitude(noise) / Math.max(Double.MIN_NORMAL, Matrices.largestMagnitude(x));
        if (!(error < WORST_ERROR)) {
            throw new SolveFailedException("the matrix of this method is singular to working precision: either the"
                    + " conditions do not fix one solution, or n is too large for it; try method \"auto\"");
        }
        double[][] series = new double[size / n][];
        Arrays.setAll(series, unknown -> toChebyshev.apply(Arrays.copyOfRange(x, unknown * n, (unknown + 1) * n)));
        return new IntervalSolution(series, 0, error);
    }
}
