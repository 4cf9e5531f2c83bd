package dev.lobatto.linalg.newton;

import dev.lobatto.numerics.Tolerances;

/**
 * How a {@link NewtonIteration} runs. The contraction is the ratio of a correction to the one before.
 *
 * @param tolerance the size of a correction at which it has converged
 * @param mostSteps the most corrections that it tries
 * @param noise the size below which a correction that has stopped shrinking is taken for rounding
 * @param shortestStep the part of a correction below which damping gives up; 1 for no damping
 * @param reuseBelow the contraction below which full steps keep their Jacobian; 0 to renew it at every step
 * @param divergesAbove the contraction at which full steps are given up
 */
public record NewtonOptions(
        double tolerance, int mostSteps, double noise, double shortestStep, double reuseBelow, double divergesAbove) {
    /** Returns the options of the plain method: full steps, each with a new Jacobian. */
    public static NewtonOptions of(double tolerance, int mostSteps) {
        return new NewtonOptions(tolerance, mostSteps, Tolerances.STALLED_CORRECTION, 1, 0, Double.POSITIVE_INFINITY);
    }

    /** Returns these options for a system whose rounding errors reach another level. */
    public NewtonOptions withNoise(double level) {
        return new NewtonOptions(tolerance, mostSteps, level, shortestStep, reuseBelow, divergesAbove);
    }

    /** Returns these options with steps that are halved at need, down to a part of the correction. */
    public NewtonOptions damped(double shortest) {
        return new NewtonOptions(tolerance, mostSteps, noise, shortest, 0, Double.POSITIVE_INFINITY);
    }

    /** Returns these options with chord steps, which start from the Jacobian that the system already has. */
    public NewtonOptions reusingJacobianBelow(double contraction) {
        return new NewtonOptions(tolerance, mostSteps, noise, 1, contraction, divergesAbove);
    }

    /** Returns these options with full steps that must contract faster than a rate. */
    public NewtonOptions divergingAbove(double contraction) {
        return new NewtonOptions(tolerance, mostSteps, noise, 1, reuseBelow, contraction);
    }
}
