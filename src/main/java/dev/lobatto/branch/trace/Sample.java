package dev.lobatto.branch.trace;

import dev.lobatto.problem.BranchPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point with its modes.
 *
 * @param unstable the number of growing modes, less those that are critical here
 * @param before the number just before the point
 * @param after the number just after it
 * @param critical what happens here, if anything does
 */
record Sample(
        Point point,
        Spectrum spectrum,
        int unstable,
        Count before,
        Count after,
        @Nullable Critical critical) {
    /** A number of growing modes, as far as it is known. */
    record Count(int least, int most) {
        static Count of(int count) {
            return new Count(count, count);
        }

        boolean meets(Count other) {
            return least <= other.most && other.least <= most;
        }
    }

    /** A fold, a branch point or a Hopf point; the frequency of the first two is zero. */
    record Event(BranchPoint.Kind kind, double frequency) {}

    /**
     * What sets a located point apart.
     *
     * @param events several, where they coincide
     * @param kernel an orthonormal basis of the steady modes
     * @param modes how many eigenvalues are critical
     * @param turning whether the sign of dp/ds is lost here
     * @param undamped whether other modes are neutral all the time
     */
    record Critical(List<Event> events, List<double[]> kernel, int modes, boolean turning, boolean undamped) {}

    static Sample regular(Point point, Spectrum spectrum) {
        int growing = spectrum.growing();
        return new Sample(point, spectrum, growing, Count.of(growing), Count.of(growing), null);
    }

    double[] z() {
        return point.z();
    }

    double parameter() {
        return point.parameter();
    }

    boolean isTurning() {
        return critical != null && critical.turning;
    }

    boolean isUndamped() {
        return critical == null ? spectrum.hasNeutral() : critical.undamped;
    }

    /** Returns whether the mode of a rank is one of those for which the point was located. */
    boolean isCritical(int rank) {
        return critical != null && rank >= unstable && rank < unstable + critical.modes;
    }

    List<Event> events() {
        return critical == null ? List.of() : critical.events;
    }

    List<double[]> kernel() {
        return critical == null ? List.of() : critical.kernel;
    }

    /** Returns this branch point as the first point of another branch. */
    Sample leaving(double[] direction) {
        int modes = critical == null ? 0 : critical.modes;
        Count open = new Count(unstable, unstable + modes);
        Critical origin = new Critical(List.of(), List.of(), modes, true, isUndamped());
        return new Sample(new Point(z(), direction), spectrum, unstable, open, open, origin);
    }
}
