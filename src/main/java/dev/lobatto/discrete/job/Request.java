package dev.lobatto.discrete.job;

import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Solution;
import java.util.List;

/**
 * One run of a {@link BlockSolver}.
 *
 * @param parameters for each member, the value of every parameter
 * @param inputs the starts, shared by the members
 * @param watcher follows the run
 * @param trial whether the size is on trial, so that the run may stop as soon as it proves too small
 */
public record Request(List<double[]> parameters, Inputs inputs, Watcher watcher, boolean trial) {
    /** Follows a run. */
    public interface Watcher {
        /** Receives the fraction that is done; throws to cancel the run. */
        void progress(double fraction);

        /** Returns whether solutions on the way are worth computing. */
        boolean wantsSaved();

        /** Receives a member's solution at a saved time, the first and the last included. */
        void saved(int member, Solution solution);
    }

    /** Returns the number of members. */
    public int members() {
        return parameters.size();
    }
}
