package dev.lobatto.batch;

import dev.lobatto.discrete.job.BlockSolver;
import dev.lobatto.discrete.job.JobPlanner;
import dev.lobatto.discrete.job.Request;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.concurrent.CancellationException;

/** The plan of a job for one member at a time. */
public final class SingleRun implements ProblemPlan {
    private final JobPlanner planner;
    private final BlockSolver solver;
    private final Turnstile turnstile;

    /** Plans the job. */
    public SingleRun(JobPlanner planner) {
        this.planner = planner;
        this.solver = Refiner.isNeeded(planner)
                ? new Refiner(planner)
                : planner.plan(List.copyOf(planner.model().problem().axes().values()), 1);
        this.turnstile = new Turnstile(solver::close);
    }

    @Override
    public Solution execute(Inputs inputs, Observer observer) {
        turnstile.enter();
        try {
            planner.check(inputs);
            double[] parameters = planner.model().parameters().values(inputs.parameters());
            Request request = new Request(List.of(parameters), inputs, new Relay(observer), false);
            Solution solution = solver.run(request).getFirst().orThrow();
            observer.progress(1);
            return solution;
        } finally {
            turnstile.leave();
        }
    }

    private record Relay(Observer observer) implements Request.Watcher {
        @Override
        public void progress(double fraction) {
            if (observer.isCancelled()) {
                throw new CancellationException("the run was cancelled");
            }
            observer.progress(fraction);
        }

        @Override
        public boolean wantsSaved() {
            return !observer.equals(Observer.NONE);
        }

        @Override
        public void saved(int member, Solution solution) {
            observer.saved(solution);
        }
    }

    @Override
    public String describe() {
        return solver.describe();
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void close() {
        turnstile.close();
    }

    @Override
    public String toString() {
        return describe();
    }
}
