package dev.lobatto.codegen;

import dev.lobatto.simd.Lanes;
import java.util.Arrays;

/** Runs one vector loop on scratch data until its speed shows that the optimising compiler has finished with it. */
final class Rehearsal {
    private static final int ITERATIONS = 16;

    /** Calls with an empty range cost nothing but count towards compilation, as slow real ones would. */
    private static final int EMPTY_CALLS = 400;

    /** An operation takes about half a nanosecond in registers, and over ten while each makes an object. */
    private static final int NANOSECONDS_PER_OPERATION = 3;

    private final TieredRoutine target;
    private final Routine vector;
    private final double[][] arrays;
    private final int[] offsets;
    private final double[] scratch;
    private final int[] table;
    private final int count;
    private final long limit;
    private int rounds;

    Rehearsal(TieredRoutine target) {
        this.target = target;
        Loop loop = target.loop();
        vector = Routines.of(loop, Backend.COLD_VECTOR);
        count = loop.isPass() ? ITERATIONS : ITERATIONS * Lanes.width();
        scratch = new double[loop.reach() + (ITERATIONS + 1) * Lanes.width()];
        int slots = 0;
        for (int slot : loop.slots()) {
            slots = Math.max(slots, slot + 1);
        }
        arrays = new double[slots][];
        Arrays.fill(arrays, scratch);
        offsets = new int[slots];
        table = new int[ITERATIONS * loop.slots().size()];
        long operations = loop.size();
        for (Node node : loop.nodes()) {
            operations += node.operation() == Operation.DIVIDE || node.operation() == Operation.SQRT ? 3 : 0;
        }
        limit = 100 + ITERATIONS * operations * NANOSECONDS_PER_OPERATION;
    }

    int rounds() {
        return rounds;
    }

    /** Makes one round of calls. Returns true, having handed the vector loop over, if it ran at compiled speed. */
    boolean advance() {
        rounds++;
        long fastest = Long.MAX_VALUE;
        for (int attempt = 0; attempt < 2; attempt++) {
            long start = System.nanoTime();
            vector.run(arrays, offsets, scratch, table, 0, count);
            fastest = Math.min(fastest, System.nanoTime() - start);
        }
        if (fastest < limit) {
            target.promote(vector);
            return true;
        }
        for (int call = 0; call < EMPTY_CALLS; call++) {
            vector.run(arrays, offsets, scratch, table, 0, 0);
        }
        return false;
    }
}
