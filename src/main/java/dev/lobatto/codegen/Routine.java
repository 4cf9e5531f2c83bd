package dev.lobatto.codegen;

/**
 * A generated loop, which threads share. If it is to be vector code, it runs as scalar code until {@link WarmUp} has had
 * the vector twin compiled.
 */
public final class Routine {
    /**
     * The elements after which a loop has shown that it is worth compiling, whatever its size. It has then taken about a
     * tenth of the time that the compiler will, which the loops of a start or a report seldom do.
     */
    private static final long WORTHWHILE = 200_000;

    final Loop loop;
    private volatile LoopCode code;

    // Threads race on these. A lost update only delays the request, and WarmUp ignores a second one.
    private boolean standsIn;
    private long elements;
    private long due;

    Routine(Loop loop, LoopCode code, boolean standsIn) {
        this.loop = loop;
        this.code = code;
        this.standsIn = standsIn;
        postpone();
    }

    LoopCode code() {
        return code;
    }

    boolean standsIn() {
        return standsIn;
    }

    /** Returns how many elements the stand-in has computed. */
    long elements() {
        return elements;
    }

    /** Withdraws the request for vector code. It is made anew if the loop goes on working. */
    void postpone() {
        due = elements + WORTHWHILE;
    }

    /** Replaces the stand-in for good. */
    void promote(LoopCode lasting) {
        code = lasting;
        standsIn = false;
    }

    /**
     * Runs the iterations [from, to).
     *
     * @param arrays the array of each slot
     * @param offsets where each slot starts in its array
     * @param constants the uniforms of a pointwise loop, or the slot {@link PassBuilder#CONSTANTS} of a pass
     * @param table for a pass, the positions of its streams, as {@link PassBuilder} describes
     */
    public void run(Object[] arrays, int[] offsets, Object constants, int[] table, int from, int to) {
        codeFor(to - from).run(arrays, offsets, constants, table, from, to);
    }

    /** Returns the code to run some iterations with, having counted them. */
    LoopCode codeFor(int iterations) {
        if (standsIn) {
            spend(iterations);
        }
        return code;
    }

    private void spend(long iterations) {
        elements += iterations * (loop.isPass() ? loop.lanes() : 1);
        if (elements >= due) {
            due = Long.MAX_VALUE;
            WarmUp.request(this);
        }
    }
}
