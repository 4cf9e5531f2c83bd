package dev.lobatto.evolve;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Time;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Warns of what floats cannot do. The factors of a step are rounded in the same way each time, so n steps may drift by
 * n 2^-23 of the solution, which no comparison of one step with two shows. A slow change is lost in that drift. And
 * products of small unknowns underflow.
 */
final class SingleLimits {
    /** The square of a smaller number has fewer digits than a float should. */
    private static final double SMALLEST_SCALE = 1e-18;

    /** A step that changes a number by fewer roundings than this may get the change wrong by the alarm of a long step. */
    private static final double FEWEST_ROUNDINGS = 0.5 / AccumulatedError.ALARM;

    /** An unknown is at rest if the whole run would move it by fewer roundings of its terms than this. */
    private static final double RESTING_ROUNDINGS = 8;

    private final Discretization on;
    private final List<Variable> unknowns;
    private final ResolutionMonitor spectra;
    private final UnknownScales scales;
    private final double duration;
    private final double step;

    /** Null unless the step is given and the rates can be solved for. */
    private final @Nullable Rates rates;

    /** What the start of each lane has shown. */
    private final List<List<Warning>> stalls = new ArrayList<>();

    /** Must be made before the system first takes in its parameters. */
    SingleLimits(SplitSystem system, ResolutionMonitor spectra, Time job) {
        this.on = system.on();
        this.spectra = spectra;
        unknowns = on.structure().variables().stream()
                .filter(variable -> system.splitting().isDifferential(variable.index())
                        && variable.part() != Variable.Part.IMAGINARY)
                .toList();
        scales = new UnknownScales(on);
        duration = job.end() - job.start();
        step = job.controlValue();
        rates = job.control() == Time.Control.STEP && system.splitting().hasLinearRates() ? system.rates() : null;
    }

    /** Looks in a start for unknowns whose fastest coefficient moves, but by too little in a step for floats to follow. */
    void begin(double[] state, double[] time) {
        stalls.clear();
        double[] rate = on.layout().newVector();
        if (rates != null) {
            rates.whole(state.clone(), time, rate);
            on.arguments().state = state;
        }
        scales.at(state);
        double epsilon = on.precision().epsilon();
        for (int lane = 0; lane < on.lanes(); lane++) {
            stalls.add(new ArrayList<>());
            for (Variable unknown : unknowns) {
                int fastest = fastest(unknown, lane, rate);
                double speed = Math.abs(rate[fastest]);
                double change = speed * step / Math.abs(state[fastest]);
                if (speed > 0
                        && change < FEWEST_ROUNDINGS * epsilon
                        && speed * duration
                                > RESTING_ROUNDINGS
                                        * epsilon
                                        * scales.over(lane, duration).scale(unknown.index(), lane)) {
                    stalls.getLast()
                            .add(new Warning(
                                    Warning.SINGLE_PRECISION,
                                    "the first step changes " + unknown.name() + " by only " + Numbers.rough(change)
                                            + " of itself, which single precision rounds away in part or whole; lengthen time.step, or leave"
                                            + " solver.precision out"));
                }
            }
        }
    }

    private int fastest(Variable unknown, int lane, double[] rate) {
        int first = on.layout().offset(unknown.index());
        int end = first + on.layout().length(unknown.index()) * (unknown.part() == Variable.Part.REAL ? 2 : 1);
        int fastest = first + lane;
        for (int at = fastest; at < end; at += on.lanes()) {
            fastest = Math.abs(rate[at]) > Math.abs(rate[fastest]) ? at : fastest;
        }
        return fastest;
    }

    /** Returns the relative error that the rounding of so many steps may add up to; none in doubles. */
    static double drift(Precision precision, double steps) {
        return steps * precision.noise(0, 1);
    }

    /** Returns the warnings of a lane that has reached a state in so many steps. */
    List<Warning> warnings(int lane, double[] state, long steps) {
        List<Warning> warnings = new ArrayList<>(stalls.get(lane));
        double drift = drift(on.precision(), (double) steps);
        if (drift > AccumulatedError.ALARM) {
            warnings.add(new Warning(
                    Warning.SINGLE_PRECISION,
                    "in single precision the rounding of " + steps + " steps may add up to " + Numbers.rough(drift)
                            + " of the solution; take longer steps, or leave solver.precision out"));
        }
        for (Variable variable : unknowns) {
            int index = variable.index();
            if (spectra.peak(index, lane) >= SMALLEST_SCALE) {
                continue;
            }
            scales.at(state).raise(index, lane, spectra.peak(index, lane));
            double scale = scales.over(lane, duration).scale(index, lane);
            if (scale > 0 && scale < SMALLEST_SCALE) {
                warnings.add(
                        new Warning(
                                Warning.SINGLE_PRECISION,
                                variable.name() + " is only about " + Numbers.rough(scale)
                                        + " in size, so that it or its"
                                        + " products may underflow in single precision; rescale it, or leave solver.precision out"));
            }
        }
        return warnings;
    }
}
