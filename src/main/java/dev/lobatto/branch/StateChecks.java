package dev.lobatto.branch;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Balance;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.model.Variable;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells whether what the discrete equations say is true of the problem behind them. */
final class StateChecks {
    /** A tail above this is no approximation at all, unless the user has asked for very few modes. */
    private static final double HOPELESS_TAIL = 1e-2;

    /** On several axes a peak spreads over whole rows of coefficients. Once these add up to this, it invents branch points. */
    private static final double HOPELESS_ROW = 0.025;

    private static final int FEW_MODES = 16;

    /** The imbalance that is put down to the solves, even where the state is resolved to rounding. */
    private static final double BALANCED = 1e-6;

    private final Discretization on;
    private final ResolutionMonitor monitor;
    private final UnknownScales scales;
    private final Packing lastQuarter;

    StateChecks(Discretization on, Packing columns) {
        this.on = on;
        this.monitor = new ResolutionMonitor(on, Decay.ALARM);
        this.scales = new UnknownScales(on);
        this.lastQuarter = new Packing(on.layout(), columns.places().filter(this::isInLastQuarter));
    }

    /** Takes a state, and one with the level down to which each unknown counts, as it may pass through zero on a branch. */
    boolean resolves(double[] state, double[] levels) {
        int fewest = on.domain().axes().stream().mapToInt(Axis::size).min().orElse(0);
        double hopeless = on.domain().dimension() > 1 ? HOPELESS_ROW / fewest : HOPELESS_TAIL;
        return fewest < FEW_MODES || tail(state, levels) < hopeless;
    }

    private double tail(double[] state, double[] levels) {
        monitor.reset();
        monitor.noteScale(levels);
        monitor.inspectSteady(state);
        return monitor.worstTail(0);
    }

    /** The constants that were added to make the system solvable must be zero, up to the error of the discretisation. */
    Optional<String> imbalance(double[] state, double[] levels) {
        if (on.structure().gauges().isEmpty()
                && on.structure().variables().stream().noneMatch(v -> v.kind() == Variable.Kind.SLACK)) {
            return Optional.empty();
        }
        double part = Math.max(BALANCED, 100 * tail(state, levels));
        return new Balance(on).failure(state, scales.at(state).include(levels), part, part);
    }

    /**
     * Returns the last quarter of the coefficients of a mode between walls, relative to the largest. The last modes of such a
     * discretisation may grow though the problem's do not, but they are never resolved.
     */
    double roughness(double[] mode) {
        return Decay.largest(lastQuarter.packed(mode), 0) / Decay.largest(mode, 0);
    }

    private boolean isInLastQuarter(int place) {
        return IntStream.range(0, on.domain().dimension())
                .anyMatch(axis -> on.domain().axis(axis).traits().couplesModes()
                        && on.layout().mode(axis, place)
                                >= 3 * on.domain().axis(axis).modes() / 4);
    }
}
