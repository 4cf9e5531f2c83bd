package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Inputs;
import java.util.List;

/** A job on a problem after its symbolic set-up, ready to be planned at any resolution and for any thread. */
public interface JobPlanner {
    /** Returns the problem as the job sees it. */
    Model model();

    /** Plans for axes that all have a size, and for a batch of so many members. */
    BlockSolver plan(List<Basis> bases, int members);

    /** Refuses inputs that no member could run with. */
    default void check(Inputs inputs) {
        Starts.check(model(), inputs);
    }

    /** Returns the tail of a spectrum at which an automatic size is large enough. */
    double resolution();

    /** Returns the most grid values that an automatic size may give a field. */
    default int mostPoints() {
        return 1 << 21;
    }

    /** Returns whether the job has saved solutions between its first and its last. */
    default boolean savesOften() {
        return false;
    }
}
