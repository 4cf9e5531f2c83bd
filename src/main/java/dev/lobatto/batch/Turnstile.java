package dev.lobatto.batch;

import java.util.function.Supplier;

/**
 * Lets one execution into a plan at a time, so that sharing a plan between threads is an error and not a wrong number. A
 * plan that is closed while it runs is released when the run ends.
 */
final class Turnstile {
    private final Runnable release;
    private boolean busy;
    private boolean closed;

    Turnstile(Runnable release) {
        this.release = release;
    }

    /** Runs an execution. */
    <T> T pass(Supplier<T> execution) {
        enter();
        try {
            return execution.get();
        } finally {
            leave();
        }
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
            release.run();
        }
    }

    synchronized void close() {
        if (!closed && !busy) {
            release.run();
        }
        closed = true;
    }
}
