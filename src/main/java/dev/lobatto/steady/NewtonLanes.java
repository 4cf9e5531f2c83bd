package dev.lobatto.steady;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.job.Balance;
import dev.lobatto.job.Request;
import dev.lobatto.job.Starts;
import dev.lobatto.linalg.newton.LaneSystems;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonOptions;

/** The damped Newton steps with which {@link SteadyNewton} begins, for one member in each lane. */
final class NewtonLanes implements LaneMethod, LaneSystems<RuntimeException> {
    private final Discretization on;
    private final Starts starts;
    private final LaneResidual residual;
    private final LaneJacobian jacobian;
    private final MirrorParts mirrors;
    private final CorrectionNorm norm;
    private final NewtonIteration iteration;
    private final double[] rows;
    private Runnable heartbeat = () -> {};
    private boolean justFactored;

    NewtonLanes(Discretization on, MatrixOrder order) {
        this.on = on;
        starts = new Starts(on);
        SharedMatrices shared = new SharedMatrices(on, order);
        residual = new LaneResidual(shared);
        jacobian = new LaneJacobian(shared);
        mirrors = new MirrorParts(on);
        norm = new CorrectionNorm(on);
        rows = on.layout().newVector();
        NewtonOptions options = SteadyNewton.firstAttempt(on.structure());
        iteration = new NewtonIteration(rows.length, Layout.START, on.lanes(), options);
    }

    @Override
    public void solve(Request request, double[] state, Runnable beat) {
        heartbeat = beat;
        residual.freeze();
        jacobian.freeze();
        loadGuess(request, state);
        iterate(state);
        boolean[] undefined = new boolean[on.lanes()];
        boolean any = false;
        for (int lane = 0; lane < undefined.length; lane++) {
            undefined[lane] =
                    iteration.steps(lane) == 0 && !iteration.verdict(lane).isSolved();
            any |= undefined[lane];
        }
        if (any) {
            startFromOne(request, state, undefined);
        }
    }

    /** Where the equations are not finite at zero, an unknown without a guess starts from 1. Other lanes repeat their steps. */
    private void startFromOne(Request request, double[] state, boolean[] undefined) {
        loadGuess(request, state);
        double[] ones = state.clone();
        SteadySolver.unguessed(on.structure(), request.inputs()).forEach(variable -> starts.loadOne(variable, ones));
        for (int lane = 0; lane < undefined.length; lane++) {
            if (undefined[lane]) {
                on.layout().copyLane(lane, ones, state);
            }
        }
        iterate(state);
    }

    private void loadGuess(Request request, double[] state) {
        starts.load(request, state);
        new Balance(on).clearDefects(state);
    }

    private void iterate(double[] state) {
        norm.begin(state);
        iteration.solveLanes(this, state);
    }

    @Override
    public boolean isPlainlySolved(int lane, double[] state) {
        NewtonIteration.Verdict verdict = iteration.verdict(lane);
        return verdict == NewtonIteration.Verdict.CONVERGED
                || (verdict.isSolved() && iteration.error(lane) <= PLAINLY_SOLVED);
    }

    @Override
    public int steps(int lane) {
        return iteration.steps(lane);
    }

    @Override
    public String describe() {
        return "steady: damped Newton with a symbolic Jacobian\nlinear solver: LU within the envelope of each member's matrix"
                + "\nresidual on the grid: " + residual.describe();
    }

    @Override
    public void evaluate(double[] x) {
        residual.evaluate(x, rows);
    }

    @Override
    public double residual(int lane) {
        return on.layout().largest(lane, rows);
    }

    @Override
    public void linearize(double[] x) {
        heartbeat.run();
        jacobian.factorAt(x);
        justFactored = true;
    }

    @Override
    public void solve(double[] x, double[] correction) {
        jacobian.solve(rows, correction);
        if (justFactored) {
            justFactored = false;
            norm.weigh(x, correction);
        }
        mirrors.keep(x, correction, jacobian::addProduct);
    }

    @Override
    public boolean isRegular(int lane) {
        return jacobian.isRegular(lane);
    }

    /** A lane whose Jacobian is in doubt stops at once, since the solver of single members knows what that means. */
    @Override
    public double size(double[] correction, double[] x, int lane) {
        return jacobian.isRegular(lane) ? norm.size(correction, x, lane) : Double.NaN;
    }

    @Override
    public double norm(double[] correction, int lane) {
        return norm.of(correction, lane);
    }

    @Override
    public void moved(double[] x, double[] correction, int lane) {
        norm.moved(x, correction, lane);
    }
}
