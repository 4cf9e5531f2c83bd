package dev.lobatto.evolve;

import dev.lobatto.expr.Expr;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Time;
import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates the error that a given step builds up, from the {@link LocalError} d of a few steps. Each stands for the w
 * steps since the last, so the error of an unknown becomes
 *
 * <pre>E r^w + d (1 + r + ... + r^(w-1))</pre>
 *
 * <p>relative to its size. The part r of an error that outlives a step is taken to be 1 while the sum is small, and is
 * measured otherwise. A step across a jump or a brief feature of the known terms stands for itself alone.
 */
final class AccumulatedError {
    /** The estimate is rough, and mostly too large; above this the second digit of the answer is in doubt. */
    static final double ALARM = 0.02;

    /** A smaller sum raises no alarm, even with all the others, so its damping need not be known. */
    private static final double HARMLESS = ALARM / 20;

    /** A sample costs two or three steps, so one in so many is under a hundredth of the run. */
    private static final int STEPS_FOR_A_SAMPLE = 400;

    private static final int FEWEST_SAMPLES = 3;
    private static final int MOST_SAMPLES = 16;

    /** The first sample, past the worst of a rough start but before the scheme can have damped a wave away. */
    private static final int FIRST_SAMPLE = 4;

    /** Early samples come at numbers of steps that grow by this factor. */
    private static final int EARLY_GROWTH = 16;

    /** An unknown that passes through zero is measured against what it changes by in this part of the run. */
    private static final double SWING = 1.0 / 16;

    /** The places in {@link #marks}: the steps so far, and those at the last sample and at the last event. */
    private static final int TAKEN = 0;

    private static final int SAMPLED = 1;
    private static final int EVENT = 2;

    /** The number of events that were sampled, and the time and the length of the first feature that was passed over. */
    private static final int EVENTS = 3;

    private static final int PASSED_AT = 4;
    private static final int PASSED_LENGTH = 5;

    /** The number of states that have been gathered for the next sample. */
    private static final int GATHERED = 6;

    /** From so many coefficients on, a run of few steps is long too, and cannot spare any to repeat. */
    static final int LARGE = 40_000;

    private final LocalError local;
    private final StepLimit limit;
    private final Precision precision;
    private final boolean endless;
    private final boolean exact;
    private final boolean multistep;

    /** Whether a one-step scheme is first judged by its past, and by half steps only if that is not harmless. */
    private final boolean screens;

    private final double harmless;

    private final int order;
    private final double planned;
    private final double spacing;
    private final double[][] marks;
    private final double[][] peak;
    private final double[][] sum;
    private final double[][] worst;
    private final double[][] persistence;
    private final double[][] left;
    private final double[][] ratio;

    /** How many steps the sample of each lane stands for, and whether it is to be taken by prediction. */
    private final double[] weight;

    private final boolean[] predicts;

    /** The time at which the run ends, or an endless one is next looked at. */
    private double end;

    AccumulatedError(
            SplitSystem system,
            Scheme scheme,
            int order,
            LocalError local,
            StepLimit limit,
            Time job,
            boolean endless) {
        this.local = local;
        this.limit = limit;
        this.precision = system.on().precision();
        this.endless = endless;
        this.end = job.end();
        this.order = order;
        Splitting splitting = system.splitting();
        exact = Schemes.isExponential(scheme)
                && !system.hasExplicit()
                && !splitting.needsNewton()
                && splitting.constraintForcing().stream().allMatch(Expr::isZero);
        multistep = Schemes.isMultistep(scheme);
        planned = Math.max(
                Math.ceil((job.end() - job.start()) / job.controlValue()), (double) new SaveTimes(job).stretches());
        spacing =
                Math.ceil(planned / Math.clamp(Math.floor(planned / STEPS_FOR_A_SAMPLE), FEWEST_SAMPLES, MOST_SAMPLES));
        int lanes = system.on().lanes();
        marks = new double[lanes][GATHERED + 1];
        screens = !endless
                && !multistep
                && lanes == 1
                && system.on().layout().count() > LARGE
                && planned < FEWEST_SAMPLES * STEPS_FOR_A_SAMPLE;
        harmless = screens ? ALARM / (FEWEST_SAMPLES + 1) : HARMLESS;
        weight = new double[lanes];
        predicts = new boolean[lanes];
        peak = local.newTable();
        sum = local.newTable();
        worst = local.newTable();
        persistence = local.newTable();
        left = local.newTable();
        ratio = local.newTable();
    }

    /** Forgets earlier runs. */
    void begin() {
        for (int lane = 0; lane < marks.length; lane++) {
            Arrays.fill(marks[lane], 0);
            Arrays.fill(peak[lane], 0);
            Arrays.fill(sum[lane], 0);
            Arrays.fill(worst[lane], 0);
            Arrays.fill(persistence[lane], 0);
            marks[lane][EVENT] = Double.NEGATIVE_INFINITY;
        }
        refresh();
    }

    /** Notes the time that an endless run is headed for. */
    void expect(double time) {
        end = time;
    }

    /** Returns the steps of the whole run, as far as they are known. */
    private double steps(int lane) {
        return endless ? marks[lane][TAKEN] : planned;
    }

    void refresh() {
        local.refresh();
    }

    void transfer(Snapshot snapshot) {
        if (snapshot.has("error.marks")) {
            snapshot.inPlace("error.marks", marks);
            snapshot.inPlace("error.peak", peak);
            snapshot.inPlace("error.sum", sum);
            snapshot.inPlace("error.worst", worst);
            snapshot.inPlace("error.persistence", persistence);
            if (marks[0][GATHERED] > 0) {
                local.transfer(snapshot);
            }
        } else {
            marks[0][TAKEN] = snapshot.number("steps", 0);
        }
    }

    /** Looks at a step of all lanes, and samples it in those where that is due. */
    void observe(double[] from, double[] time, double[] step, double[] to) {
        boolean byHalves = false;
        boolean byPast = false;
        for (int lane = 0; lane < marks.length && !exact; lane++) {
            weight[lane] = weigh(lane, from, time[lane], step[lane]);
            byHalves |= weight[lane] > 0 && !predicts[lane];
            byPast |= weight[lane] > 0 && predicts[lane];
        }
        if (byHalves) {
            sample(from, time, step, to, false);
        }
        if (byPast) {
            sample(from, time, step, to, true);
        }
    }

    /** Returns the number of the step that is to be sampled after another. */
    private double due(double sampled) {
        double gap = endless ? Math.min(sampled, STEPS_FOR_A_SAMPLE) : spacing;
        return sampled == 0 ? FIRST_SAMPLE : Math.min(EARLY_GROWTH * sampled, sampled + gap);
    }

    /** Returns how many of the steps that are left in equations without t come before any is sampled or gathered. */
    double unsampledSteps(int lane, double left) {
        return (exact ? left : Math.min(left, due(marks[lane][SAMPLED]) - marks[lane][TAKEN])) - order - 2;
    }

    /** Counts so many of those in every lane. */
    void passOver(int steps) {
        for (int lane = 0; lane < marks.length && !exact; lane++) {
            marks[lane][TAKEN] += steps;
        }
    }

    /** Returns for how many steps this one is to stand; 0 if it is not sampled. */
    private double weigh(int lane, double[] from, double time, double step) {
        double[] mark = marks[lane];
        double taken = ++mark[TAKEN];
        boolean eventful = limit.isEventful(lane, time, step);
        if ((eventful || taken == 1) && mark[PASSED_LENGTH] == 0) {
            double length = limit.passedOver(lane, time, step);
            mark[PASSED_AT] = time;
            mark[PASSED_LENGTH] = length < step ? length : 0;
        }
        if (eventful && mark[EVENTS] < MOST_SAMPLES + steps(lane) / STEPS_FOR_A_SAMPLE) {
            mark[EVENTS]++;
            mark[EVENT] = taken;
            mark[GATHERED] = 0;
            predicts[lane] = false;
            return 1;
        }
        double sampled = mark[SAMPLED];
        double due = due(sampled);
        // An endless run stops often, and one whose state is changed as often never has a past.
        boolean last = endless
                ? taken > due + order + 1 || (sampled == 0 && time + 1.5 * step > end)
                : time + 1.5 * step > end;
        if (screens
                && (taken + order >= due
                        || (time + (order + 1.5) * step > end && time + (order + 0.5 - mark[GATHERED]) * step < end))) {
            local.gather((int) mark[GATHERED]++, from);
            due = mark[GATHERED] > order ? taken : Double.POSITIVE_INFINITY;
        }
        if (taken < due && (!last || (screens && taken <= sampled + order))) {
            return 0;
        }
        predicts[lane] = local.canPredict() || mark[GATHERED] > order;
        mark[GATHERED] = 0;
        // A past that holds a jump predicts nothing.
        if (multistep && (taken <= mark[EVENT] + order + 1 || (!predicts[lane] && !last))) {
            return 0;
        }
        mark[SAMPLED] = taken;
        return taken - sampled;
    }

    private void sample(double[] from, double[] time, double[] step, double[] to, boolean predict) {
        local.measure(from, time, step, to, predict);
        if (screens && predict && !isHarmless()) {
            local.measure(from, time, step, to, false);
        }
        boolean followed = false;
        for (int lane = 0; lane < marks.length; lane++) {
            for (int index = 0; weight[lane] > 0 && predicts[lane] == predict && index < sum[lane].length; index++) {
                double scale = scale(lane, index);
                double error = local.beyondNoise(lane, index, HARMLESS * scale / steps(lane));
                error = error > 0 ? error / scale : 0;
                double rest = error;
                double outliving = 1;
                if (weight[lane] > 1 && error * weight[lane] > harmless) {
                    if (!followed) {
                        local.follow(left, ratio);
                        followed = true;
                    }

                    // An error that fades only as fast as its unknown does stays as large a part of it.
                    double decay = scale == local.before[lane][index] ? local.after[lane][index] / scale : 1;
                    persistence[lane][index] =
                            Math.max(persistence[lane][index], atMostOne(ratio[lane][index] / decay));
                    outliving = persistence[lane][index];
                    rest *= atMostOne(left[lane][index] / decay);
                }
                double others = outliving == 1
                        ? weight[lane] - 1
                        : (1 - Math.pow(outliving, weight[lane] - 1)) / (1 - outliving);
                sum[lane][index] = sum[lane][index] * Math.pow(outliving, weight[lane]) + error + rest * others;
                worst[lane][index] = Math.max(worst[lane][index], sum[lane][index]);
            }
        }
    }

    private boolean isHarmless() {
        for (int index = 0; index < sum[0].length; index++) {
            double allowed =
                    harmless * Math.max(local.after[0][index], LocalError.DECAYED * peak[0][index]) / weight[0];
            if (local.beyondNoise(0, index, allowed) > allowed) {
                return false;
            }
        }
        return true;
    }

    private static double atMostOne(double part) {
        return part < 1 ? part : 1;
    }

    /** Returns what the error of an unknown is measured against. Earlier errors count for less once it has grown. */
    private double scale(int lane, int index) {
        double size = Math.max(local.before[lane][index], local.after[lane][index]);
        size = local.error[lane][index] > size && local.error[lane][index] < Double.MAX_VALUE
                ? local.error[lane][index]
                : size;
        if (size > peak[lane][index]) {
            sum[lane][index] *= peak[lane][index] / size;
            worst[lane][index] *= peak[lane][index] / size;
            peak[lane][index] = size;
        }
        double swing = Math.clamp(
                SWING * steps(lane) * local.change[lane][index],
                LocalError.DECAYED * peak[lane][index],
                peak[lane][index]);
        return Math.max(size, swing);
    }

    /** Returns the result of a lane with the estimate, and with a warning if the step is too long. */
    Outcome judge(int lane, Outcome outcome) {
        double error = Math.max(worst[lane][culprit(lane)], SingleLimits.drift(precision, steps(lane)));
        return outcome.withStepError(error).withWarnings(warnings(lane));
    }

    private int culprit(int lane) {
        int culprit = 0;
        for (int index = 0; index < worst[lane].length; index++) {
            culprit = worst[lane][index] > worst[lane][culprit] ? index : culprit;
        }
        return culprit;
    }

    /** Returns a warning if the step of a lane is too long. */
    List<Warning> warnings(int lane) {
        int culprit = culprit(lane);
        String cause;
        if (marks[lane][PASSED_LENGTH] > 0) {
            cause = "the step from t = " + Numbers.brief(marks[lane][PASSED_AT]) + " passes over a change in the known"
                    + " terms that takes only about " + Numbers.rough(marks[lane][PASSED_LENGTH]);
        } else if (worst[lane][culprit] > ALARM) {
            cause = "the steps are too long to be accurate: they leave an estimated error of "
                    + Numbers.rough(worst[lane][culprit]) + " times its size in "
                    + local.unknowns.get(culprit).name();
        } else {
            return List.of();
        }
        return List.of(
                new Warning(Warning.LONG_STEP, cause + "; shorten time.step, or give time.tolerance in its place"));
    }
}
