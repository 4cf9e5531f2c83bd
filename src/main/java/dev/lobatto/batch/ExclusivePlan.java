package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Time;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A plan that admits one execution at a time, so that sharing it between threads is an error and not a wrong number. A
 * plan that is closed while it runs is released when the run ends.
 */
abstract class ExclusivePlan implements Plan {
    private boolean busy;
    private boolean closed;

    /** Closes the solvers. */
    abstract void release();

    final <T> T exclusively(Supplier<T> execution) {
        enter();
        try {
            return execution.get();
        } finally {
            leave();
        }
    }

    /**
     * Runs with a journal. A checkpoint that is refused may have been stored before breaks were found unasked; {@code whole},
     * if there is one, then tries it on the axes as they were given.
     */
    static <T> T journalled(Supplier<Journal> opening, Function<Journal, T> run, @Nullable Supplier<T> whole) {
        Journal opened;
        try {
            opened = opening.get();
        } catch (InvalidInputException refusal) {
            if (whole == null) {
                throw refusal;
            }
            try {
                return whole.get();
            } catch (InvalidInputException _) {
                throw refusal;
            }
        }
        try (Journal journal = opened) {
            return run.apply(journal);
        }
    }

    /** Returns whether a job can be resumed from the middle, so that with a journal it stops only where it can leave its state. */
    static boolean leavesSnapshots(Job job) {
        return job instanceof Time || job instanceof Continuation;
    }

    private synchronized void enter() {
        if (closed) {
            throw new IllegalStateException("the plan is closed");
        } else if (busy) {
            throw new IllegalStateException("the plan is already executing; give each thread its own plan");
        }
        busy = true;
    }

    private synchronized void leave() {
        busy = false;
        if (closed) {
            release();
        }
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public String toString() {
        return describe();
    }

    @Override
    public synchronized void close() {
        if (!closed && !busy) {
            release();
        }
        closed = true;
    }
}
