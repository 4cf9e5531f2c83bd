package dev.lobatto.problem;

import dev.lobatto.plan.Plan;

/** One job on one problem, ready to execute for any parameter values and starts. Only Lobatto implements it. */
public interface ProblemPlan extends Plan {
    /** Executes the problem as it was described. */
    default Solution execute() {
        return execute(Inputs.none());
    }

    /** Executes with other parameter values or starts. */
    default Solution execute(Inputs inputs) {
        return execute(inputs, Observer.NONE);
    }

    /**
     * Executes while an observer follows.
     *
     * @throws dev.lobatto.plan.InvalidInputException if a start is missing or not finite, or a name is not known
     * @throws dev.lobatto.plan.SolveFailedException if there is no answer; {@link IncompleteRunException} if there is
     *     part of one
     */
    Solution execute(Inputs inputs, Observer observer);

    /**
     * Executes with checkpoints.
     *
     * @throws java.io.UncheckedIOException if one cannot be written; the one before it stays valid
     */
    Solution execute(Inputs inputs, Observer observer, Checkpoints checkpoints);
}
