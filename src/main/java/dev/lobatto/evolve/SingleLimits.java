package dev.lobatto.evolve;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;

/**
 * Warns of what floats cannot do. The factors of a step are rounded in the same way each time, so n steps may drift by
 * n 2^-23 of the solution, which no comparison of one step with two shows. And products of small unknowns underflow.
 */
final class SingleLimits {
    /** The square of a smaller number has fewer digits than a float should. */
    private static final double SMALLEST_SCALE = 1e-18;

    private final Discretization on;
    private final Splitting splitting;
    private final ResolutionMonitor spectra;
    private final UnknownScales scales;
    private final double duration;

    SingleLimits(Discretization on, Splitting splitting, ResolutionMonitor spectra, double duration) {
        this.on = on;
        this.splitting = splitting;
        this.spectra = spectra;
        this.duration = duration;
        scales = new UnknownScales(on);
    }

    /** Returns the relative error that the rounding of so many steps may add up to; none in doubles. */
    static double drift(Precision precision, double steps) {
        return steps * precision.noise(0, 1);
    }

    /** Returns the warnings of a lane that has reached a state in so many steps. */
    List<Warning> warnings(int lane, double[] state, long steps) {
        List<Warning> warnings = new ArrayList<>();
        double drift = drift(on.precision(), (double) steps);
        if (drift > AccumulatedError.ALARM) {
            warnings.add(new Warning(
                    Warning.SINGLE_PRECISION,
                    "in single precision the rounding of " + steps + " steps may add up to " + Numbers.rough(drift)
                            + " of the solution; take longer steps, or leave solver.precision out"));
        }
        for (Variable variable : on.structure().variables()) {
            int index = variable.index();
            if (!splitting.isDifferential(index)
                    || variable.part() == Variable.Part.IMAGINARY
                    || spectra.peak(index, lane) >= SMALLEST_SCALE) {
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
