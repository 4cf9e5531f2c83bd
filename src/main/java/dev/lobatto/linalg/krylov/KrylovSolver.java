package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;

/**
 * An iteration for A x = b, run in cycles. Each cycle computes a correction from the true residual, so the drift of a
 * recurrence cannot pass for convergence, and a cycle that makes things worse is discarded. Not thread-safe.
 */
public abstract sealed class KrylovSolver permits Gmres, ConjugateGradient, BiCgStab {
    /** A cycle that used all its steps must shrink the residual by this factor, or the iteration has stagnated. */
    private static final double LEAST_PROGRESS = 0.99;

    /** A cycle that believed it had converged must shrink it by this factor, or rounding has been reached. */
    private static final double LEAST_REFINEMENT = 0.5;

    final int size;
    private final double[] residual;
    private final double[] correction;

    /** The residual of the last cycle, as its recurrence has it. */
    double estimate;

    KrylovSolver(int size) {
        this.size = size;
        residual = new double[size];
        correction = new double[size];
    }

    /**
     * Improves the guess in {@code x} until |b - A x| is at most {@code relativeTolerance} |b|, the iterations run out
     * or the residual stops falling. The preconditioner approximates the inverse of A and must be linear.
     */
    public final KrylovResult solve(
            LinearOperator a,
            LinearOperator rightPreconditioner,
            double[] b,
            double[] x,
            double relativeTolerance,
            int maxIterations) {
        double scale = Vectors.norm(size, b);
        if (scale == 0) {
            Arrays.fill(x, 0, size, 0);
            return new KrylovResult(true, 0, 0);
        }
        double target = relativeTolerance * scale;
        double norm = residualNorm(a, b, x);
        int iterations = 0;
        boolean progressing = Double.isFinite(norm);
        while (progressing && norm > target && iterations < maxIterations) {
            Vectors.scale(size, 1 / norm, residual, residual);
            Arrays.fill(correction, 0);
            double goal = Math.max(target / norm, Tolerances.EPSILON);
            iterations += cycle(a, rightPreconditioner, residual, correction, goal, maxIterations - iterations);
            for (int i = 0; i < size; i++) {
                correction[i] = x[i] + norm * correction[i];
            }
            double next = residualNorm(a, b, correction);
            progressing = next < norm * (estimate <= goal ? LEAST_REFINEMENT : LEAST_PROGRESS);
            if (next < norm) {
                System.arraycopy(correction, 0, x, 0, size);
                norm = next;
            }
        }
        return new KrylovResult(norm / scale <= relativeTolerance, iterations, norm / scale);
    }

    /**
     * Solves A z = r approximately, from z = 0, for a unit vector r that it may overwrite. Sets {@link #estimate} and
     * returns the number of steps, from 1 to {@code maxSteps}.
     */
    abstract int cycle(
            LinearOperator a, LinearOperator preconditioner, double[] r, double[] z, double goal, int maxSteps);

    private double residualNorm(LinearOperator a, double[] b, double[] x) {
        a.apply(x, residual);
        for (int i = 0; i < size; i++) {
            residual[i] = b[i] - residual[i];
        }
        return Vectors.norm(size, residual);
    }
}
