package dev.lobatto.solve.interval;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The square system of a dense method, filled row by row, with n columns for each unknown. */
final class DenseSystem {
    /** Forming the matrix costs about as much as three more factorisations. */
    private static final int LARGEST = DenseWork.FACTORS.largestAffordable(4);

    /** With a larger relative error there is no answer worth giving. */
    private static final double WORST_ERROR = 1e-4;

    private final UnitSystem system;
    private final int size;
    private final double[] matrix;
    private final double[] rhs;
    private int rows;

    DenseSystem(UnitSystem system) {
        long order = (long) system.unknowns * system.n;
        if (order > LARGEST) {
            throw UnitSystem.refusal("this method has a dense matrix and takes at most " + LARGEST
                    + " coefficients, not " + order + "; use \"auto\", \"quasi-inverse\" or \"iterative\"");
        }
        this.system = system;
        size = (int) order;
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
            noise[i] *= Tolerances.EPSILON * random.nextDouble(-1, 1);
        }
        lu.solve(correction, 0);
        lu.solve(noise, 0);
        Vectors.addMultiple(size, 1, correction, x);
        double error = Matrices.largestMagnitude(noise) / Math.max(Double.MIN_NORMAL, Matrices.largestMagnitude(x));
        if (!(error < WORST_ERROR)) {
            throw new SolveFailedException("the matrix of this method is singular to working precision: either the"
                    + " conditions do not fix one solution, or n is too large for it; try method \"auto\"");
        }
        return new IntervalSolution(system.split(x, toChebyshev), 0, error);
    }
}
