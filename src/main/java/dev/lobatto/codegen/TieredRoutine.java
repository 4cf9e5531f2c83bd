package dev.lobatto.codegen;

/** Runs a scalar loop until {@link WarmUp} has had its vector twin compiled. Both give the same bits. */
final class TieredRoutine implements Routine {
    /** Operations after which a loop has shown that it is worth compiling: a fraction of a millisecond. */
    private static final long WORTHWHILE = 200_000;

    private final Loop loop;
    private volatile Routine current;

    // Threads race on this count. A lost update only delays the request, and WarmUp ignores a second one.
    private long credit = WORTHWHILE;

    TieredRoutine(Loop loop, Routine scalar) {
        this.loop = loop;
        this.current = scalar;
    }

    Loop loop() {
        return loop;
    }

    void promote(Routine vector) {
        current = vector;
    }

    @Override
    public void run(double[][] arrays, int[] offsets, double[] constants, int[] table, int from, int to) {
        if (credit > 0) {
            long left = credit - (long) (to - from) * loop.size() * (loop.isPass() ? loop.lanes() : 1);
            credit = left;
            if (left <= 0) {
                WarmUp.request(this);
            }
        }
        current.run(arrays, offsets, constants, table, from, to);
    }
}
