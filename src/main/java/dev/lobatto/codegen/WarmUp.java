package dev.lobatto.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Has vector loops compiled in the background. Vector code runs hundreds of times slower than scalar code until the
 * optimising compiler reaches it, so a {@link Backend#VECTOR} kernel works through its scalar twin while a daemon thread
 * rehearses the vector loop, and changes over when that has become fast. The twins give the same bits, so results do
 * not depend on when this happens, or whether it does. The thread ends when it has nothing to do.
 *
 * <p>Compiling a loop takes about a millisecond for each of its operations, and a job may have dozens of loops. Both that cost
 * and the gain grow with the operations, so the loop that has lately computed the most elements goes first.
 */
public final class WarmUp {
    /** Rounds that take a loop past the compiler's thresholds. After them the thread sleeps between rounds. */
    private static final int BRISK_ROUNDS = 12;

    /** Rounds after which a loop is left scalar, as on a JVM with no optimising compiler: about 20 s. */
    private static final int LAST_ROUND = 2000;

    private static final long PAUSE_NANOSECONDS = 10_000_000;

    /** Loops rehearsed at once: enough to keep the compilers busy, and few enough that they take them in order. */
    private static final int AT_ONCE = Math.clamp(Runtime.getRuntime().availableProcessors() / 2 + 1, 2, 6);

    /** The time in which the weight of past work falls by a factor of e. */
    private static final double MEMORY_NANOSECONDS = 5e8;

    /** The request of a loop that has rested this long lapses, so that loops whose job is over are not compiled. */
    private static final long PATIENCE_NANOSECONDS = 3_000_000_000L;

    /** A loop that waits, with a fading sum of the elements that it has computed. */
    private static final class Request {
        final Routine routine;
        final boolean foreseen = FORESEEING.isBound();
        double recent;
        long counted;
        long updated = System.nanoTime();
        long worked = updated;

        Request(Routine routine) {
            this.routine = routine;
        }

        boolean precedes(Request other) {
            return foreseen == other.foreseen ? recent > other.recent : foreseen;
        }

        void update(long now) {
            long elements = routine.elements();
            recent = recent * Math.exp((updated - now) / MEMORY_NANOSECONDS) + (double) (elements - counted);
            worked = elements > counted ? now : worked;
            counted = elements;
            updated = now;
        }
    }

    private static final Object LOCK = new Object();
    private static final List<Request> WAITING = new ArrayList<>();
    private static final Set<Routine> REQUESTED = Collections.newSetFromMap(new WeakHashMap<>());
    private static final ScopedValue<Boolean> FORESEEING = ScopedValue.newInstance();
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

    /**
     * Builds something whose vector loops are known to be the busiest of a long job. They are compiled at once and before any
     * others, while the rest of the job is still being set up.
     */
    public static <T> T foresee(Supplier<T> building) {
        return ScopedValue.where(FORESEEING, true).call(building::get);
    }

    /** Is told of each vector loop that is built. */
    static void notice(Routine routine) {
        if (FORESEEING.isBound()) {
            request(routine);
        }
    }

    static void request(Routine routine) {
        synchronized (LOCK) {
            if (!REQUESTED.add(routine)) {
                return;
            }
            WAITING.add(new Request(routine));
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
                        rehearsal.giveUp();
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
                next = takeBusiest();
                if (next == null && active.isEmpty()) {
                    stop();
                    return false;
                }
            }
            if (next == null) {
                break;
            }
            active.add(new WarmUpRun(next.routine));
        }
        return true;
    }

    private static @Nullable Request takeBusiest() {
        long now = System.nanoTime();
        Request busiest = null;
        for (Request request : List.copyOf(WAITING)) {
            request.update(now);
            if (now - request.worked > PATIENCE_NANOSECONDS) {
                WAITING.remove(request);
                REQUESTED.remove(request.routine);
                request.routine.postpone();
            } else if (busiest == null || request.precedes(busiest)) {
                busiest = request;
            }
        }
        WAITING.remove(busiest);
        return busiest;
    }

    private static void stop() {
        synchronized (LOCK) {
            running = false;
            LOCK.notifyAll();
        }
    }
}
