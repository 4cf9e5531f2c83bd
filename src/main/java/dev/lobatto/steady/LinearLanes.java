package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.Balance;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves a linear problem for one member in each vector lane: a direct solve and one step of refinement. A member for which
 * that is not plainly enough goes to the solver of single members, which knows how to go on or what to call the fault.
 */
final class LinearLanes implements BlockSolver {
    /** The refinement, or the defect of a free constant, relative to the solution, up to which a member is done. */
    private static final double PLAINLY_SOLVED = 1e-11;

    private final Discretization on;
    private final Supplier<BlockSolver> planSingle;
    private final SteadySystem system;
    private final Reporter reporter;
    private final AccuracyChecks checks;
    private final UnknownScales scales;
    private final double[] state;
    private final double[] rows;
    private final double[] step;
    private @Nullable BlockSolver single;

    LinearLanes(Discretization on, double resolution, Supplier<BlockSolver> planSingle) {
        this.on = on;
        this.planSingle = planSingle;
        system = new SteadySystem(on, Pencil.Matrices.BANDED);
        reporter = new Reporter(on);
        checks = new AccuracyChecks(on, resolution, false);
        scales = new UnknownScales(on);
        state = on.layout().newVector();
        rows = on.layout().newVector();
        step = on.layout().newVector();
    }

    /** Returns whether a problem is linear with small or banded matrices, which each lane can have its own of. */
    static boolean applies(Structure structure) {

        int all = (1 << structure.model().problem().axes().size()) - 1;
        return structure.model().problem().solver().method() == Solver.Method.AUTO
                && LinearMethods.choose(structure).cost(structure).direct()
                && SteadySystem.isLinear(structure)
                && structure.variables().stream().allMatch(variable -> variable.domain() == all)
                && LinearMethods.sort(structure, structure.map(Calculus::linearize), Pencil.Matrices.BANDED)
                        .isComplete();
    }

    @Override
    public int lanes() {
        return on.lanes();
    }

    @Override
    public List<Attempt> run(Request request) {
        request.watcher().progress(0);
        on.setParameters(request.parameters());
        solve();
        checks.begin(request);
        checks.spectra().inspectSteady(state);
        scales.at(state);
        reporter.load(state);
        List<Attempt> attempts = new ArrayList<>();
        for (int lane = 0; lane < request.members(); lane++) {
            if (isPlainlySolved(lane)) {
                Outcome outcome = reporter.read(lane, OptionalDouble.empty(), 1, checks.warnings(lane, false));
                attempts.add(new Attempt(outcome, null, checks.unresolved(lane)));
            } else {
                single = single == null ? planSingle.get() : single;
                attempts.addAll(single.run(new Request(
                        List.of(request.parameters().get(lane)), request.inputs(), request.watcher(), false)));
            }
        }
        return attempts;
    }

    private void solve() {
        system.residual.freeze();
        Arrays.fill(state, 0);
        system.factorAt(state);
        for (int pass = 0; pass < 2; pass++) {
            system.residual.evaluate(state, rows);
            system.factors.solve(rows, step);
            on.layout().addMultiple(-1, step, state);
        }
    }

    private boolean isPlainlySolved(int lane) {
        return Double.isFinite(on.layout().largest(lane, state))
                && scales.relativeSize(step, lane, 1, PLAINLY_SOLVED) <= PLAINLY_SOLVED
                && new Balance(on).holds(lane, state, scales, PLAINLY_SOLVED)
                && system.factors.defect(lane).isEmpty();
    }

    @Override
    public String describe() {
        return on.describe() + "\nsteady: linear, with one step of refinement\nlinear solver: "
                + system.jacobian.describe();
    }

    @Override
    public void close() {
        if (single != null) {
            single.close();
        }
        on.close();
    }
}
