package dev.lobatto.numerics;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Lets an execution be cancelled in the middle of one long solve. Such a solve calls {@link #beat} in its outer loop, and
 * may then be left half done, so whoever owns it must ask {@link #hasCutShort} before using it again. For one thread.
 */
public final class Heartbeat {
    private static final ScopedValue<Heartbeat> CURRENT = ScopedValue.newInstance();
    private static final long NANOS_BETWEEN_QUESTIONS = 50_000_000;

    private final BooleanSupplier cancelled;
    private long asked = System.nanoTime();
    private boolean cutShort;

    /** Creates one that asks, several times a second, whether to stop. */
    public Heartbeat(BooleanSupplier cancelled) {
        this.cancelled = cancelled;
    }

    /** Runs an action whose solves this may stop, but only once: a job may still solve for what it has to show. */
    public <T> T during(Supplier<T> action) {
        return ScopedValue.where(CURRENT, this).call(action::get);
    }

    /** Throws if the execution on this thread, if there is one, has been cancelled. Allocates nothing otherwise. */
    public static void beat() {
        if (CURRENT.isBound()) {
            CURRENT.get().ask();
        }
    }

    private void ask() {
        long now = System.nanoTime();
        if (!cutShort && now - asked > NANOS_BETWEEN_QUESTIONS) {
            asked = now;
            cutShort = cancelled.getAsBoolean();
            if (cutShort) {
                throw new CancellationException("the run was cancelled");
            }
        }
    }

    /** Returns whether a solve was left half done. */
    public boolean hasCutShort() {
        return cutShort;
    }
}
