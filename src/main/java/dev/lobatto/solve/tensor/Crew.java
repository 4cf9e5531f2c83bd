package dev.lobatto.solve.tensor;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one plan, of which the caller is the first. Handing out work allocates nothing, which no executor of
 * the JDK offers. The others are daemons that start when needed and end when idle, so there is nothing to close.
 */
public final class Crew {
    private static final long IDLE_MILLISECONDS = 1000;

    private final int size;
    private final Object lock = new Object();
    private @Nullable IntConsumer job;
    private @Nullable Throwable failure;
    private int seats;
    private int taken;
    private int busy;
    private int alive;

    public Crew(int size) {
        this.size = size;
    }

    public int size() {
        return size;
    }

    /**
     * Runs {@code work} as worker 0 here, and as workers 1, 2, ... on as many other threads as arrive before it ends. So
     * the workers must draw their tasks from a common queue. Returns when all have finished.
     */
    void run(int workers, IntConsumer work) {
        if (workers == 1) {
            work.accept(0);
            return;
        }
        synchronized (lock) {
            for (; alive < workers - 1; alive++) {
                Thread.ofPlatform().name("lobatto-solve").daemon().start(this::serve);
            }
            job = work;
            failure = null;
            seats = workers - 1;
            taken = 0;
            lock.notifyAll();
        }
        try {
            work.accept(0);
        } finally {
            awaitOthers();
        }
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** An interrupt must wait too, since the others are writing into the caller's arrays. */
    private void awaitOthers() {
        boolean interrupted = false;
        synchronized (lock) {
            job = null;
            while (busy > 0) {
                try {
                    lock.wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve() {
        while (true) {
            IntConsumer work;
            int worker;
            synchronized (lock) {
                work = awaitSeat();
                if (work == null) {
                    alive--;
                    return;
                }
                worker = ++taken;
                busy++;
            }
            Throwable thrown = null;
            try {
                work.accept(worker);
            } catch (RuntimeException | Error e) {
                thrown = e;
            }
            synchronized (lock) {
                failure = thrown == null ? failure : thrown;
                busy--;
                lock.notifyAll();
            }
        }
    }

    private @Nullable IntConsumer awaitSeat() {
        long deadline = System.nanoTime() + IDLE_MILLISECONDS * 1_000_000;
        while (job == null || taken == seats) {
            if (System.nanoTime() - deadline >= 0) {
                return null;
            }
            try {
                lock.wait(IDLE_MILLISECONDS);
            } catch (InterruptedException e) {
                return null;
            }
        }
        return job;
    }
}
