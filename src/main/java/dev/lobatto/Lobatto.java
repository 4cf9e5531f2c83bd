package dev.lobatto;

import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;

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
        if (job instanceof Steady) {
            return planSteady(problem);
        }
        throw new UnsupportedOperationException();
    }

    /** Plans any job for every member of a sweep. */
    public static SweepPlan planSweep(Problem problem, Job job, Sweep sweep) {
        plan(problem, job).close();
        throw new UnsupportedOperationException("" + sweep.size());
    }
}
