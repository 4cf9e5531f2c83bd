package dev.lobatto.problem;

import dev.lobatto.plan.Plan;
import java.util.List;

/** One job for every member of a sweep, ready to execute. Only Lobatto implements it. */
public interface SweepPlan extends Plan {
    /** Executes every member, and returns them in order. */
    default List<Member> execute() {
        return execute(Inputs.none());
    }

    /** Executes every member with other starts, or other values of the parameters that are not swept. */
    default List<Member> execute(Inputs inputs) {
        return execute(inputs, Observer.NONE);
    }

    /**
     * Executes every member, and returns them in order. A member that fails says why and does not touch the others.
     * Fields are not kept: the observer receives them as the members finish.
     *
     * @param inputs starts and values of parameters that are not swept, shared by all members
     * @param observer follows the execution
     */
    List<Member> execute(Inputs inputs, Observer observer);

    /**
     * Executes with checkpoints, which hold the members that have finished and the state of those under way.
     *
     * @throws java.io.UncheckedIOException if one cannot be written; the one before it stays valid
     */
    List<Member> execute(Inputs inputs, Observer observer, Checkpoints checkpoints);
}
