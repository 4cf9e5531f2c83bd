package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Snapshot;
import java.util.Arrays;

/**
 * Bounds a step of the Courant control by the motion that advection does not account for: waves, growth and forcing.
 * Whatever term drives it, it shows in the {@link LocalError}. Advection at the Courant number C turns the mode that is
 * the part f of the last by at most the angle a = pi f C, and a scheme of order p then errs by a multiple of a^p times
 * that mode's change. Any larger error must stay below
 *
 * <pre>ACCURACY h / (t - start + h)</pre>
 *
 * <p>of the unknown's size, which adds up to ACCURACY times the logarithm of the number of steps.
 */
final class UnadvectedMotion {
    private static final double ACCURACY = 1e-3;
    /** The roundings of floats that an estimate may hold, which no shorter step would remove. */
    private static final double ESTIMATE_ROUNDINGS = 8;

    private static final double SAFETY = 0.9;
    private static final double MOST_GROWTH = 4;
    private static final double MOST_SHRINKING = 0.1;

    /** The steps between checks while the fluid is slow, and at the most while its speed sets the step. */
    private static final int SHORTEST_WAIT = 4;

    private static final int LONGEST_WAIT = 200;

    private final Discretization on;
    private final LocalError local;
    private final int order;
    private final double start;
    private final double[] ceiling;
    private final double[] unchecked;
    private final boolean[] due;
    private final double[] excess;
    private final double[][] peak;

    /** (pi f)^p for each mode of a field. */
    private final float[] turns;

    UnadvectedMotion(Discretization on, LocalError local, int order, double start) {
        this.on = on;
        this.local = local;
        this.order = order;
        this.start = start;
        ceiling = new double[on.lanes()];
        unchecked = new double[on.lanes()];
        due = new boolean[on.lanes()];
        excess = new double[on.lanes()];
        peak = local.newTable();
        Domain domain = on.domain();
        turns = new float[domain.modes(domain.all())];
        for (int mode = 0; mode < turns.length; mode++) {
            double part = 0;
            for (int axis = 0; axis < domain.dimension(); axis++) {
                part = Math.max(
                        part,
                        (double) domain.mode(domain.all(), axis, mode)
                                / domain.axis(axis).modes());
            }
            turns[mode] = (float) Math.pow(Math.PI * part, order);
        }
    }

    /** Forgets earlier runs. */
    void begin() {
        Arrays.fill(ceiling, Double.POSITIVE_INFINITY);
        Arrays.fill(unchecked, LONGEST_WAIT);
        Arrays.stream(peak).forEach(lane -> Arrays.fill(lane, 0));
        refresh();
    }

    void refresh() {
        local.refresh();
    }

    void transfer(Snapshot snapshot) {
        if (snapshot.has("motion.peak")) {
            snapshot.inPlace("motion.ceiling", ceiling);
            snapshot.inPlace("motion.unchecked", unchecked);
            snapshot.inPlace("motion.peak", peak);
        }
    }

    /** Returns the longest step that the last check allows. */
    double ceiling(int lane) {
        return ceiling[lane];
    }

    /** Decides whether to check the next step of a lane; {@code fast} says that advection sets it. */
    void schedule(int lane, Clock clock, boolean fast) {
        double wait = fast ? Math.min((clock.time() - start) / clock.wanted() * 0.75, LONGEST_WAIT) : 0;
        due[lane] = !clock.hasArrived() && unchecked[lane] >= Math.max(wait, SHORTEST_WAIT);
    }

    /** Checks a step in the lanes where that is due, given the rate at which each lane's fluid crosses cells. */
    void observe(double[] from, double[] time, double[] step, double[] to, double[] crossings) {
        boolean measured = false;
        for (int lane = 0; lane < due.length; lane++) {
            if (due[lane] && !measured) {
                local.measure(from, time, step, to, local.canPredict());
                measured = true;
            }
            excess[lane] = 0;
            for (int index = 0; due[lane] && index < peak[lane].length; index++) {

                double before = local.before[lane][index];
                // From rest, only the first attempt can say how large an unknown is going to be.
                double seen = before == 0 && peak[lane][index] == 0 ? local.after[lane][index] : before;
                peak[lane][index] = seen > peak[lane][index] ? seen : peak[lane][index];
                double size =
                        Math.max(Math.max(before, local.after[lane][index]), LocalError.DECAYED * peak[lane][index]);
                double allowed = ACCURACY * size * step[lane] / (time[lane] - start + step[lane])
                        + on.precision().noise(0, ESTIMATE_ROUNDINGS) * size;
                if (local.error[lane][index] > advectiveError(lane, index, from, to, crossings[lane] * step[lane])) {
                    double error = local.beyondNoise(lane, index, allowed / Math.pow(MOST_GROWTH, order));
                    excess[lane] = Math.max(excess[lane], error / (allowed + Double.MIN_NORMAL));
                }
            }
        }
    }

    /** The factor is twice that of the first term that a Taylor series, or an extrapolation, of this order leaves out. */
    private double advectiveError(int lane, int unknown, double[] from, double[] to, double courant) {
        if (local.unknowns.get(unknown).domain() == 0) {
            return 0;
        }
        double sum = 0;
        int end = local.end(unknown);
        for (int at = local.first(unknown) + lane, mode = 0; at < end; at += on.lanes()) {
            double turned = turns[mode] * (to[at] - from[at]);
            sum += turned * turned;
            mode = mode + 1 == turns.length ? 0 : mode + 1;
        }
        double factor = 2.0 / (order + 1);
        for (int k = 2; k <= order && !local.canPredict(); k++) {
            factor /= k;
        }
        return factor * Math.pow(courant, order) * Math.sqrt(sum);
    }

    /** Returns whether the step of a lane may stand, and sets the ceiling for the next. */
    boolean accepts(int lane, Clock clock) {
        if (!due[lane]) {
            unchecked[lane]++;
            return true;
        }
        double factor = Math.max(MOST_SHRINKING, SAFETY * Math.pow(excess[lane], -1.0 / order));
        ceiling[lane] = Math.min(MOST_GROWTH * clock.wanted(), factor * clock.step());
        unchecked[lane] = excess[lane] > 1 ? LONGEST_WAIT : 1;
        return !(excess[lane] > 1);
    }
}
