package dev.lobatto.problem;

import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;

/**
 * Numbers that stay in the caller's memory: Lobatto reads or writes them where they lie, and keeps no copy. Memory that
 * several threads of a batch use must not belong to a confined arena.
 *
 * @param segment the numbers, in native byte order
 * @param areFloats whether they have 32 bits, and not 64
 */
public record Values(MemorySegment segment, boolean areFloats) {
    /** Checks that the segment holds a whole number of them. */
    public Values {
        if (segment.byteSize() % (areFloats ? Float.BYTES : Double.BYTES) != 0) {
            throw new InvalidInputException(
                    "the segment does not hold a whole number of " + (areFloats ? "floats" : "doubles"));
        }
    }

    /** Returns a view of an array. */
    public static Values of(double[] array) {
        return new Values(MemorySegment.ofArray(array), false);
    }

    /** Returns a view of an array. */
    public static Values of(float[] array) {
        return new Values(MemorySegment.ofArray(array), true);
    }

    /** Returns how many numbers there are. */
    public long count() {
        return segment.byteSize() / (areFloats ? Float.BYTES : Double.BYTES);
    }
}
