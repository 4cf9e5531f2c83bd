package dev.lobatto.evolve;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.filter.Filters;
import dev.lobatto.problem.Solver;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Drains the last modes, where a steepening front would otherwise pile up its energy. After a step of length h, mode k
 * of K along a Fourier or sine axis is multiplied by exp(-4 h c k_max (k/K)^p), where c is the greatest speed along it.
 * The mean is kept, so shocks move as conservation demands, and the effect does not depend on the number of steps.
 */
final class SpectralViscosity {
    private static final double STRENGTH = 4;

    private final Discretization on;
    private final int[] axes;
    private final GridProgram speeds;
    private final double[][] rates;
    private final double[][] factors;
    private final double[] fastest;

    private SpectralViscosity(Discretization on, List<Expr> speeds, int[] axes) {
        this.on = on;
        this.axes = axes;
        this.speeds =
                new GridProgram(on, on.domain().grids(Axis::grid), on.domain().all(), speeds, Expr.STATE | Expr.TIME);
        rates = new double[speeds.size()][];
        factors = new double[speeds.size()][];
        fastest = new double[on.lanes()];
        int order = on.structure().model().problem().solver().filterOrder();
        for (int axis : axes) {
            Axis along = on.domain().axis(axis);
            int modes = along.modes();
            double wavenumber = along.parts()
                    * Math.PI
                    * modes
                    / (along.basis().to() - along.basis().from());
            rates[axis] = IntStream.range(0, modes)
                    .mapToDouble(k -> STRENGTH * wavenumber * Math.pow((double) k / modes, order))
                    .toArray();
            factors[axis] = new double[modes * on.lanes()];
        }
    }

    /** Returns the viscosity of a run with a filter or shocks, unless its speeds are constant and steepen nothing. */
    static Optional<SpectralViscosity> of(Discretization on, Splitting splitting) {
        Solver solver = on.structure().model().problem().solver();
        if (!Filters.areAskedFor(solver)) {
            return Optional.empty();
        }
        List<Expr> speeds = CourantSteps.speedsOrZero(splitting);
        int[] axes = IntStream.range(0, speeds.size())
                .filter(axis -> !on.domain().axis(axis).traits().couplesModes()
                        && speeds.get(axis).axes() != 0)
                .toArray();
        return axes.length == 0 ? Optional.empty() : Optional.of(new SpectralViscosity(on, speeds, axes));
    }

    /** Takes in the current parameters. */
    void freeze() {
        speeds.freeze();
    }

    /** Damps the result of a step in every lane. Allocates nothing. */
    void apply(double[] state, double[] time, double[] step) {
        on.arguments().state = state;
        on.arguments().time = time;
        speeds.run();
        int lanes = on.lanes();
        for (int axis : axes) {
            double[] speed = speeds.output(axis);
            for (int at = 0; at < speeds.count(); at++) {
                double here = speed[GridProgram.START + at];
                fastest[at % lanes] = at < lanes ? here : Math.max(here, fastest[at % lanes]);
            }
            for (int at = 0; at < factors[axis].length; at++) {
                factors[axis][at] = Math.exp(-step[at % lanes] * fastest[at % lanes] * rates[axis][at / lanes]);
            }
            Filters.scale(on, axis, factors[axis], state);
        }
    }
}
