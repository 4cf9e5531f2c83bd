package dev.lobatto.linalg.newton;

import java.util.Arrays;

/**
 * Newton's method: x becomes x - t d, where J d = F(x). Corrections are measured rather than residuals, so the scale of the
 * equations does not matter.
 *
 * <p>With damping, t is halved until the next correction, found with the same Jacobian, is shorter than (1 - t/4) |d|. This
 * is the natural monotonicity test of Deuflhard, <i>Newton Methods for Nonlinear Problems</i> (2004). With chord steps, J
 * is kept while the corrections contract fast. They converge linearly, so the error after one is its size times the
 * contraction.
 *
 * <p>Several systems may share the vectors, one in each lane. They are evaluated together, but each has its own damping and its
 * own verdict, and takes the steps that it would take alone.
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
    private final boolean chord;
    private final Lane[] lanes;
    private final double[] correction;
    private final double[] trial;
    private final double[] next;
    private final OneLane<?> alone = new OneLane<>();

    /** Plans the iteration of one system, for vectors of a length. */
    public NewtonIteration(int length, NewtonOptions options) {
        this(length, 0, 1, options);
    }

    /** Plans the iteration of several systems, for vectors of a length that lie as [entry][lane] from a first index. */
    public NewtonIteration(int length, int first, int laneCount, NewtonOptions options) {
        this.options = options;
        damped = options.shortestStep() < 1;
        chord = options.reuseBelow() > 0;
        if (chord && laneCount > 1) {
            throw new IllegalArgumentException("lanes renew their Jacobians together, so they take no chord steps");
        }
        lanes = new Lane[laneCount];
        Arrays.setAll(lanes, lane -> new Lane(lane, first + lane));
        correction = new double[length];
        trial = new double[damped ? length : 0];
        next = new double[trial.length];
    }

    /** Returns the number of corrections that the last solve of one system tried. */
    public int steps() {
        return steps(0);
    }

    /** Returns the number of corrections that a lane tried in the last solve. */
    public int steps(int lane) {
        return lanes[lane].steps;
    }

    /** Returns the size of the last correction, which estimates the error of the last solve of one system. */
    public double error() {
        return error(0);
    }

    /** Returns the size of the last correction of a lane. */
    public double error(int lane) {
        return lanes[lane].error;
    }

    /** Returns why the last iteration of a lane ended. */
    public Verdict verdict(int lane) {
        return lanes[lane].verdict;
    }

    /** Replaces a guess by the last iterate. */
    public <E extends Exception> Verdict solve(NonlinearSystem<E> system, double[] x) throws E {
        // The view keeps nothing that depends on the type of the exception.
        @SuppressWarnings("unchecked")
        OneLane<E> view = (OneLane<E>) alone;
        solveLanes(view.of(system), x);
        return verdict(0);
    }

    /** Replaces the guess of each lane by its last iterate. */
    public <E extends Exception> void solveLanes(LaneSystems<E> systems, double[] x) throws E {
        for (Lane lane : lanes) {
            lane.begin();
        }
        for (int round = 0; round < options.mostSteps(); round++) {
            boolean evaluated = round == 0 || !damped;
            if (evaluated) {
                systems.evaluate(x);
            }
            boolean open = false;
            for (Lane lane : lanes) {
                open |= lane.isOpen() && lane.needsStep(evaluated ? systems.residual(lane.index) : lane.residual);
            }
            if (!open) {
                return;
            }
            if (lanes[0].renew) {
                systems.linearize(x);
            }
            systems.solve(x, correction);
            open = false;
            for (Lane lane : lanes) {
                if (lane.isOpen()) {
                    lane.judge(systems, x);
                    open |= lane.isOpen();
                }
            }
            if (!open) {
                return;
            } else if (damped) {
                search(systems, x);
            }
        }
    }

    /** Halves the step of each lane until it passes the monotonicity test. A lane that has passed keeps its point in the trial. */
    private <E extends Exception> void search(LaneSystems<E> systems, double[] x) throws E {
        for (boolean searching = true; searching; ) {
            for (Lane lane : lanes) {
                if (lane.searching) {
                    lane.subtract(x, lane.length, correction, trial);
                }
            }
            systems.evaluate(trial);
            boolean finite = false;
            for (Lane lane : lanes) {
                if (lane.searching) {
                    lane.residual = systems.residual(lane.index);
                    finite |= Double.isFinite(lane.residual);
                }
            }
            if (finite) {
                systems.solve(trial, next);
            }
            searching = false;
            for (Lane lane : lanes) {
                if (lane.searching) {
                    lane.judgeTrial(systems, x);
                    searching |= lane.searching;
                }
            }
        }
    }

    /** The progress of one system. */
    private final class Lane {
        final int index;
        final int first;
        Verdict verdict = Verdict.UNFINISHED;
        int steps;
        double residual;
        double error;
        double previous;

        /** The norm that the next correction is compared with. */
        double norm;

        double length;
        boolean renew;
        boolean regular;
        boolean searching;

        Lane(int index, int first) {
            this.index = index;
            this.first = first;
        }

        void begin() {
            verdict = Verdict.UNFINISHED;
            steps = 0;
            previous = Double.POSITIVE_INFINITY;
            norm = Double.POSITIVE_INFINITY;
            length = 1;
            renew = !chord;
            searching = false;
        }

        boolean isOpen() {
            return verdict == Verdict.UNFINISHED;
        }

        /** Counts a step, unless the residual already decides. */
        boolean needsStep(double at) {
            residual = at;
            if (residual == 0 || !Double.isFinite(residual)) {
                error = residual;
                verdict = residual == 0 ? Verdict.CONVERGED : Verdict.BROKE_DOWN;
                return false;
            }
            steps++;
            return true;
        }

        /** Ends the iteration, starts a search along the correction, or takes it whole. */
        <E extends Exception> void judge(LaneSystems<E> systems, double[] x) throws E {
            regular = systems.isRegular(index);
            error = systems.size(correction, x, index);
            boolean isFirst = Double.isInfinite(previous);
            double contraction = isFirst ? 1 : Math.min(1, error / previous);
            if (!renew && !(error < previous) && previous > options.noise()) {
                // An old Jacobian has led astray: this step is not taken.
                renew = true;
            } else if (Double.isNaN(error) || (!regular && error <= options.noise())) {
                verdict = Verdict.BROKE_DOWN;
            } else if (regular && error * (chord ? contraction : 1) <= options.tolerance()) {
                step(systems, x, correction, Verdict.CONVERGED);
            } else if (damped) {
                norm = systems.norm(correction, index);
                length = Math.min(1, LENGTHENING * length);
                searching = true;
            } else if (error >= previous && previous <= options.noise()) {
                // What follows a correction at the level of rounding is noise, which a singular Jacobian may make
                // large.
                error = previous;
                verdict = Verdict.STALLED;
            } else if (!isFirst && error <= options.noise() && contraction > STALLED_CONTRACTION) {
                step(systems, x, correction, Verdict.STALLED);
            } else if (Double.isFinite(options.divergesAbove()) && !contracts(systems.norm(correction, index))) {
                verdict = Verdict.DIVERGED;
            } else {
                step(systems, x, correction, Verdict.UNFINISHED);
                renew = !chord || (!isFirst && contraction > options.reuseBelow());
                previous = error;
            }
        }

        private boolean contracts(double latest) {
            boolean contracts = latest < options.divergesAbove() * norm;
            norm = latest;
            return contracts;
        }

        /** Moves to the trial, gives up, or halves the step. */
        <E extends Exception> void judgeTrial(LaneSystems<E> systems, double[] x) throws E {
            if (Double.isFinite(residual) && systems.norm(next, index) <= (1 - length / 4) * norm) {
                searching = false;
                subtract(x, length, correction, x);
                systems.moved(x, correction, index);
                error = systems.size(next, x, index);
                if (regular && length == 1 && error <= options.tolerance()) {
                    step(systems, x, next, Verdict.CONVERGED);
                }
            } else if (error <= options.noise() || length < options.shortestStep()) {
                searching = false;
                verdict = error <= options.noise() ? Verdict.STALLED : Verdict.DIVERGED;
            } else {
                length /= 2;
            }
        }

        private <E extends Exception> void step(LaneSystems<E> systems, double[] x, double[] by, Verdict then)
                throws E {
            subtract(x, 1, by, x);
            systems.moved(x, by, index);
            verdict = then;
        }

        void subtract(double[] from, double part, double[] by, double[] to) {
            if (lanes.length == 1) {
                // The compiler vectorises only a loop whose stride it knows.
                for (int i = first; i < to.length; i++) {
                    to[i] = from[i] - part * by[i];
                }
                return;
            }
            for (int i = first, stride = lanes.length; i < to.length; i += stride) {
                to[i] = from[i] - part * by[i];
            }
        }
    }
}
