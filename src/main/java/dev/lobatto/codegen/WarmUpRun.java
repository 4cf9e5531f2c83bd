package dev.lobatto.codegen;

import dev.lobatto.simd.Precision;
import java.util.Arrays;

/** Rehearses one vector loop on scratch data until its speed shows that the optimising compiler has finished with it. */
final class WarmUpRun {
    private static final int ITERATIONS = 16;

    /** Calls with an empty range cost nothing but count towards compilation, as slow real ones would. */
    private static final int EMPTY_CALLS = 1000;

    /** An operation takes about half a nanosecond in registers, and over ten while each makes an object. */
    private static final int NANOSECONDS_PER_OPERATION = 3;

    /** What compiled code may lose in its first call. */
    private static final long COLD_NANOSECONDS = 50_000;

    private final Routine target;
    private final LoopCode vector;
    private final Object[] arrays;
    private final int[] offsets;
    private final Object scratch;
    private final int[] table;
    private final int count;
    private final long limit;
    private int rounds;

    WarmUpRun(Routine target) {
        this.target = target;
        Loop loop = target.loop;
        vector = Routines.of(loop, loop.precision() == Precision.SINGLE ? Backend.COLD_SINGLE : Backend.COLD_VECTOR)
                .code();
        Schedule schedule = loop.schedule();
        int iterations = schedule.isFixed() ? schedule.count() : ITERATIONS;
        count = loop.isPass() ? iterations : iterations * loop.width();
        int slots = 0;
        int travel = Math.max(ITERATIONS * loop.width(), schedule.farthest(loop.streams()));
        int spread = loop.width();
        int shuffles = 0;
        for (Stream stream : loop.streams()) {
            slots = Math.max(slots, stream.slot() + 1);
            travel = Math.max(
                    travel, stream.isTabled() || schedule.isFixed() ? 0 : ITERATIONS * Math.abs(stream.step()));
            spread = Math.max(spread, Math.abs(stream.laneStep()) * loop.width());
            shuffles += stream.laneStep() != 1 ? loop.stores().size() : 0;
        }
        scratch = loop.precision().newArray(2 * travel + loop.reach() + 4 * spread);
        arrays = new Object[slots];
        Arrays.fill(arrays, scratch);
        offsets = new int[slots];
        table = schedule.isFixed()
                ? schedule.tableArray()
                : new int[(1 + ITERATIONS) * loop.streams().size()];
        Arrays.fill(schedule.isFixed() ? offsets : table, travel + 2 * loop.width());
        long operations = (long) loop.size() + shuffles;
        for (Node node : loop.nodes()) {
            operations += node.operation() == Operation.DIVIDE || node.operation() == Operation.SQRT ? 3 : 0;
        }
        limit = 100 + iterations * operations * NANOSECONDS_PER_OPERATION;
    }

    @Override
    public String toString() {
        return vector.getClass().getName();
    }

    int rounds() {
        return rounds;
    }

    /** Leaves the loop to scalar code. */
    void giveUp() {
        target.promote(Routines.of(target.loop, Backend.SCALAR).code());
    }

    private long timeOneCall() {
        long start = System.nanoTime();
        vector.run(arrays, offsets, scratch, table, 0, count);
        return System.nanoTime() - start;
    }

    /** Makes one round of calls. Returns true, having handed the vector loop over, if it ran at compiled speed. */
    boolean advance() {
        rounds++;
        long time = timeOneCall();
        // The first call may have been slow only for finding nothing in the caches.
        if (time < COLD_NANOSECONDS + limit && Math.min(time, timeOneCall()) < limit) {
            target.promote(vector);
            return true;
        }
        for (int call = 0; call < EMPTY_CALLS; call++) {
            vector.run(arrays, offsets, scratch, table, 0, 0);
        }
        return false;
    }
}
