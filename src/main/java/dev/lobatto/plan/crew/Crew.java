package dev.lobatto.plan.crew;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one plan, of which the caller is the first. Handing out work allocates nothing, which no executor of
 * the JDK offers. The others are daemons that start when needed and end when idle, so there is nothing to close.
 */
public final class Crew {
    private static final long IDLE_MILLISECONDS = 1000;

    /** How long a thread waits actively before it sleeps. Waking it takes as long as a whole transform may. */
    private static final long SPIN_NANOSECONDS = 300_000;

    /** The distance between cursors, which keeps each in its own cache line. */
    private static final int CURSOR_STEP = 16;

    /** One of the numbered pieces of a job. */
    public interface Task {
        void run(int worker, int index);
    }

    private final int size;
    private final AtomicIntegerArray cursors;
    private final IntConsumer drawing = this::draw;
    private @Nullable Task task;
    private int tasks;
    private int sharers;
    private volatile int round;
    private final Object lock = new Object();
    private @Nullable IntConsumer job;
    private @Nullable Throwable failure;
    private int seats;
    private int taken;
    private volatile int busy;
    private int alive;

    public Crew(int size) {
        this.size = size;
        this.cursors = new AtomicIntegerArray(size * CURSOR_STEP);
    }

    public int size() {
        return size;
    }

    /**
     * Runs {@code work} as worker 0 here, and as workers 1, 2, ... on as many other threads as arrive before it ends. So
     * the workers must draw their tasks from a common queue. Returns when all have finished.
     */
    public void run(int workers, IntConsumer work) {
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
            round = round + 1;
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

    /**
     * Runs the tasks [0, count). Each worker starts on a run of its own, the same from call to call so that its data
     * stays in its cache, and then helps the others.
     */
    public void share(int count, Task each) {
        share(count, size, each);
    }

    /** Does the same on no more than some of the workers. */
    public void share(int count, int workers, Task each) {
        if (workers == 1) {
            for (int index = 0; index < count; index++) {
                each.run(0, index);
            }
            return;
        }
        task = each;
        tasks = count;
        sharers = Math.clamp(count, 1, workers);
        for (int worker = 0; worker < sharers; worker++) {
            cursors.setPlain(worker * CURSOR_STEP, start(worker, sharers, count));
        }
        run(sharers, drawing);
    }

    /** Returns where a part starts when {@code length} items are divided evenly. */
    public static int start(int part, int parts, int length) {
        return (int) ((long) part * length / parts);
    }

    private void draw(int worker) {
        Task each = Objects.requireNonNull(task);
        for (int turn = 0; turn < sharers; turn++) {
            int owner = (worker + turn) % sharers;
            int end = start(owner + 1, sharers, tasks);
            for (int index = next(owner); index < end; index = next(owner)) {
                each.run(worker, index);
            }
        }
    }

    private int next(int owner) {
        return cursors.getAndIncrement(owner * CURSOR_STEP);
    }

    @SuppressWarnings("ThreadPriorityCheck")
    private static boolean keepsSpinning(long start) {
        long elapsed = System.nanoTime() - start;
        if (elapsed > SPIN_NANOSECONDS / 10) {
            // The thread that is awaited may be waiting for this core.
            Thread.yield();
        }
        return elapsed < SPIN_NANOSECONDS;
    }

    /** An interrupt must wait too, since the others are writing into the caller's arrays. */
    private void awaitOthers() {
        boolean interrupted = false;
        synchronized (lock) {
            job = null;
        }
        long start = System.nanoTime();
        while (busy > 0 && keepsSpinning(start)) {
            Thread.onSpinWait();
        }
        synchronized (lock) {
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
            int served;
            synchronized (lock) {
                work = awaitSeat();
                if (work == null) {
                    alive--;
                    return;
                }
                worker = ++taken;
                busy = busy + 1;
                served = round;
            }
            Throwable thrown = null;
            try {
                work.accept(worker);
            } catch (RuntimeException | Error e) {
                thrown = e;
            }
            synchronized (lock) {
                failure = thrown == null ? failure : thrown;
                busy = busy - 1;
                lock.notifyAll();
            }
            long start = System.nanoTime();
            while (round == served && keepsSpinning(start)) {
                Thread.onSpinWait();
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
