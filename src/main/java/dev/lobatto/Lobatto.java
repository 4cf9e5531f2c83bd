package dev.lobatto;

import dev.lobatto.batch.SingleRun;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.discrete.job.JobPlanner;
import dev.lobatto.eigen.EigenPlanner;
import dev.lobatto.evolve.EvolutionPlanner;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import dev.lobatto.steady.SteadyPlanner;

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
        return plan(problem, time);
    }

    /** Plans the search for eigenvalues. */
    public static ProblemPlan planEigen(Problem problem, Eigen eigen) {
        return plan(problem, eigen);
    }

    /** Plans any job. */
    public static ProblemPlan plan(Problem problem, Job job) {
        return new SingleRun(planner(problem, job), job);
    }

    /** Plans any job for every member of a sweep. */
    public static SweepPlan planSweep(Problem problem, Job job, Sweep sweep) {
        return new SweepRun(planner(problem, job), job, sweep);
    }

    private static JobPlanner planner(Problem problem, Job job) {
        if (job instanceof Time time) {
            return new EvolutionPlanner(problem, time);
        } else if (job instanceof Eigen eigen) {
            return new EigenPlanner(problem, eigen);
        }
        return new SteadyPlanner(problem);
    }
}
