package dev.lobatto.codegen;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Has vector loops compiled in the background. Vector code runs hundreds of times slower than scalar code until the
 * optimising compiler reaches it, so a {@link Backend#VECTOR} kernel works through its scalar twin while a daemon thread
 * rehearses the vector loop, and changes over when that has become fast. The twins give the same bits, so results do
 * not depend on when this happens, or whether it does. The thread ends when it has nothing to do.
 */
public final class WarmUp {
    /** Rounds that take a loop past the compiler's thresholds. After them the thread sleeps between rounds. */
    private static final int BRISK_ROUNDS = 60;

    /** Rounds after which a loop is left scalar, as on a JVM with no optimising compiler: about 20 s. */
    private static final int LAST_ROUND = 2000;

    private static final long PAUSE_NANOSECONDS = 10_000_000;

    /** Loops rehearsed at once: enough to keep the compiler busy, and few enough to bound the scratch memory. */
    private static final int AT_ONCE = 4;

    /** A request that has waited this long lapses, so that loops whose job is over are not compiled. */
    private static final long PATIENCE_NANOSECONDS = 3_000_000_000L;

    private record Request(Routine routine, long time) {}

    private static final Object LOCK = new Object();
    private static final Deque<Request> WAITING = new ArrayDeque<>();
    private static final Set<Routine> REQUESTED = Collections.newSetFromMap(new WeakHashMap<>());
    private static boolean running;

    private WarmUp() {}

    /**
     * Waits until nothing is being compiled. Only measurements need this; since requests lapse, a job of very many
     * loops should be run and awaited more than once.
     */
    public static void await() throws InterruptedException {
        synchronized (LOCK) {
            while (running) {
                LOCK.wait();
            }
        }
    }

    static void request(Routine routine) {
        synchronized (LOCK) {
            if (!REQUESTED.add(routine)) {
                return;
            }
            WAITING.add(new Request(routine, System.nanoTime()));
            if (!running) {
                Thread.ofPlatform().name("lobatto-warm-up").daemon().start(WarmUp::work);
                running = true;
            }
        }
    }

    private static void work() {
        Deque<WarmUpRun> active = new ArrayDeque<>();
        boolean finished = false;
        try {
            while (admit(active)) {
                boolean brisk = false;
                for (int left = active.size(); left > 0; left--) {
                    WarmUpRun rehearsal = active.remove();
                    if (rehearsal.advance()) {
                        continue;
                    }
                    if (rehearsal.rounds() < LAST_ROUND) {
                        active.add(rehearsal);
                        brisk |= rehearsal.rounds() < BRISK_ROUNDS;
                    } else {
                        System.getLogger("dev.lobatto")
                                .log(System.Logger.Level.DEBUG, "{0} never became fast", rehearsal);
                    }
                }
                if (!brisk && !active.isEmpty()) {
                    LockSupport.parkNanos(PAUSE_NANOSECONDS);
                }
            }
            finished = true;
        } catch (OutOfMemoryError e) {
            // The scalar twins carry on, and the job itself reports a lack of memory if it meets one.
            System.getLogger("dev.lobatto").log(System.Logger.Level.DEBUG, "no memory to warm vector code up", e);
        } finally {
            if (!finished) {
                stop();
            }
        }
    }

    /** Tops the active rehearsals up. Returns false, having marked the thread as stopped, if there are none. */
    private static boolean admit(Deque<WarmUpRun> active) {
        while (active.size() < AT_ONCE) {
            Request next;
            synchronized (LOCK) {
                next = WAITING.poll();
                if (next == null && active.isEmpty()) {
                    stop();
                    return false;
                }
            }
            if (next == null) {
                break;
            }
            if (System.nanoTime() - next.time < PATIENCE_NANOSECONDS) {
                active.add(new WarmUpRun(next.routine));
            } else {
                synchronized (LOCK) {
                    REQUESTED.remove(next.routine);
                }
                next.routine.postpone();
            }
        }
        return true;
    }

    private static void stop() {
        synchronized (LOCK) {
            running = false;
            LOCK.notifyAll();
        }
    }
}
