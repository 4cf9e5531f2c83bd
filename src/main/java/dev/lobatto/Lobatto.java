package dev.lobatto;

import dev.lobatto.batch.SingleRun;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.branch.BranchPlanner;
import dev.lobatto.branch.OwnEquations;
import dev.lobatto.eigen.EigenPlanner;
import dev.lobatto.evolve.EvolutionPlanner;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Planning;
import dev.lobatto.model.BreakSearch;
import dev.lobatto.model.MovingRanges;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.VectorField;
import dev.lobatto.steady.SteadyPlanner;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes plans.
 *
 * {@snippet :
 * try (var plan = Lobatto.planEvolution(burgers, Time.until(1).step(1e-3))) {
 *     Field u = plan.execute(Inputs.of("u", Math::sin)).field("u");
 * }
 * }
 *
 * <p>Every method throws {@link dev.lobatto.plan.InvalidInputException} if the problem is wrong or too large.
 */
public final class Lobatto {
    private Lobatto() {}

    /** Plans the steady state. */
    public static ProblemPlan planSteady(Problem problem) {
        return plan(problem, Steady.state());
    }

    /** Plans an evolution in time. */
    public static ProblemPlan planEvolution(Problem problem, Time time) {
        return plan(problem, Objects.requireNonNull(time, "time"));
    }

    /** Plans the search for eigenvalues. */
    public static ProblemPlan planEigen(Problem problem, Eigen eigen) {
        return plan(problem, Objects.requireNonNull(eigen, "eigen"));
    }

    /** Plans the continuation of the steady states. */
    public static ProblemPlan planContinuation(Problem problem, Continuation continuation) {
        return plan(problem, Objects.requireNonNull(continuation, "continuation"));
    }

    /**
     * Follows the steady states of equations that are given as code, and returns their branches. The states are the {@link
     * dev.lobatto.problem.BranchPoint#values() values} of the points. Matrices are dense, so there may be about 4000 unknowns.
     *
     * @param equations called on this thread only
     * @param guess near a steady state
     * @param parameter the value at which it is one
     * @param continuation what to follow; the name of its parameter serves only for messages
     * @throws dev.lobatto.plan.SolveFailedException if there is no steady state near the guess
     */
    public static Summary follow(VectorField equations, double[] guess, double parameter, Continuation continuation) {
        return OwnEquations.follow(equations, guess, parameter, continuation);
    }

    /** Plans any job. */
    public static ProblemPlan plan(Problem problem, Job job) {
        Objects.requireNonNull(job, "job");
        problem = MovingRanges.atOwnValues(problem);
        JobPlanner planner = planner(problem, job, null);
        return new SingleRun(planner, job, withoutFoundBreaks(planner, problem, job, List.of()));
    }

    /** Plans any job for every member of a sweep. */
    public static SweepPlan planSweep(Problem problem, Job job, Sweep sweep) {
        Objects.requireNonNull(job, "job");
        Objects.requireNonNull(sweep, "sweep");
        problem = MovingRanges.atOwnValues(problem);
        JobPlanner planner = planner(problem, job, sweep);
        return new SweepRun(planner, job, sweep, withoutFoundBreaks(planner, problem, job, sweep.names()));
    }

    private static @Nullable Supplier<JobPlanner> withoutFoundBreaks(
            JobPlanner planner, Problem problem, Job job, List<String> swept) {
        boolean asGiven = planner.model().problem().axes().equals(problem.axes());
        return asGiven ? null : () -> plannerAsGiven(problem, job, swept);
    }

    /** Breaks that were not asked for are given up if the problem cannot be planned with them. */
    private static JobPlanner planner(Problem problem, Job job, @Nullable Sweep sweep) {
        List<String> swept = sweep == null ? List.of() : sweep.names();
        Optional<Problem> broken = BreakSearch.broken(
                problem,
                job instanceof Eigen eigen ? eigen.value() : null,
                sweep,
                job instanceof Continuation continuation ? continuation.parameter() : null);
        if (broken.isEmpty()) {
            return plannerAsGiven(problem, job, swept);
        }
        try {
            return plannerAsGiven(broken.get(), job, swept);
        } catch (InvalidInputException withBreaks) {
            try {
                return plannerAsGiven(problem, job, swept);
            } catch (InvalidInputException _) {
                throw withBreaks;
            }
        }
    }

    private static JobPlanner plannerAsGiven(Problem problem, Job asked, List<String> swept) {
        Job job = Planning.inPrecision(problem, asked);
        if (job instanceof Time time) {
            return new EvolutionPlanner(problem, time);
        } else if (job instanceof Eigen eigen) {
            return new EigenPlanner(problem, eigen);
        } else if (job instanceof Continuation continuation) {
            return new BranchPlanner(problem, continuation, swept);
        }
        return new SteadyPlanner(problem);
    }
}
