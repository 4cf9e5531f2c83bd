package dev.lobatto.linalg.newton;

import dev.lobatto.linalg.krylov.Vectors;

/**
 * Equations F(x) = 0, as {@link NewtonIteration} sees them. A system keeps its last residual and its last Jacobian J, in
 * whatever form suits it, and says how large a correction is.
 *
 * @param <E> what it throws to abandon the iteration
 */
public interface NonlinearSystem<E extends Exception> {
    /** Evaluates F(x) and keeps it. Returns any norm of it: zero if x is exact, and not finite if F is not. */
    double residual(double[] x) throws E;

    /** Takes the Jacobian at x, the point of the last residual. */
    void linearize(double[] x) throws E;

    /**
     * Solves J d = F for the correction d, which is to be subtracted from x, the point of the last residual. Returns
     * whether d estimates the error of x, which it does not if J is singular.
     */
    boolean solve(double[] x, double[] correction) throws E;

    /** Returns the relative size of a correction to x, which is compared with the tolerance. */
    double size(double[] correction, double[] x) throws E;

    /** Returns a norm that does not depend on x, in which one correction must be shorter than another. */
    default double norm(double[] correction) {
        return Vectors.norm(correction);
    }

    /** Learns that a step along a correction has led to x. It may adjust its scales, and normalise x. */
    default void moved(double[] x, double[] correction) throws E {}
}
