package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.job.Request;
import dev.lobatto.structure.Structure;
import java.util.Arrays;

/** A direct solve and one step of refinement, for one member of a linear problem in each lane. */
final class LinearLanes implements LaneMethod {
    private final Discretization on;
    private final SteadySystem system;
    private final UnknownScales scales;
    private final double[] rows;
    private final double[] step;

    LinearLanes(Discretization on) {
        this.on = on;
        system = new SteadySystem(on, Pencil.Matrices.BANDED);
        scales = new UnknownScales(on);
        rows = on.layout().newVector();
        step = on.layout().newVector();
    }

    /** Returns whether all terms of a linear problem fit the matrices of its method. */
    static boolean applies(Structure structure) {
        int all = (1 << structure.model().problem().axes().size()) - 1;
        return structure.variables().stream().allMatch(variable -> variable.domain() == all)
                && LinearMethods.sort(structure, structure.map(Calculus::linearize), Pencil.Matrices.BANDED)
                        .isComplete();
    }

    @Override
    public void solve(Request request, double[] state, Runnable heartbeat) {
        system.residual.freeze();
        Arrays.fill(state, 0);
        system.factorAt(state);
        for (int pass = 0; pass < 2; pass++) {
            system.residual.evaluate(state, rows);
            system.factors.solve(rows, step);
            on.layout().addMultiple(-1, step, state);
        }
        scales.at(state);
    }

    @Override
    public boolean isPlainlySolved(int lane, double[] state) {
        return Double.isFinite(on.layout().largest(lane, state))
                && scales.relativeSize(step, lane, 1, PLAINLY_SOLVED) <= PLAINLY_SOLVED
                && system.factors.defect(lane).isEmpty();
    }

    @Override
    public int steps(int lane) {
        return 1;
    }

    @Override
    public String describe() {
        return "steady: linear, with one step of refinement\nlinear solver: " + system.jacobian.describe();
    }
}
