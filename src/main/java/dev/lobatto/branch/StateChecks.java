package dev.lobatto.branch;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Gauge;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Optional;

/** Tells whether what the discrete equations say is true of the problem behind them. */
final class StateChecks {
    /** A tail above this is no approximation at all, unless the user has asked for very few modes. */
    private static final double HOPELESS_TAIL = 1e-2;

    /** On several axes a peak spreads over whole rows of coefficients. Once these add up to this, it invents branch points. */
    private static final double HOPELESS_ROW = 0.025;

    private static final int FEW_MODES = 16;
    private static final double BALANCED = 1e-6;
    private static final double[] NO_TIME = {Double.NaN};

    private final Discretization on;
    private final ResolutionMonitor monitor;

    StateChecks(Discretization on) {
        this.on = on;
        this.monitor = new ResolutionMonitor(on, Decay.ALARM);
    }

    boolean resolves(double[] state, double scale) {
        int fewest = on.domain().axes().stream().mapToInt(Axis::size).min().orElse(0);
        double hopeless = on.domain().dimension() > 1 ? HOPELESS_ROW / fewest : HOPELESS_TAIL;
        return fewest < FEW_MODES || tail(state, scale) < hopeless;
    }

    private double tail(double[] state, double scale) {
        double[] level = new double[Layout.START + 1];
        level[Layout.START] = scale;
        monitor.reset();
        monitor.noteScale(level);
        monitor.inspect(state, NO_TIME);
        return monitor.worstTail(0);
    }

    /** The constants that were added to make the system solvable must be zero, up to the error of the discretisation. */
    Optional<String> imbalance(double[] state, double scale) {
        Structure structure = on.structure();
        List<Variable> slacks = structure.variables().stream()
                .filter(v -> v.kind() == Variable.Kind.SLACK)
                .toList();
        if (slacks.isEmpty() && structure.gauges().isEmpty()) {
            return Optional.empty();
        }
        double allowed = Math.max(BALANCED, 100 * tail(state, scale)) * Math.max(scale, Decay.largest(state, 0));
        for (Gauge gauge : structure.gauges()) {
            if (Math.abs(Reporter.defect(on.layout(), gauge, 0, state)) > allowed) {
                return Optional.of("there is no steady state, since the mean of "
                        + structure.blocks().get(gauge.equation()).row().place().key() + " does not balance");
            }
        }
        return slacks.stream()
                .filter(slack -> Math.abs(state[on.layout().offset(slack.index())]) > allowed)
                .findFirst()
                .map(slack -> "no steady state also meets \"" + slack.name()
                        + "\"; drop it, or add a scalar for it to determine");
    }

    /**
     * Returns the last quarter of the coefficients of a mode between walls, relative to the largest. The last modes of such a
     * discretisation may grow though the problem's do not, but they are never resolved.
     */
    double roughness(double[] mode, Coefficients coefficients) {
        double tail = 0;
        for (Variable variable : on.structure().variables()) {
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                if (Domain.holds(on.structure().walled(), axis)) {
                    int along = axis;
                    int last = 3 * on.domain().axis(axis).modes() / 4;
                    tail = coefficients
                            .placesOf(variable)
                            .filter(place -> coefficients.mode(variable, along, place) >= last)
                            .mapToDouble(place -> Math.abs(mode[place]))
                            .reduce(tail, Math::max);
                }
            }
        }
        return tail / Decay.largest(mode, 0);
    }
}
