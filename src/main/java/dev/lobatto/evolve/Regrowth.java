package dev.lobatto.evolve;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import java.util.Arrays;
import java.util.List;

/**
 * Finds an unknown that decays and then grows again from its errors. While any unknown is far below its peak, a twin of the
 * state, disturbed by the rounding of that peak and by the error of each step, is stepped along. If the unknown returns by way of a source, or from a
 * remnant that was followed, the twin returns with it; if it returns from noise, the two differ.
 */
final class Regrowth {
    /** An unknown is back at this part of its peak. */
    private static final double RETURNED = 1e-3;

    /** A single number rests if at its speed it would go this part of its past way in the whole run. */
    private static final double RESTING = 1e-5;

    /** It has left its rest at this part of that way. */
    private static final double DEPARTED = 0.1;

    /** A steep return may come earlier or later in the twin by this part of the run. */
    private static final double DELAY = 1e-5;

    /** The twin may differ by this part of an unknown that is back, since it gathers the estimates of all steps. */
    private static final double AGREEMENT = 1e-2;

    /** Below this part of its offset or its scale, an unknown is too near its rounding to count as being there. */
    private static final double NEAR_NOISE = 1e-11;

    private final Discretization on;
    private final ErrorMeasure measure;
    private final TimeScheme stepper;
    private final UnknownScales scales;
    private final double agreement;
    private final double rounding;
    private final double nearNoise;
    private final double duration;

    /** Whether the equations hold the time, so that a state of rest can lose its stability. */
    private final boolean driven;

    /** Where each single number came to rest, as the real and the imaginary part in its two places. */
    private final double[] rests;

    /** 1 at each place of the measure that is far below its peak, and otherwise 0. */
    private final double[] sunk;

    /** For each lane, the unknown that came back from noise or -1, and when it did. */
    private final int[] culprit;

    private final double[] when;
    private final boolean[] watching;
    private double[] twin = {};
    private double[] middle = {};
    private double[] next = {};

    Regrowth(
            Discretization on,
            ErrorMeasure measure,
            TimeScheme stepper,
            double tolerance,
            double duration,
            boolean driven) {
        this.driven = driven;
        this.duration = duration;
        this.on = on;
        rounding = on.precision().noise(Tolerances.ELIMINATION_NOISE, 1);
        nearNoise = on.precision().noise(NEAR_NOISE, 100);
        this.measure = measure;
        this.stepper = stepper;
        scales = new UnknownScales(on);
        agreement = Math.clamp(tolerance / RETURNED, AGREEMENT, 0.5);
        sunk = new double[measure.place(0, on.lanes())];
        rests = new double[sunk.length];
        culprit = new int[on.lanes()];
        when = new double[on.lanes()];
        watching = new boolean[on.lanes()];
    }

    void begin() {
        Arrays.fill(culprit, -1);
        resume();
    }

    /** Drops the twins, which a state that was changed from outside has left behind. */
    void resume() {
        Arrays.fill(sunk, 0);
        Arrays.fill(watching, false);
    }

    /** Steps the twins, if there are any, in two halves, and adds the difference between the two results of the state. */
    void attempt(double[] time, double[] middleTime, double[] halfStep, double[] result, double[] other) {
        for (boolean watched : watching) {
            if (watched) {
                stepper.step(twin, time, halfStep, middle);
                stepper.step(middle, middleTime, halfStep, next);
                on.layout().addMultiple(1, result, next);
                on.layout().addMultiple(-1, other, next);
                return;
            }
        }
    }

    /** Follows a lane to the end of a step that the measure has accepted. */
    void accept(int lane, double[] before, double[] state, double time, double step) {
        if (watching[lane]) {
            on.layout().copyLane(lane, next, twin);
        }
        boolean any = false;
        for (int index = 0; index < measure.unknowns.length && culprit[lane] < 0; index++) {
            Amplitudes unknown = measure.unknowns[index];
            int whole = measure.place(index, lane);
            for (int at = whole; at < whole + 2; at++) {
                // A single number has no variation, and its distance from its last rest stands in for that.
                boolean rest = at > whole && unknown.variable.domain() == 0;
                double peak = rest ? measure.drift(index, lane) : measure.peak(at);
                double size = rest
                        ? Amplitudes.length(
                                unknown.offset(state, lane, 0) - rests[whole],
                                unknown.offset(state, lane, 1) - rests[at])
                        : measure.size(at);
                if (sunk[at] == 0
                        && (rest
                                ? unknown.offset(state, 1, before, lane) * duration < RESTING * peak * step
                                : hasSunk(index, lane, at, state))) {
                    sunk[at] = 1;
                    rests[whole] = rest ? unknown.offset(state, lane, 0) : rests[whole];
                    rests[whole + 1] = rest ? unknown.offset(state, lane, 1) : rests[whole + 1];
                    disturb(index, lane, state, rest ? unknown.offset(state, 0, state, lane) : peak);
                } else if (sunk[at] != 0
                        && (rest
                                ? size > DEPARTED * peak
                                        || (driven && distance(unknown, true, state, twin, lane) > DEPARTED * peak)
                                : size > RETURNED * peak && !hasSunk(index, lane, at, state))) {
                    sunk[at] = 0;
                    boolean withOffset = at == whole || rest;
                    double allowed = agreement * size
                            + DELAY * duration / step * distance(unknown, withOffset, state, before, lane);
                    double apart = distance(unknown, withOffset, state, twin, lane);
                    if (!(apart <= allowed)
                            && (rest && apart > size ? apart : size)
                                    > nearNoise
                                            * scales.at(state).over(lane, step).scale(unknown.variable.index(), lane)) {
                        culprit[lane] = index;
                        when[lane] = time;
                    }
                }
                if (driven && rest && sunk[at] != 0) {
                    // Else the twin could settle on the very bits of the state, and share its rounding from then on.
                    unknown.disturb(twin, lane, rounding * unknown.offset(state, 0, state, lane));
                }
                any |= sunk[at] != 0;
            }
        }
        watching[lane] = any && culprit[lane] < 0;
    }

    private boolean hasSunk(int index, int lane, int at, double[] state) {
        double size = measure.size(at);
        double peak = measure.peak(at);
        return size < ErrorMeasure.FADED * peak
                || (size < RETURNED * peak && size < nearNoise * measure.unknowns[index].offset(state, 0, state, lane));
    }

    private void disturb(int index, int lane, double[] state, double peak) {
        allocate();
        if (!watching[lane]) {
            on.layout().copyLane(lane, state, twin);
            watching[lane] = true;
        }
        measure.unknowns[index].disturb(twin, lane, rounding * peak);
    }

    private void allocate() {
        if (twin.length == 0) {
            twin = on.layout().newVector();
            middle = on.layout().newVector();
            next = on.layout().newVector();
        }
    }

    private static double distance(Amplitudes unknown, boolean withOffset, double[] x, double[] y, int lane) {
        return Amplitudes.length(unknown.variation(x, 1, y, lane), withOffset ? unknown.offset(x, 1, y, lane) : 0);
    }

    List<Warning> warnings(int lane) {
        return culprit[lane] < 0
                ? List.of()
                : List.of(
                        new Warning(
                                Warning.AMPLIFIED_NOISE,
                                measure.unknowns[culprit[lane]].variable.name()
                                        + " decayed to the level of its errors and had grown"
                                        + " back from them by t = " + Numbers.brief(when[lane])
                                        + ", so its values from then on cannot"
                                        + " be trusted; if a disturbance is meant to seed that growth, put it into the start or the forcing"));
    }

    void transfer(Snapshot snapshot) {
        if (snapshot.has("regrowth.sunk")) {
            snapshot.inPlace("regrowth.sunk", sunk);
            snapshot.inPlace("regrowth.rests", rests);
            snapshot.inPlace("regrowth.time", when);
            boolean any = false;
            for (int lane = 0; lane < culprit.length; lane++) {
                culprit[lane] =
                        snapshot.lane(lane).index("regrowth.unknown", culprit[lane] + 1, measure.unknowns.length + 1)
                                - 1;
                watching[lane] = false;
                for (int index = 0; index < measure.unknowns.length && culprit[lane] < 0; index++) {
                    int whole = measure.place(index, lane);
                    watching[lane] |= sunk[whole] != 0 || sunk[whole + 1] != 0;
                }
                any |= watching[lane];
            }
            if (any) {
                allocate();
                snapshot.vector("regrowth.twin", on.layout(), twin);
            }
        }
    }
}
