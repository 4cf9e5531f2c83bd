package dev.lobatto.codegen;

import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.nio.IntBuffer;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** The most recently used routines, by structure, so that plans and threads share compiled code. */
final class Routines {
    private static final int CAPACITY = 2048;
    private static final SequencedMap<IntBuffer, Routine> CACHE = new LinkedHashMap<>(64, 0.75f, true);

    private Routines() {}

    /** Returns whether the back end gives vector code for loops with this many lanes. */
    static boolean vectorises(Backend backend, int lanes, boolean isPass) {
        return backend.isVector()
                && Lanes.available()
                && Lanes.width() > 1
                && (lanes == Lanes.width()
                        || (isPass
                                ? lanes == backend.precision().width()
                                : lanes == 1 || lanes == Precision.SINGLE.width()));
    }

    /** Returns the routine of a loop, in the precision of the loop. The range of a pointwise vector routine must be whole vectors. */
    static synchronized Routine of(Loop loop, Backend wanted) {
        Backend backend =
                vectorises(wanted, loop.lanes(), loop.isPass()) || wanted == Backend.STAND_IN ? wanted : Backend.SCALAR;
        boolean warmsUp = backend == Backend.VECTOR || backend == Backend.SINGLE;
        IntBuffer key = loop.key(backend);
        Routine routine = CACHE.get(key);
        if (routine == null) {
            LoopCode code = switch (backend) {
                case INTERPRETED, SCALAR -> LoopWriter.define(loop, 1, "Scalar");
                case STAND_IN -> LoopWriter.define(loop, 1, "StandIn");
                case COLD_VECTOR, COLD_SINGLE ->
                    LoopWriter.define(loop.isPass() ? LaneGathering.rewrite(loop) : loop, loop.width(), "Vector");
                case VECTOR, SINGLE -> of(loop, Backend.STAND_IN).code();
            };
            routine = new Routine(loop, code, warmsUp);
            CACHE.put(key, routine);
            if (CACHE.size() > CAPACITY) {
                CACHE.pollFirstEntry();
            }
        }
        if (warmsUp) {
            WarmUp.notice(routine);
        }
        return routine;
    }
}
