package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.AliasCheck;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.plan.Warning;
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
    private final Residual residual;
    private final Pencil pencil;
    private final Factors factors;
    private final Reporter reporter;
    private final ResolutionMonitor monitor;
    private final AliasCheck aliases;
    private final double[] state;
    private final double[] rows;
    private final double[] step;
    private @Nullable BlockSolver single;

    LinearLanes(Discretization on, double resolution, Supplier<BlockSolver> planSingle) {
        this.on = on;
        this.planSingle = planSingle;
        Structure structure = on.structure();
        residual = new Residual(on, structure.map(row -> row));
        pencil = LinearMethods.pencil(
                on, structure.map(row -> Expr.ZERO), structure.map(Calculus::linearize), Pencil.Matrices.BANDED);
        factors = pencil.newFactors(0);
        reporter = new Reporter(on);
        monitor = new ResolutionMonitor(on, resolution);
        aliases = new AliasCheck(on, false);
        state = on.layout().newVector();
        rows = on.layout().newVector();
        step = on.layout().newVector();
    }

    /** Returns whether a problem is linear with small or banded matrices, which each lane can have its own of. */
    static boolean applies(Structure structure) {
        List<Expr> linearized = structure.map(Calculus::linearize);
        int all = (1 << structure.model().problem().axes().size()) - 1;
        return structure.model().problem().solver().method() == Solver.Method.AUTO
                && LinearMethods.choose(structure).cost(structure).direct()
                && linearized.stream().noneMatch(row -> row.has(Expr.STATE))
                && structure.variables().stream().allMatch(variable -> variable.domain() == all)
                && LinearMethods.sort(structure, linearized, Pencil.Matrices.BANDED)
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
        monitor.reset();
        monitor.inspect(state, inEachLane(Double.NaN));
        aliases.reset();
        aliases.inspect(request.inputs(), true);
        reporter.load(state);
        List<Attempt> attempts = new ArrayList<>();
        for (int lane = 0; lane < request.members(); lane++) {
            if (isPlainlySolved(lane)) {
                List<Warning> warnings = new ArrayList<>(monitor.warnings(lane));
                warnings.addAll(aliases.warnings(lane));
                int unresolved = monitor.unresolved(lane) | aliases.aliased(lane);
                attempts.add(new Attempt(reporter.read(lane, OptionalDouble.empty(), 1, warnings), null, unresolved));
            } else {
                single = single == null ? planSingle.get() : single;
                attempts.addAll(single.run(new Request(
                        List.of(request.parameters().get(lane)), request.inputs(), request.watcher(), false)));
            }
        }
        return attempts;
    }

    private double[] inEachLane(double value) {
        double[] values = new double[on.lanes()];
        Arrays.fill(values, value);
        return values;
    }

    private void solve() {
        residual.freeze();
        pencil.assemble();
        factors.factor(inEachLane(0), inEachLane(1));
        Arrays.fill(state, 0);
        for (int pass = 0; pass < 2; pass++) {
            residual.evaluate(state, rows);
            factors.solve(rows, step);
            for (int i = 0; i < state.length; i++) {
                state[i] -= step[i];
            }
        }
    }

    private boolean isPlainlySolved(int lane) {
        double size = 0;
        double miss = 0;
        for (int variable = 0; variable < on.structure().variables().size(); variable++) {
            size = Math.max(size, on.layout().largest(variable, lane, state));
            miss = Math.max(miss, on.layout().largest(variable, lane, step));
        }
        for (var gauge : on.structure().gauges()) {
            miss = Math.max(miss, Math.abs(Reporter.defect(on.layout(), gauge, lane, state)));
        }
        return Double.isFinite(size)
                && miss <= PLAINLY_SOLVED * size
                && factors.defect(lane).isEmpty();
    }

    @Override
    public String describe() {
        return on.describe() + "\nsteady: linear, with one step of refinement\nlinear solver: " + pencil.describe();
    }

    @Override
    public void close() {
        if (single != null) {
            single.close();
        }
        on.close();
    }
}
