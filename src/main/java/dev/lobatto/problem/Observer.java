package dev.lobatto.problem;

import java.util.List;

/**
 * Follows an execution. Every method does nothing by default. Calls never overlap, though in a sweep they may come from
 * any of its threads. An exception thrown here ends the execution and reaches its caller.
 */
public interface Observer {
    /** The observer that does nothing. */
    Observer NONE = new Observer() {
        @Override
        public boolean wantsSolutions() {
            return false;
        }
    };

    /** Receives the fraction of the work that is done, several times a second. */
    default void progress(double fraction) {}

    /** Receives the solution of a single time run at its start, at each saved time and at its end. */
    default void saved(Solution solution) {}

    /**
     * Receives each member of a sweep or a batch, in order.
     *
     * @param member the outcome
     * @param saved its solutions at the saved times if the job has an interval for them, otherwise the final one alone;
     *     for a failed member, those that it reached
     */
    default void finished(Member member, List<Solution> saved) {}

    /**
     * Asked before an execution. If it is {@code false}, no fields are copied for this observer: {@link #saved} is not called,
     * and {@link #finished} receives an empty list.
     */
    default boolean wantsSolutions() {
        return true;
    }

    /**
     * Asked several times a second; {@code true} ends the execution with a {@code CancellationException}. So does
     * an interrupt of the thread that began the execution, which stays interrupted.
     */
    default boolean isCancelled() {
        return false;
    }
}
