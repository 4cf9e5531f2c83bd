package dev.lobatto.evolve;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Moves the lanes of a state through time. Each lane has its own clock; one whose step is rejected, or that has arrived or
 * failed, is computed along with the others and keeps its old state.
 */
final class Integrator {
    private final List<Variable> variables;
    private final Layout layout;
    private final Precision precision;
    private final TimeScheme stepper;
    private final StepControl control;
    private final @Nullable SpectralViscosity viscosity;
    private final StepLimit limit;
    private final Consistency consistency;
    private final Imbalance imbalance;
    private final FiniteCheck finite;

    /** Whether no filter, balance or feature in time has to be looked after between steps. */
    private final boolean mayLeap;

    private final Clock[] clocks;
    private final double[] time;

    /** The times as the stepper sees them: to one side of any break. */
    private final double[] origin;

    private final double[] step;
    private final long[] steps;
    private final @Nullable String[] failures;
    private long attempts;
    private double[] state;
    private double[] next;

    Integrator(
            Discretization on,
            TimeScheme stepper,
            StepControl control,
            StepLimit limit,
            Consistency consistency,
            Imbalance imbalance,
            Optional<SpectralViscosity> viscosity) {
        this.limit = limit;
        this.imbalance = imbalance;
        this.consistency = consistency;
        this.viscosity = viscosity.orElse(null);
        this.variables = on.structure().variables();
        this.layout = on.layout();
        this.precision = on.precision();
        this.stepper = stepper;
        this.control = control;
        this.finite = new FiniteCheck(on);
        mayLeap = precision == Precision.SINGLE
                && viscosity.isEmpty()
                && on.structure().gauges().isEmpty()
                && on.structure().blocks().stream()
                        .noneMatch(block -> block.expr().has(Expr.TIME));
        clocks = new Clock[on.lanes()];
        Arrays.setAll(clocks, lane -> new Clock());
        time = new double[on.lanes()];
        origin = new double[on.lanes()];
        step = new double[on.lanes()];
        steps = new long[on.lanes()];
        failures = new String[on.lanes()];
        state = layout.newVector();
        next = layout.newVector();
    }

    /** Returns the current state; the array changes from step to step. */
    double[] state() {
        return state;
    }

    /** Returns the time of each lane. */
    double[] time() {
        return time;
    }

    /** Returns whether a lane holds nothing yet but the far tail of a pulse. */
    boolean awaitsOnset(int lane) {
        return control.isStill(lane) && time[lane] < limit.onset(lane);
    }

    long steps(int lane) {
        return steps[lane];
    }

    @Nullable
    String failure(int lane) {
        return failures[lane];
    }

    /** Sets the clocks for a new run, before its start is loaded. */
    void reset(double start) {
        Arrays.fill(time, start);
        Arrays.fill(steps, 0);
        Arrays.fill(failures, null);
        Arrays.fill(next, 0);
        for (Clock clock : clocks) {
            clock.set(start);
        }
    }

    /** Makes the start that was loaded obey the constraints, and returns the warnings of each lane. */
    List<List<Warning>> admit(double duration) {
        limit.begin();
        control.foresee(state, time, limit::onset);
        return consistency.start(state, time, duration, limit::onset);
    }

    /** Chooses the first steps from the start. */
    void begin() {
        if (viscosity != null) {
            viscosity.freeze();
        }
        imbalance.reset();
        stepper.restart();
        control.begin(state, time, clocks);
    }

    /** Takes in parameters that have changed; {@code matrices} says whether the implicit terms have changed with them. */
    void freeze(boolean matrices) {
        limit.freeze();
        if (viscosity != null) {
            viscosity.freeze();
        }
        if (matrices) {
            stepper.restart();
        }
    }

    /** Goes on from a state, or with equations, that were changed from outside. */
    void resume() {
        stepper.forgetPast();
        control.resume(state, time);
    }

    /** Stops a lane, unless it has stopped. */
    void fail(int lane, String why) {
        failures[lane] = failures[lane] == null ? why : failures[lane];
    }

    /** Lets a set of lanes that had failed go on, and sets their clocks and the others to one time. It must be followed by {@link #begin}. */
    void revive(int lanes, double now) {
        for (int lane = 0; lane < clocks.length; lane++) {
            failures[lane] = Domain.holds(lanes, lane) ? null : failures[lane];
            if (failures[lane] == null) {
                clocks[lane].set(now);
                time[lane] = now;
            }
        }
    }

    /** Returns the set of lanes that have failed. */
    int failed() {
        int failed = 0;
        for (int lane = 0; lane < failures.length; lane++) {
            failed |= failures[lane] == null ? 0 : 1 << lane;
        }
        return failed;
    }

    /** Takes or restores all lanes. */
    void transfer(Snapshot snapshot) {
        snapshot.vector("state", layout, state);
        for (int lane = 0; lane < clocks.length; lane++) {
            Snapshot own = snapshot.lane(lane);
            steps[lane] = (long) own.number("steps", (double) steps[lane]);
            clocks[lane].transfer(own);
            time[lane] = clocks[lane].time();
            failures[lane] = own.textIfAny("failure", failures[lane]);
        }
        stepper.transfer(snapshot);
        control.transfer(snapshot);
        imbalance.transfer(snapshot);
        limit.transfer(snapshot);
        consistency.transfer(snapshot);
    }

    /** Sets the time that the next steps lead to. */
    void aim(double target) {
        for (int lane = 0; lane < clocks.length; lane++) {
            if (failures[lane] == null) {
                clocks[lane].aim(target);
            }
        }
    }

    /** Does the same for a caller who may ask for any time, which lies {@code span} after the last. */
    void aim(double target, double span) {
        for (int lane = 0; lane < clocks.length; lane++) {
            if (failures[lane] == null) {
                control.aim(clocks[lane], target, span);
                if (stepper instanceof Multistep multistep && multistep.isLeap(clocks[lane].step())) {
                    stepper.forgetPast();
                }
            }
        }
    }

    /** Returns the time of the lane that is furthest ahead, of those that have not failed if there are any. */
    double latest() {
        boolean failed = Integer.bitCount(failed()) == time.length;
        double latest = Double.NEGATIVE_INFINITY;
        for (int lane = 0; lane < time.length; lane++) {
            latest = (failed || failures[lane] == null) && time[lane] > latest ? time[lane] : latest;
        }
        return latest;
    }

    /** Returns the steps that the first lane takes in a unit of time. */
    double pace() {
        return 1 / clocks[0].wanted();
    }

    /** Returns the time of the lane that is furthest behind, or infinity if all have failed. */
    double earliest() {
        double earliest = Double.POSITIVE_INFINITY;
        for (int lane = 0; lane < time.length; lane++) {
            earliest = failures[lane] == null && time[lane] < earliest ? time[lane] : earliest;
        }
        return earliest;
    }

    /** Takes up to so many steps, and stops sooner if every lane is past {@code pause}. Returns whether all have arrived. */
    boolean advance(int most, double pause) {
        boolean leaping = mayLeap;
        for (int count = 0; count < most && isUnderWay() && earliest() < pause; count++) {
            attempt();
            int unseen = leaping ? unseenSteps(most - count - 1, pause) : 0;
            if (unseen > 1) {
                leaping = leap(unseen);
                count += leaping ? unseen : 0;
            }
        }
        return !isUnderWay();
    }

    /** Returns how many steps in floats, like the one just taken, lead to states that nothing needs to see. */
    private int unseenSteps(int most, double pause) {
        double count = stepper.isInFloats() ? most : 0;
        for (int lane = 0; lane < clocks.length && count > 1; lane++) {
            if (!isUnderWay(lane) || clocks[lane].step() != step[lane]) {
                return 0;
            }
            count = Math.min(count, control.unwatchedSteps(lane, clocks[lane]));
            count = Math.min(count, (pause - time[lane]) / step[lane] - 1);
        }
        return (int) count;
    }

    /**
     * Takes such steps without widening the states between them, with the bits of single steps. If a lane ends up not finite
     * it takes none and returns false, so that single steps find the time of the failure.
     */
    private boolean leap(int count) {
        stepper.repeat(state, count, next);
        finite.load(next);
        for (int lane = 0; lane < clocks.length; lane++) {
            if (!finite.isFinite(lane)) {
                return false;
            }
        }
        attempts += count;
        control.passOver(count);
        for (int lane = 0; lane < clocks.length; lane++) {
            clocks[lane].advance(count);
            steps[lane] += count;
            time[lane] = clocks[lane].time();
        }
        double[] old = state;
        state = next;
        next = old;
        return true;
    }

    private boolean isUnderWay(int lane) {
        return failures[lane] == null && !clocks[lane].hasArrived();
    }

    boolean isUnderWay() {
        for (int lane = 0; lane < clocks.length; lane++) {
            if (isUnderWay(lane)) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many steps have been attempted, in all runs. */
    long attempts() {
        return attempts;
    }

    private void attempt() {
        attempts++;
        control.adjust(state, time, clocks);
        for (int lane = 0; lane < clocks.length; lane++) {
            if (isUnderWay(lane)) {
                limit.apply(lane, clocks[lane]);
                if (limit.followsBreak(lane, time[lane], clocks[lane].step())) {
                    crossBreak(lane);
                }
            }
        }
        // A lane that rests takes the step of one that does not, since a multistep scheme has one step for all.
        double common = 0;
        for (int lane = clocks.length - 1; lane >= 0; lane--) {
            common = isUnderWay(lane) ? clocks[lane].step() : common;
        }
        for (int lane = 0; lane < clocks.length; lane++) {
            boolean keeps = stepper instanceof Multistep || step[lane] == 0;
            step[lane] = isUnderWay(lane) ? clocks[lane].step() : keeps ? common : step[lane];
            origin[lane] = limit.origin(lane, time[lane], step[lane]);
        }
        control.attempt(state, origin, step, next);
        if (viscosity != null) {
            viscosity.apply(next, origin, step);
        }
        if (viscosity != null || !stepper.isInFloats()) {
            precision.round(next);
        }
        finite.load(next);
        boolean moved = false;
        for (int lane = 0; lane < clocks.length; lane++) {
            StepControl.Verdict verdict = isUnderWay(lane)
                    ? control.judge(lane, finite.isFinite(lane), clocks[lane])
                    : StepControl.Verdict.REJECTED;
            if (verdict == StepControl.Verdict.ACCEPTED) {
                steps[lane]++;
                imbalance.watch(lane, next);
                moved = true;
                continue;
            } else if (verdict == StepControl.Verdict.FAILED) {
                failures[lane] = explain(lane)
                        + (precision == Precision.SINGLE ? "; in single precision no term may exceed 3e38" : "");
            }
            layout.copyLane(lane, state, next);
        }
        if (moved) {
            stepper.accept(state, origin, step);
        }
        for (int lane = 0; lane < clocks.length; lane++) {
            time[lane] = clocks[lane].time();
        }
        double[] old = state;
        state = next;
        next = old;
    }

    /** Past a jump the constraints hold with their new data, and the past says nothing about the next step. */
    private void crossBreak(int lane) {
        boolean landed = !(control instanceof FixedSteps);
        System.arraycopy(time, 0, origin, 0, time.length);
        origin[lane] = limit.justAfter(lane, time[lane]);
        if (landed || consistency.schemeNeedsRates()) {
            System.arraycopy(state, 0, next, 0, state.length);
            consistency.reimpose(next, origin);
            layout.copyLane(lane, next, state);
        }
        if (landed && stepper instanceof Multistep) {
            stepper.restart();
        }
    }

    /** Fails a lane whose implicit solves cannot be trusted, and returns the defect. */
    Optional<Factors.Defect> checkSolves(int lane) {
        Optional<Factors.Defect> defect = stepper.defect(lane);
        if (defect.isPresent() && failures[lane] == null) {
            failures[lane] =
                    "the implicit step cannot be solved: " + defect.get().explain()
                            + (defect.get().kind() == Factors.Defect.Kind.SINGULAR
                                    ? "; if a field without a rate has a free constant, fix it by a condition on its mean"
                                    : "");
        }
        return defect;
    }

    private String explain(int lane) {
        String name = "the solution";
        double largest = -1;
        for (Variable variable : variables) {
            double size = layout.largest(variable.index(), lane, state);
            if (size > largest
                    && (finite.isFinite(lane) || !Double.isFinite(layout.largest(variable.index(), lane, next)))) {
                largest = size;
                name = variable.name();
            }
        }
        String when = "t = " + Numbers.brief(time[lane] + step[lane]);
        Optional<Factors.Defect> defect = stepper.defect(lane);
        if (defect.isPresent()) {
            return "the step to " + when + " failed: " + defect.get().explain();
        } else if (control instanceof FixedSteps) {
            return name + " is not finite at " + when
                    + ": either the solution blows up or leaves the domain of a function, or"
                    + " the step is too long to be stable";
        }
        return name + " is not finite at " + when + ", or about to be: its largest coefficient has reached "
                + Numbers.rough(largest) + " and the step has shrunk to " + Numbers.rough(step[lane]);
    }
}
