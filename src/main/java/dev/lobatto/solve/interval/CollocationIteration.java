package dev.lobatto.solve.interval;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.BiCgStab;
import dev.lobatto.linalg.krylov.ConjugateGradient;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.KrylovResult;
import dev.lobatto.linalg.krylov.KrylovSolver;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalMethod.Iterative;
import dev.lobatto.solve.interval.IntervalMethod.Krylov;
import java.util.Locale;

/**
 * Runs a preconditioned iteration on collocation equations. Their own residual stalls at rounding times a high power
 * of n, so progress is judged by the preconditioned residual, which is close to the error.
 */
final class CollocationIteration {
    private static final int MOST_STEPS = 1000;
    private static final int RESTART = 150;

    /** The largest entry of the error may exceed the norm by which the iteration stopped by this factor. */
    private static final double NORM_SLACK = 100;

    private CollocationIteration() {}

    static IntervalSolution solve(UnitSystem system, Iterative method) {
        boolean symmetric = method.krylov() == Krylov.CG;
        if (symmetric && !method.weak()) {
            throw UnitSystem.refusal("conjugate gradients need a symmetric matrix, which only the weak form has");
        }
        try (MatrixFreeForm form = method.weak() ? new WeakForm(system, symmetric) : new StrongForm(system)) {
            LinearOperator inverse = form.preconditioner(method.preconditioner());
            double[] b = form.rhs();
            double[] x = new double[b.length];
            double[] work = new double[b.length];
            double[] preconditioned = new double[b.length];
            inverse.apply(b, preconditioned);
            LinearOperator both = (in, out) -> {
                form.apply(in, work);
                inverse.apply(work, out);
            };
            KrylovSolver solver = switch (method.krylov()) {
                case CG -> new ConjugateGradient(b.length);
                case BICGSTAB -> new BiCgStab(b.length);
                case GMRES -> new Gmres(b.length, RESTART);
            };
            KrylovResult result = symmetric
                    ? solver.solve(form, inverse, b, x, method.tolerance(), MOST_STEPS)
                    : solver.solve(both, LinearOperator.identity(), preconditioned, x, method.tolerance(), MOST_STEPS);
            double[] error = new double[b.length];
            both.apply(x, error);
            Vectors.addMultiple(b.length, -1, preconditioned, error);
            double scale = Math.max(Double.MIN_NORMAL, Matrices.largestMagnitude(preconditioned));
            double relative = Matrices.largestMagnitude(error) / scale;
            if (!(relative <= Tolerances.STALLED_CORRECTION
                    || (result.converged() && relative <= NORM_SLACK * method.tolerance()))) {
                throw new SolveFailedException(String.format(
                        Locale.ROOT,
                        "%s did not converge: the relative error is still about %.1e after %d steps; try another"
                                + " iteration or preconditioner, a smaller n, or method \"auto\"",
                        method.krylov(),
                        relative,
                        result.iterations()));
            }
            return new IntervalSolution(form.series(x), result.iterations(), relative);
        }
    }
}
