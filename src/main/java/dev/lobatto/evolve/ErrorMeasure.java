package dev.lobatto.evolve;

import static dev.lobatto.discrete.scale.UnknownScales.VARIATION_MARGIN;
import static dev.lobatto.evolve.Amplitudes.length;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Measures the difference between two results of a step. Each unknown is allowed tolerance * max(size, floor) + noise, as a
 * whole and in its variation about its offset.
 *
 * <p>The size of the whole is at most a multiple of how much the unknown varies, in space or over the run. The floor lets an
 * unknown start from rest and decay to nothing. The noise is that of its own size, and where that would hold the steps back,
 * of its {@link UnknownScales scale}.
 */
final class ErrorMeasure {
    /** An unknown whose decay nothing can reverse is followed down to this part of its peak, if it will be gone by the end. */
    static final double FADED = 1e-6;

    /** Any other is followed down to this part. */
    private static final double GONE = 1e-30;

    /** The two results of an attempt differ by this part of the solution through rounding alone. */
    private static final double ESTIMATE_NOISE = 4e-16;

    /** An unknown that leaves rest has no size of its own yet, and borrows this part of what the first attempt gave it. */
    private static final double FROM_REST = 1e-3;

    /** The most steps over which a drift, or the effect of a term, is extrapolated. */
    private static final double LOOK_AHEAD = 1e3;

    final Amplitudes[] unknowns;

    private final Discretization on;
    private final UnknownScales scales;
    private final double tolerance;
    private final double estimateNoise;
    private final double stepNoise;
    private final double underflow;
    private final double duration;
    private final boolean timeless;
    private final boolean linearOrAlone;
    private final double[] startTime;
    private final double[] norms = new double[3];
    private final double[] wholes;
    private final boolean[] falling;

    /** These lie as [lane][unknown][whole, variation]. */
    private final double[] sizes;

    private final double[] misses;
    private final double[] allowed;
    private final double[] peaks;
    private final double[] borrowed;

    /** The real and the imaginary part of each offset at the start, in the same places. */
    private final double[] origins;

    /** The furthest that each offset has been from there: in the accepted steps, and with the attempt. */
    private final double[] drifts;

    ErrorMeasure(SplitSystem system, double tolerance, double duration) {
        this.on = system.on();
        this.tolerance = tolerance;
        estimateNoise = on.precision().noise(ESTIMATE_NOISE, 2);
        stepNoise = on.precision().noise(Tolerances.ELIMINATION_NOISE, 4);
        underflow = on.precision() == Precision.SINGLE ? Float.MIN_NORMAL : Double.MIN_NORMAL;
        this.duration = duration;
        Splitting splitting = system.splitting();
        scales = new UnknownScales(on);
        unknowns = on.structure().variables().stream()
                .filter(variable ->
                        variable.part() != Variable.Part.IMAGINARY && splitting.isDifferential(variable.index()))
                .map(variable -> new Amplitudes(on, variable))
                .toArray(Amplitudes[]::new);
        List<Expr> changing = Stream.concat(splitting.explicit().stream(), splitting.nonlinear().stream())
                .flatMap(row -> row.terms().stream())
                .filter(term -> term.has(Expr.STATE))
                .toList();
        timeless = changing.stream().noneMatch(term -> term.has(Expr.TIME));
        linearOrAlone = changing.isEmpty() || scales.isAlone();
        startTime = new double[on.lanes()];
        wholes = new double[unknowns.length];
        falling = new boolean[2 * unknowns.length];
        sizes = new double[2 * unknowns.length * on.lanes()];
        misses = new double[sizes.length];
        allowed = new double[sizes.length];
        peaks = new double[sizes.length];
        borrowed = new double[sizes.length];
        origins = new double[sizes.length];
        drifts = new double[sizes.length];
    }

    /** Forgets what was borrowed in an earlier run. */
    void forget() {
        Arrays.fill(borrowed, 0);
    }

    /** Returns whether any unknown is zero or uniform, and so may have to borrow a size. */
    boolean hasRest(double[] state, int lane) {
        return Arrays.stream(unknowns)
                .anyMatch(unknown ->
                        unknown.variation(state, 0, state, lane) <= stepNoise * unknown.offset(state, 0, state, lane));
    }

    /** Returns whether no unknown has varied by more than it has borrowed. */
    boolean isStill(int lane) {
        for (int index = 0; index < unknowns.length; index++) {
            int at = place(index, lane) + 1;
            if (peaks[at] > borrowed[at]) {
                return false;
            }
        }
        return true;
    }

    void begin(double[] state, double[] time) {
        System.arraycopy(time, 0, startTime, 0, time.length);
        Arrays.fill(peaks, 0);
        Arrays.fill(drifts, 0);
        for (int at = 0; at < origins.length; at++) {
            origins[at] = unknowns[at / 2 % unknowns.length].offset(state, at / 2 / unknowns.length, at % 2);
        }
    }

    /** Returns the place of the whole of an unknown; that of its variation is the next. */
    int place(int unknown, int lane) {
        return 2 * (lane * unknowns.length + unknown);
    }

    /** Returns the size at a place in the last attempt. */
    double size(int place) {
        return sizes[place];
    }

    /** Returns the largest size at a place in any accepted step. */
    double peak(int place) {
        return peaks[place];
    }

    /** Returns the furthest that the offset of an unknown has been from its start. */
    double drift(int unknown, int lane) {
        return drifts[place(unknown, lane)];
    }

    /** Returns the error of a lane as a multiple of what is allowed, counting only each unknown's own rounding. */
    double error(int lane, double[] before, double[] after, double[] other, double endTime) {
        double done = Math.min(1, (endTime - startTime[lane]) / duration);
        double ahead = Math.min(LOOK_AHEAD, 1 / done);
        boolean allFaded = true;
        for (int index = 0; index < unknowns.length; index++) {
            Amplitudes unknown = unknowns[index];
            int at = place(index, lane);
            unknown.variations(before, after, other, lane, norms);
            double oldVariation = norms[0];
            double variation = norms[1];
            double oldSize = length(oldVariation, unknown.offset(before, 0, before, lane));
            double newSize = length(variation, unknown.offset(after, 0, after, lane));
            double size = Math.max(oldSize, newSize);
            misses[at + 1] = norms[2];
            misses[at] = length(misses[at + 1], unknown.offset(after, 1, other, lane));
            drifts[at + 1] = Math.max(drifts[at], drift(unknown, after, lane, at));
            sizes[at + 1] = Math.min(size, VARIATION_MARGIN * Math.max(oldVariation, variation));
            sizes[at] = Math.max(sizes[at + 1], Math.min(size, VARIATION_MARGIN * ahead * drifts[at + 1]));
            double still = stepNoise * oldSize;
            if (oldVariation <= still && misses[at] > 0 && (variation > 0 || drifts[at] <= still)) {
                double otherVariation = unknown.variation(other, 0, other, lane);
                borrow(at + 1, variation, otherVariation);
                if (drifts[at] <= still) {
                    borrow(
                            at,
                            length(variation, drifts[at + 1]),
                            length(otherVariation, drift(unknown, other, lane, at)));
                }
            }
            wholes[index] = size;
            falling[2 * index] = newSize < oldSize;
            falling[2 * index + 1] = variation < oldVariation;
            allFaded &= sizes[at] <= FADED * peaks[at];
        }
        // A rate of decay can change only if a coefficient holds the time, or another unknown that is still there.
        boolean irreversible = timeless && (linearOrAlone || allFaded);
        double error = 0;
        for (int i = 0; i < falling.length; i++) {
            int at = place(0, lane) + i;
            allow(at, wholes[i / 2], irreversible && falling[i], done);
            if (on.precision() == Precision.SINGLE) {
                // Floats differ by nearly as much as their least tolerance, which would keep the steps from growing.
                misses[at] = Math.max(0, misses[at] - stepNoise * wholes[i / 2]);
            }
            error = Math.max(error, misses[at] / allowed[at]);
        }
        return error;
    }

    private double drift(Amplitudes unknown, double[] x, int lane, int at) {
        return length(unknown.offset(x, lane, 0) - origins[at], unknown.offset(x, lane, 1) - origins[at + 1]);
    }

    /** Results that are far apart come from an unstable step, and say nothing about the size to come. */
    private void borrow(int at, double one, double other) {
        if (Math.min(one, other) > FROM_REST * Math.max(one, other)) {
            borrowed[at] = Math.max(borrowed[at], FROM_REST * Math.min(one, other));
        }
    }

    private void allow(int at, double whole, boolean irreversible, double done) {
        double peak = peaks[at];
        boolean fading = irreversible
                && sizes[at] < FADED * peak
                && sizes[at] < peak * Math.pow(Math.max(GONE, noise(whole) / peak), done);
        double floor = Math.max(borrowed[at], (fading ? FADED : GONE) * peak);
        allowed[at] =
                Math.max(tolerance * Math.max(sizes[at], floor) + estimateNoise * whole, noise(whole)) + underflow;
    }

    private double noise(double scale) {
        return Math.clamp(tolerance, estimateNoise, stepNoise) * scale;
    }

    /** Prepares {@link #errorAboveNoise} for a step of all lanes from a state. */
    void findScales(double[] before, double[] endTime) {
        on.arguments().time = endTime;
        scales.at(before);
    }

    /** Returns the last error again, without the rounding that each unknown inherits, and what is excused at each place. */
    double errorAboveNoise(int lane, double step, double[] excused) {
        scales.over(lane, Math.clamp(duration / LOOK_AHEAD, step, LOOK_AHEAD * step));
        double error = 0;
        for (int at = place(0, lane); at < place(0, lane + 1); at++) {
            double noise = noise(scales.scale(unknowns[at / 2 % unknowns.length].variable.index(), lane));
            error = Math.max(error, misses[at] / Math.max(Math.max(allowed[at], excused[at]), noise));
        }
        return error;
    }

    /** Takes in the last attempt of a lane. */
    void accept(int lane) {
        for (int at = place(0, lane); at < place(0, lane + 1); at++) {
            peaks[at] = Math.max(peaks[at], sizes[at]);
            borrowed[at] = sizes[at] > borrowed[at] * LOOK_AHEAD ? 0 : borrowed[at];
            drifts[at] = drifts[at | 1];
        }
    }

    void transfer(Snapshot snapshot) {
        if (snapshot.has("adaptive.peaks")) {
            snapshot.inPlace("adaptive.peaks", peaks);
            snapshot.inPlace("adaptive.borrowed", borrowed);
            snapshot.inPlace("adaptive.drifts", drifts);
        }
        if (snapshot.holdsStart()) {
            snapshot.inPlace("adaptive.origins", origins);
            snapshot.inPlace("adaptive.start", startTime);
        }
    }
}
