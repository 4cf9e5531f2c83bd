package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Variable;
import java.util.Arrays;

/**
 * Steps that keep an estimate of the error below a tolerance, each lane with its own. A one-step scheme is compared with
 * two of its half steps, which are kept; a multistep scheme with the extrapolation of its past. The error of each unknown
 * is relative to its own size. Since a new step costs a factorization, the step changes only when that gains much.
 */
final class AdaptiveSteps implements StepControl {
    /** The two results of an attempt differ by this part of the solution through rounding alone. */
    private static final double ESTIMATE_NOISE = 4e-16;

    /** A step is given up at this part of the run, where the time itself is too near zero to set a limit. */
    private static final double SHORTEST_FRACTION = 1e-30;

    private static final double SAFETY = 0.85;
    private static final double WORTH_GROWING = 1.3;
    private static final double FIRST_FRACTION = 1e-3;

    /** A quiet solution would otherwise let the steps grow until they pass over a pulse in the forcing unseen. */
    private static final double LONGEST_DRIVEN_FRACTION = 1e-2;

    /** An unknown that is this much smaller than the solution has ever been is measured against that. */
    static final double FLOOR = 1e-6;

    private final Layout layout;
    private final int lanes;
    private final Stepper stepper;
    private final Stepper whole;
    private final Stepper halves;
    private final Consistency consistency;
    private final double tolerance;
    private final double duration;
    private final double longest;
    private final Variable[] unknowns;
    private final double[] other;
    private final double[] middle;
    private final double[] halfStep;
    private final double[] middleTime;
    private final double[] peak;
    private final int[] sinceChange;
    private final double[] sizes;
    private final double[] misses;
    private final double[] errors;
    private final double[] nextPeak;
    private boolean predicted;

    /** Controls a stepper; {@code halves} is a second one of the scheme that it takes single steps with. */
    AdaptiveSteps(
            SplitSystem system,
            Stepper stepper,
            Stepper halves,
            Consistency consistency,
            double tolerance,
            double duration) {
        this.consistency = consistency;
        Discretization on = system.on();
        this.layout = on.layout();
        this.lanes = on.lanes();
        this.stepper = stepper;
        this.whole = stepper instanceof Multistep multistep ? multistep.starter() : stepper;
        this.halves = halves;
        this.tolerance = tolerance;
        this.duration = duration;
        boolean driven =
                on.structure().blocks().stream().anyMatch(block -> block.expr().has(Expr.TIME));
        this.longest = driven ? LONGEST_DRIVEN_FRACTION * duration : duration;
        this.unknowns = on.structure().variables().stream()
                .filter(variable -> variable.part() != Variable.Part.IMAGINARY
                        && system.splitting().isDifferential(variable.index()))
                .toArray(Variable[]::new);
        other = layout.newVector();
        middle = layout.newVector();
        halfStep = new double[lanes];
        middleTime = new double[lanes];
        peak = new double[lanes];
        sinceChange = new int[lanes];
        sizes = new double[unknowns.length];
        misses = new double[unknowns.length];
        errors = new double[lanes];
        nextPeak = new double[lanes];
    }

    @Override
    public void begin(double[] state, double[] time, Clock[] clocks) {
        halves.restart();
        Arrays.fill(peak, 0);
        Arrays.fill(sinceChange, 0);
        for (Clock clock : clocks) {
            clock.want(FIRST_FRACTION * duration);
        }
    }

    @Override
    public void attempt(double[] from, double[] time, double[] step, double[] to) {
        predicted = false;
        if (stepper instanceof Multistep multistep && multistep.canPredict()) {
            predicted = true;
            multistep.step(from, time, step, to);
            multistep.predict(from, step, other);
        } else {
            for (int lane = 0; lane < lanes; lane++) {
                halfStep[lane] = step[lane] / 2;
                middleTime[lane] = time[lane] + halfStep[lane];
            }
            whole.step(from, time, step, other);
            halves.step(from, time, halfStep, middle);
            halves.step(middle, middleTime, halfStep, to);
        }
        for (int lane = 0; lane < lanes; lane++) {
            middleTime[lane] = time[lane] + step[lane];
        }
        consistency.settle(to, middleTime);
        consistency.settle(other, middleTime);
        for (int lane = 0; lane < lanes; lane++) {
            errors[lane] = error(lane, from, to);
        }
    }

    /** Returns the estimated error of a lane as a multiple of the tolerance. */
    private double error(int lane, double[] before, double[] after) {
        double largest = peak[lane];
        // From rest, only the first attempt can say how large the solution is going to be.
        boolean atRest = peak[lane] == 0;
        for (int index = 0; index < unknowns.length; index++) {
            int first = layout.offset(unknowns[index].index());
            int parts = unknowns[index].part() == Variable.Part.REAL ? 2 : 1;
            int end = first + parts * layout.length(unknowns[index].index());
            double old = 0;
            double now = 0;
            double miss = 0;
            for (int at = first + lane; at < end; at += lanes) {
                old += before[at] * before[at];
                now += after[at] * after[at];
                miss += (after[at] - other[at]) * (after[at] - other[at]);
            }
            atRest &= old == 0;
            sizes[index] = Math.sqrt(Math.max(old, now));
            misses[index] = Math.sqrt(miss);
            largest = Math.max(largest, sizes[index]);
        }
        double error = 0;
        for (int index = 0; index < unknowns.length; index++) {
            double allowed = tolerance * Math.max(sizes[index], FLOOR * largest) + ESTIMATE_NOISE * largest;
            error = Math.max(error, misses[index] / (allowed + Double.MIN_NORMAL));
        }
        nextPeak[lane] = Double.isFinite(largest) && (atRest || error <= 1) ? largest : peak[lane];
        return predicted ? error / 2 : error;
    }

    @Override
    public Verdict judge(int lane, boolean finite, Clock clock) {
        double error = finite ? errors[lane] : Double.NaN;
        peak[lane] = finite ? nextPeak[lane] : peak[lane];
        double step = clock.step();
        double factor = SAFETY * Math.pow(error, -1.0 / ((predicted ? stepper : whole).order() + 1));
        if (!(error <= 1)) {
            double shorter = step * (factor > 0.1 ? Math.min(factor, 0.8) : 0.1);
            if (shorter < 16 * Math.ulp(clock.time()) || shorter < SHORTEST_FRACTION * duration) {
                return Verdict.FAILED;
            }
            clock.want(shorter);
            sinceChange[lane] = 0;
            return Verdict.REJECTED;
        }
        clock.advance();
        // A multistep scheme is stable only if its step grows gently and seldom.
        boolean multistep = stepper instanceof Multistep;
        double longer = Math.min(longest, step * Math.min(factor, multistep ? 1.5 : 4));
        if (++sinceChange[lane] > (multistep ? stepper.order() : 0) && longer > WORTH_GROWING * clock.wanted()) {
            clock.want(longer);
            sinceChange[lane] = 0;
        }
        return Verdict.ACCEPTED;
    }

    @Override
    public void refresh() {
        halves.refresh();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        peak[0] = snapshot.number("adaptive.peak", peak[0]);
        sinceChange[0] = (int) snapshot.number("adaptive.unchanged", sinceChange[0]);
    }

    @Override
    public String describe() {
        return "adaptive steps with a tolerance of " + Numbers.brief(tolerance);
    }
}
