package dev.lobatto.linalg.newton;

/**
 * Newton's method: x becomes x - t d, where J d = F(x). Corrections are measured rather than residuals, so the scale of the
 * equations does not matter.
 *
 * <p>With damping, t is halved until the next correction, found with the same Jacobian, is shorter than (1 - t/4) |d|. This
 * is the natural monotonicity test of Deuflhard, <i>Newton Methods for Nonlinear Problems</i> (2004). With chord steps, J
 * is kept while the corrections contract fast. They converge linearly, so the error after one is its size times the
 * contraction.
 *
 * <p>An instance holds the work vectors for one thread, and allocates nothing while it solves.
 */
public final class NewtonIteration {
    /** Why an iteration has ended. */
    public enum Verdict {
        /** The error is within the tolerance. */
        CONVERGED,
        /** The corrections have stopped shrinking at the level of rounding: x is as good as it can be. */
        STALLED,
        /** A residual or a correction is not finite, or a small correction has come from a singular Jacobian. */
        BROKE_DOWN,
        /** Full steps do not contract, or no damped step brings x nearer. */
        DIVERGED,
        /** The limit on steps is reached. */
        UNFINISHED;

        /** Returns whether x is a solution. */
        public boolean isSolved() {
            return this == CONVERGED || this == STALLED;
        }
    }

    /** A correction has stopped shrinking if it is more than this part of the last; near a simple root it is far less. */
    private static final double STALLED_CONTRACTION = 0.5;

    /** A damped step starts this many times as long as the last one, so that full steps return soon. */
    private static final double LENGTHENING = 4;

    private final NewtonOptions options;
    private final boolean damped;
    private final double[] correction;
    private final double[] trial;
    private final double[] next;
    private double residual;
    private double error;
    private int steps;

    /** Plans the iteration for vectors of a length. */
    public NewtonIteration(int length, NewtonOptions options) {
        this.options = options;
        damped = options.shortestStep() < 1;
        correction = new double[length];
        trial = new double[damped ? length : 0];
        next = new double[trial.length];
    }

    /** Returns the number of corrections that the last solve tried. */
    public int steps() {
        return steps;
    }

    /** Returns the size of the last correction, which estimates the error of the last solve. */
    public double error() {
        return error;
    }

    /** Replaces a guess by the last iterate. */
    public <E extends Exception> Verdict solve(NonlinearSystem<E> system, double[] x) throws E {
        boolean chord = options.reuseBelow() > 0;
        boolean renew = !chord;
        double previous = Double.POSITIVE_INFINITY;
        double previousNorm = Double.POSITIVE_INFINITY;
        double length = 1;
        steps = 0;
        while (steps < options.mostSteps()) {
            if (steps == 0 || !damped) {
                residual = system.residual(x);
            }
            if (residual == 0 || !Double.isFinite(residual)) {
                error = residual;
                return residual == 0 ? Verdict.CONVERGED : Verdict.BROKE_DOWN;
            }
            steps++;
            if (renew) {
                system.linearize(x);
            }
            boolean regular = system.solve(x, correction);
            error = system.size(correction, x);
            if (!renew && !(error < previous) && previous > options.noise()) {
                // An old Jacobian has led astray: this step is not taken.
                renew = true;
                continue;
            } else if (Double.isNaN(error) || (!regular && error <= options.noise())) {
                return Verdict.BROKE_DOWN;
            }
            boolean first = Double.isInfinite(previous);
            double contraction = first ? 1 : Math.min(1, error / previous);
            if (regular && error * (chord ? contraction : 1) <= options.tolerance()) {
                return finish(system, x, correction, Verdict.CONVERGED);
            } else if (damped) {
                length = search(system, x, Math.min(1, LENGTHENING * length));
                if (length == 0) {
                    return error <= options.noise() ? Verdict.STALLED : Verdict.DIVERGED;
                }
                System.arraycopy(trial, 0, x, 0, x.length);
                system.moved(x, correction);
                error = system.size(next, x);
                if (regular && length == 1 && error <= options.tolerance()) {
                    return finish(system, x, next, Verdict.CONVERGED);
                }
                continue;
            } else if (error >= previous && previous <= options.noise()) {
                // What follows a correction at the level of rounding is noise, which a singular Jacobian may make
                // large.
                error = previous;
                return Verdict.STALLED;
            } else if (!first && error <= options.noise() && contraction > STALLED_CONTRACTION) {
                return finish(system, x, correction, Verdict.STALLED);
            } else if (Double.isFinite(options.divergesAbove())) {
                double norm = system.norm(correction);
                if (!(norm < options.divergesAbove() * previousNorm)) {
                    return Verdict.DIVERGED;
                }
                previousNorm = norm;
            }
            step(system, x, correction);
            renew = !chord || (!first && contraction > options.reuseBelow());
            previous = error;
        }
        return Verdict.UNFINISHED;
    }

    /** Returns the first length, halving, that passes the monotonicity test, and leaves its point in the trial; else 0. */
    private <E extends Exception> double search(NonlinearSystem<E> system, double[] x, double longest) throws E {
        double norm = system.norm(correction);
        for (double length = longest; ; length /= 2) {
            subtract(x, length, correction, trial);
            residual = system.residual(trial);
            if (Double.isFinite(residual)) {
                system.solve(trial, next);
                if (system.norm(next) <= (1 - length / 4) * norm) {
                    return length;
                }
            }
            if (error <= options.noise() || length < options.shortestStep()) {
                return 0;
            }
        }
    }

    private static <E extends Exception> Verdict finish(
            NonlinearSystem<E> system, double[] x, double[] last, Verdict verdict) throws E {
        step(system, x, last);
        return verdict;
    }

    private static <E extends Exception> void step(NonlinearSystem<E> system, double[] x, double[] by) throws E {
        subtract(x, 1, by, x);
        system.moved(x, by);
    }

    private static void subtract(double[] from, double length, double[] by, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] - length * by[i];
        }
    }
}
