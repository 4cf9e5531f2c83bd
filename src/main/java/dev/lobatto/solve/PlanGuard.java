package dev.lobatto.solve;

import dev.lobatto.simd.Operands;
import dev.lobatto.solve.box.BoxSolver;
import java.lang.foreign.MemorySegment;

/** The lock on which the callers of a plan take turns, and what it guards: whether the plan is open, and a heap copy. */
final class PlanGuard {
    private final String name;
    private final BoxSolver solver;
    private double[] staging = {};
    private boolean closed;

    PlanGuard(String name, BoxSolver solver) {
        this.name = name;
        this.solver = solver;
    }

    synchronized void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the " + name + " plan is closed");
        }
    }

    /** Returns the heap copy of a right-hand side, which lasts while the caller holds the lock. */
    synchronized double[] stage(MemorySegment f) {
        requireOpen();
        staging = staging.length == 0 ? new double[solver.shape().size()] : staging;
        Operands.read("the right-hand side", f, staging);
        return staging;
    }

    synchronized void close() {
        if (!closed) {
            closed = true;
            solver.close();
        }
    }
}
