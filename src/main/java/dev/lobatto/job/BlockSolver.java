package dev.lobatto.job;

import java.util.List;

/** Runs a job for as many members at once as it has lanes. For one thread at a time. */
public interface BlockSolver extends AutoCloseable {
    /** Returns the most members of one run. */
    int lanes();

    /** Runs, and returns what became of each member. A member that fails does not throw. */
    List<Attempt> run(Request request);

    /** Returns the size along an axis that the last run has shown to be enough, or 0 if it has shown none. */
    default int foreseenSize(int axis) {
        return 0;
    }

    /** Returns the choices of the planner, for people to read. */
    String describe();

    @Override
    void close();
}
