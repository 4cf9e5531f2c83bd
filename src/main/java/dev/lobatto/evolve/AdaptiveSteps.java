package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Steps that keep an estimate of the error below a tolerance, each lane with its own. A one-step scheme is compared with
 * two of its half steps, which are kept; a multistep scheme with the extrapolation of its past. An {@link ErrorMeasure}
 * judges the difference. Since a new step costs a factorization, the step changes only when that gains much.
 */
final class AdaptiveSteps implements StepControl {
    /** A step that has stayed the same this often may be held back by noise that is just within the tolerance. */
    private static final int STEPS_BETWEEN_DOUBTS = 64;

    /** A step is given up at this part of the run, where the time itself is too near zero to set a limit. */
    private static final double SHORTEST_FRACTION = 1e-30;

    /** A multistep scheme whose step must shrink to less than this part starts afresh. */
    private static final double MENDABLE = 0.3;

    private static final double SAFETY = 0.85;
    private static final double WORTH_GROWING = 1.3;
    private static final double FIRST_FRACTION = 1e-3;

    /** Where the known terms change, no step is longer than this part of the run, since they are watched at few nodes. */
    private static final double LONGEST_DRIVEN_FRACTION = 1e-2;

    private final int lanes;
    private final TimeScheme stepper;
    private final TimeScheme whole;
    private final TimeScheme halves;

    /** Whether steps change by powers of two alone, for a stepper that then has little to compute anew. */
    private final boolean doubling;

    private final Consistency consistency;
    private final double tolerance;
    private final double duration;
    private final double longest;

    private final ErrorMeasure measure;
    private final Regrowth regrowth;
    private final Ripples ripples;
    private final double[] other;
    private final double[] middle;
    private final double[] halfStep;
    private final double[] middleTime;
    private final double[] endTime;

    private final int[] sinceChange;

    private final double[] errors;
    private double[] origin = {};
    private double[] result = {};
    private double[] foreseen = {};

    private boolean predicted;

    /** Controls a stepper; {@code halves} is a second one of the scheme that it takes single steps with. */
    AdaptiveSteps(
            SplitSystem system,
            TimeScheme stepper,
            TimeScheme halves,
            Consistency consistency,
            double tolerance,
            double duration) {
        this.consistency = consistency;
        Discretization on = system.on();

        this.lanes = on.lanes();
        this.stepper = stepper;
        this.whole = stepper instanceof Multistep multistep ? multistep.starter() : stepper;
        doubling = DensePropagator.serves(stepper, system);
        this.halves = doubling ? stepper : halves;
        this.tolerance = tolerance;
        this.duration = duration;
        boolean driven =
                on.structure().blocks().stream().anyMatch(block -> block.expr().has(Expr.TIME));
        longest = driven ? LONGEST_DRIVEN_FRACTION * duration : duration;

        measure = new ErrorMeasure(system, tolerance, duration);
        ripples = new Ripples(system, measure, duration);
        regrowth = new Regrowth(on, measure, this.halves, tolerance, duration, driven);
        other = on.layout().newVector();
        middle = on.layout().newVector();
        halfStep = new double[lanes];
        middleTime = new double[lanes];
        endTime = new double[lanes];
        sinceChange = new int[lanes];

        errors = new double[lanes];
    }

    /** A pulse that is still far off gives an unknown at rest no size worth following, so one attempt is made at its onset. */
    @Override
    public void foresee(double[] state, double[] time, IntToDoubleFunction onset) {
        measure.forget();
        measure.begin(state, time);
        double[] ends = new double[lanes];
        Arrays.setAll(ends, lane -> measure.hasRest(state, lane) ? onset.applyAsDouble(lane) : time[lane]);
        if (Arrays.equals(ends, time)) {
            return;
        }
        double[] step = new double[lanes];
        double[] from = new double[lanes];
        Arrays.fill(step, FIRST_FRACTION * duration);
        Arrays.setAll(from, lane -> Math.max(time[lane], ends[lane] - step[lane]));
        Arrays.setAll(step, lane -> ends[lane] > time[lane] ? ends[lane] - from[lane] : step[lane]);
        foreseen = foreseen.length == 0 ? new double[state.length] : foreseen;
        stepper.restart();
        restartHalves();
        divide(from, step);
        stepTwice(state, from, step, foreseen);
        for (int lane = 0; lane < lanes; lane++) {
            if (ends[lane] > time[lane]) {
                measure.error(lane, state, foreseen, other, ends[lane]);
            }
        }
    }

    @Override
    public void begin(double[] state, double[] time, Clock[] clocks) {
        restartHalves();
        ripples.begin(state, time, consistency);
        measure.begin(state, time);
        regrowth.begin();

        Arrays.fill(sinceChange, 0);
        for (Clock clock : clocks) {
            clock.want(FIRST_FRACTION * duration);
        }
    }

    @Override
    public void resume(double[] state, double[] time) {
        ripples.resume(state, time, consistency);
        measure.begin(state, time);
        regrowth.resume();
    }

    @Override
    public void freeze(boolean matrices) {
        if (matrices) {
            restartHalves();
        }
    }

    @Override
    public boolean isStill(int lane) {
        return measure.isStill(lane);
    }

    private void restartHalves() {
        if (!doubling) {
            halves.restart();
        }
    }

    private void want(Clock clock, double step) {
        if (doubling) {
            clock.wantPowerOfTwo(step);
        } else {
            clock.want(step);
        }
    }

    private void divide(double[] time, double[] step) {
        for (int lane = 0; lane < lanes; lane++) {
            halfStep[lane] = step[lane] / 2;
            middleTime[lane] = time[lane] + halfStep[lane];
            endTime[lane] = time[lane] + step[lane];
        }
    }

    private void stepTwice(double[] from, double[] time, double[] step, double[] to) {
        halves.step(from, time, halfStep, middle);
        halves.step(middle, middleTime, halfStep, to);
        whole.step(from, time, step, other);
    }

    @Override
    public void attempt(double[] from, double[] time, double[] step, double[] to) {
        divide(time, step);
        predicted = false;
        if (stepper instanceof Multistep multistep && multistep.canPredict()) {
            predicted = true;
            multistep.step(from, time, step, to);
            multistep.predict(from, step, other);
        } else {
            stepTwice(from, time, step, to);
        }

        consistency.settle(to, endTime);
        consistency.settle(other, endTime);
        regrowth.attempt(time, middleTime, halfStep, to, other);
        origin = from;
        result = to;
        boolean scaled = false;
        for (int lane = 0; lane < lanes; lane++) {
            double error = measure.error(lane, from, to, other, endTime[lane]);
            if (Double.isFinite(error) && (error > 1 || (sinceChange[lane] + 1) % STEPS_BETWEEN_DOUBTS == 0)) {
                if (!scaled) {
                    measure.findScales(from, endTime);
                    scaled = true;
                }
                error = measure.errorAboveNoise(lane, step[lane], ripples.allowances(lane, to, other));
            }
            error = predicted ? error / 2 : error;
            errors[lane] = ripples.excuses(lane, step[lane]) ? Math.min(error, 1) : error;
        }
    }

    @Override
    public Verdict judge(int lane, boolean finite, Clock clock) {
        double error = finite ? errors[lane] : Double.NaN;

        double step = clock.step();
        double factor = SAFETY * Math.pow(error, -1.0 / ((predicted ? stepper : whole).order() + 1));
        if (!(error <= 1) && predicted && !(factor > MENDABLE)) {
            // No shorter step mends an extrapolation across a jump. A multistep scheme adapts in one lane only.
            stepper.restart();
            return Verdict.REJECTED;
        } else if (!(error <= 1)) {
            double shorter = step * (factor > 0.1 ? Math.min(factor, 0.8) : 0.1);
            if (shorter < 16 * Math.ulp(clock.time()) || shorter < SHORTEST_FRACTION * duration) {
                return Verdict.FAILED;
            }
            want(clock, shorter);

            sinceChange[lane] = 0;
            return Verdict.REJECTED;
        }
        clock.advance();

        measure.accept(lane);
        ripples.accept(lane, result, step);
        regrowth.accept(lane, origin, result, clock.time(), step);
        // A multistep scheme is stable only if its step grows gently and seldom.
        boolean multistep = stepper instanceof Multistep;
        double longer = Math.min(longest, step * Math.min(factor, multistep ? 1.5 : 4));
        if (++sinceChange[lane] > (multistep ? stepper.order() : 0)
                && longer > (doubling ? 2 : WORTH_GROWING) * clock.wanted()) {
            want(clock, longer);
            sinceChange[lane] = 0;
        }
        return Verdict.ACCEPTED;
    }

    @Override
    public List<Warning> warnings(int lane) {
        return Stream.concat(ripples.warnings(lane).stream(), regrowth.warnings(lane).stream())
                .toList();
    }

    @Override
    public void refresh() {
        halves.refresh();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        measure.transfer(snapshot);
        regrowth.transfer(snapshot);
        ripples.transfer(snapshot);

        for (int lane = 0; lane < lanes; lane++) {
            sinceChange[lane] = (int) snapshot.lane(lane).number("adaptive.unchanged", sinceChange[lane]);
        }
    }

    @Override
    public String describe() {
        return "adaptive steps with a tolerance of " + Numbers.brief(tolerance);
    }
}
