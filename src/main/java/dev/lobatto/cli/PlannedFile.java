package dev.lobatto.cli;

import dev.lobatto.Lobatto;
import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.SweepPlan;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The plan for a problem file, be it a sweep or a single job. */
final class PlannedFile implements AutoCloseable {

    private @Nullable Plan plan;

    PlannedFile(ProblemFile file, @Nullable Integer threads) {

        Problem problem = threads == null
                ? file.problem()
                : file.problem().toBuilder()
                        .solver(file.problem().solver().threads(threads))
                        .build();
        plan = file.sweep().isPresent() ? planSweep(file, problem) : Lobatto.plan(problem, file.job());
    }

    /** Plans the members of a file, for its problem or one that differs only in how it is solved. */
    static SweepRun planSweep(ProblemFile file, Problem problem) {
        SweepRun sweep =
                (SweepRun) Lobatto.planSweep(problem, file.job(), file.sweep().orElseThrow());
        sweep.giveData(file.memberData());
        return sweep;
    }

    /** Has the members of the sweep computed elsewhere. */
    void distribute(ComputeCluster cluster) {
        if (!(plan() instanceof SweepRun sweep)) {
            throw new InvalidInputException("a cluster shares out the members of a [sweep], and this file has none");
        }
        sweep.distribute(cluster);
    }

    String describe() {
        return plan().describe();
    }

    /** A start that is missing or not finite is noticed only by an execution, so one is begun and dropped. */
    void checkStart() {
        Observer observer = new Observer() {
            @Override
            public void saved(Solution start) {
                throw new CancellationException();
            }

            @Override
            public void progress(double fraction) {
                if (fraction > 0) {
                    throw new CancellationException();
                }
            }
        };
        try {
            if (plan() instanceof SweepPlan sweep) {
                sweep.execute(Inputs.none(), observer);
            } else {
                ((ProblemPlan) plan()).execute(Inputs.none(), observer);
            }
        } catch (CancellationException | SolveFailedException pastTheStart) {
            // Whether the run has an answer is not the question here.
        }
    }

    /** Returns the solution of a single job; the members of a sweep reach only the observer. */
    Optional<Solution> execute(Observer observer, Checkpoints checkpoints) {
        if (plan() instanceof SweepPlan sweep) {
            sweep.execute(Inputs.none(), observer, checkpoints);
            return Optional.empty();
        }
        return Optional.of(((ProblemPlan) plan()).execute(Inputs.none(), observer, checkpoints));
    }

    private Plan plan() {
        return Objects.requireNonNull(plan, "the plan is closed");
    }

    /** Closes the plan, and lets go of its arrays. */
    @Override
    public void close() {
        if (plan != null) {
            plan.close();
            plan = null;
        }
    }
}
