package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Description;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.evolve.EvolutionPlanner;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Repetition;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Stepper;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The plan of a job for one member at a time, or for the members of a batch. */
public final class SingleRun extends ExclusivePlan implements ProblemPlan {
    private final JobPlanner planner;
    private final Job job;

    private final @Nullable Supplier<JobPlanner> whole;

    private final Repetition repetition = new Repetition();
    private BlockSolver solver;

    /** Whether a cancellation has left the solver in the middle of a solve. */
    private boolean stale;

    /** Holds the solvers of batches, from the first one on. */
    private @Nullable SweepRun batches;

    /** If the planner has breaks that were not asked for, {@code whole} plans without them, for a checkpoint that has none. */
    public SingleRun(JobPlanner planner, Job job, @Nullable Supplier<JobPlanner> whole) {
        this.whole = whole;
        this.planner = planner;
        this.job = job;
        this.solver = plan();
    }

    private BlockSolver plan() {
        return repetition.planning(() -> AdaptiveResolution.isNeeded(planner)
                ? new AdaptiveResolution(planner)
                : planner.plan(List.copyOf(planner.model().problem().axes().values()), 1));
    }

    private void replan() {
        BlockSolver again = plan();
        solver.close();
        solver = again;
        stale = false;
    }

    @Override
    void release() {
        solver.close();
        if (batches != null) {
            batches.close();
        }
    }

    @Override
    public Solution execute(Inputs inputs, Observer observer) {
        Objects.requireNonNull(observer, "observer");
        return exclusively(() -> {
            if (repetition.isDueForVectors() || stale) {
                replan();
            }
            return finish(run(inputs, new SingleRunWatcher(observer, null)), observer);
        });
    }

    @Override
    public Solution execute(Inputs inputs, Observer observer, Checkpoints checkpoints) {
        Objects.requireNonNull(observer, "observer");
        Objects.requireNonNull(checkpoints, "checkpoints");
        return exclusively(() -> {
            planner.check(inputs);
            Description description = new Description(planner.model(), job, Optional.empty(), inputs);
            Supplier<JobPlanner> other = whole;
            return journalled(
                    () -> Journal.open(checkpoints, description, () -> PlanChoices.of(solver)),
                    journal -> resume(journal, inputs, observer),
                    other == null
                            ? null
                            : () -> {
                                try (SingleRun run = new SingleRun(other.get(), job, null)) {
                                    return run.execute(inputs, observer, checkpoints);
                                }
                            });
        });
    }

    @Override
    public List<Member> executeBatch(Batch batch, Inputs inputs, Observer observer) {
        return exclusively(() -> {
            if (batches == null) {
                batches = new SweepRun(planner, job, batch.sweep(), null);
            }
            return batches.execute(batch, inputs, observer);
        });
    }

    @Override
    public Stepper startBatch(Batch batch, Inputs inputs) {
        if (!(planner instanceof EvolutionPlanner evolution)) {
            throw new InvalidInputException("time", "only a time run has a stepper");
        }
        return exclusively(() -> evolution.start(batch, inputs));
    }

    @Override
    public double[] nodes(String axis) {
        return new UserGrid(planner.model(), axis).nodes();
    }

    @Override
    public double[] weights(String axis) {
        return new UserGrid(planner.model(), axis).weights();
    }

    @Override
    public double[] savedTimes() {
        if (!(job instanceof Time time)) {
            return new double[0];
        }
        SaveTimes saves = new SaveTimes(time);
        return LongStream.rangeClosed(planner.savesOften() ? 0 : saves.stretches(), saves.stretches())
                .mapToDouble(saves::time)
                .toArray();
    }

    @Override
    public List<String> fieldNames() {
        return Reporter.unknowns(planner.model()).stream().map(Variable::name).toList();
    }

    private Solution resume(Journal journal, Inputs inputs, Observer observer) {
        boolean adopted = PlanChoices.adopt(journal.choices());
        if (adopted || stale) {
            replan();
        }
        Attempt attempt = run(inputs, new SingleRunWatcher(observer, journal));
        return finish(attempt.withWarnings(PlanChoices.differences(journal.choices(), solver, adopted)), observer);
    }

    private Attempt run(Inputs inputs, SingleRunWatcher watcher) {
        planner.check(inputs);
        double[] parameters = planner.model().parameters().values(inputs.parameters());
        Request request = new Request(List.of(parameters), inputs, watcher, false);
        boolean waits = watcher.keepsSnapshots() && leavesSnapshots(job);
        Heartbeat heartbeat = new Heartbeat(() -> !waits && watcher.isCancelled());
        try {
            // An automatic size plans as it runs.
            return heartbeat
                    .during(() -> repetition.planning(() -> solver.run(request)))
                    .getFirst();
        } finally {
            stale = heartbeat.hasCutShort();
        }
    }

    private static Solution finish(Attempt attempt, Observer observer) {
        Solution solution = attempt.orThrow();
        observer.progress(1);
        return solution;
    }

    @Override
    public String describe() {
        return solver.describe();
    }
}
