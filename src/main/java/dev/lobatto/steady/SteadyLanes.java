package dev.lobatto.steady;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.Balance;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the steady state of one member in each vector lane. A member for which the method of the lanes is not plainly enough
 * starts again in the solver of single members, which knows how to go on or what to call the fault.
 */
final class SteadyLanes implements BlockSolver {
    private final Discretization on;
    private final LaneMethod method;
    private final Supplier<BlockSolver> planSingle;
    private final Reporter reporter;
    private final AccuracyChecks checks;
    private final UnknownScales scales;
    private final double[] state;
    private final boolean[] solved;
    private @Nullable BlockSolver single;

    SteadyLanes(Discretization on, LaneMethod method, double resolution, Supplier<BlockSolver> planSingle) {
        this.on = on;
        this.method = method;
        this.planSingle = planSingle;
        reporter = new Reporter(on);
        checks = new AccuracyChecks(on, resolution, false);
        scales = new UnknownScales(on);
        state = on.layout().newVector();
        solved = new boolean[on.lanes()];
    }

    @Override
    public int lanes() {
        return on.lanes();
    }

    @Override
    public List<Attempt> run(Request request) {
        Runnable heartbeat = () -> request.watcher().progress(0);
        heartbeat.run();
        request.applyTo(on);
        method.solve(request, state, heartbeat);
        if (keepSolved()) {
            checks.begin(request);
            checks.spectra().inspectSteady(state);
            reporter.load(state);
            reporter.store(request, 0, 0);
        }
        List<Attempt> attempts = new ArrayList<>();
        for (int lane = 0; lane < request.members(); lane++) {
            if (solved[lane]) {
                Outcome outcome = reporter.read(
                        request, lane, OptionalDouble.empty(), method.steps(lane), checks.warnings(lane, false));
                attempts.add(new Attempt(outcome, null, checks.unresolved(lane)));
            } else {
                single = single == null ? planSingle.get() : single;
                attempts.addAll(single.run(request.alone(lane)));
            }
        }
        return attempts;
    }

    /** Returns whether any lane is solved. The others are cleared, since the reports of a wild state may take long. */
    private boolean keepSolved() {
        Balance balance = new Balance(on);
        scales.at(state);
        boolean any = false;
        for (int lane = 0; lane < solved.length; lane++) {
            solved[lane] = method.isPlainlySolved(lane, state)
                    && balance.holds(lane, state, scales, LaneMethod.PLAINLY_SOLVED);
            any |= solved[lane];
        }
        for (int lane = 0; lane < solved.length; lane++) {
            for (int at = Layout.START + lane; !solved[lane] && at < state.length; at += solved.length) {
                state[at] = 0;
            }
        }
        return any;
    }

    @Override
    public String describe() {
        return on.describe() + "\n" + method.describe();
    }

    @Override
    public void close() {
        if (single != null) {
            single.close();
        }
        on.close();
    }
}
