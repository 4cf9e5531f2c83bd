package dev.lobatto.simd;

import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * The checks and copies between a caller's data and the kernels. Kernels work on arrays only: vector access to a heap
 * segment anywhere in a JVM slows every segment kernel in it.
 */
public final class Operands {
    private static final long LONGEST_ARRAY = Integer.MAX_VALUE - 16;

    private Operands() {}

    /** Returns {@code count} if an array can be that long; {@code role} names the data in the error. */
    public static int arrayLength(String role, double count) {
        if (count > LONGEST_ARRAY) {
            throw new InvalidInputException(role + " would take " + (long) count + " numbers, more than the "
                    + LONGEST_ARRAY + " of one array");
        }
        return (int) count;
    }

    /** Refuses an array that has not exactly the needed length. */
    public static void requireLength(String role, double[] array, int needed) {
        if (array.length != needed) {
            throw new InvalidInputException(role + " must hold " + needed + " doubles, not " + array.length);
        }
    }

    /** Fills an array from a segment of exactly its size. */
    public static void read(String role, MemorySegment segment, double[] array) {
        requireSize(role, segment, array.length);
        MemorySegment.copy(segment, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, array, 0, array.length);
    }

    /** Copies an array to a segment of exactly its size. */
    public static void write(String role, double[] array, MemorySegment segment) {
        requireSize(role, segment, array.length);
        if (segment.isReadOnly()) {
            throw new InvalidInputException("the segment for " + role + " is read-only");
        }
        MemorySegment.copy(array, 0, segment, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, array.length);
    }

    private static void requireSize(String role, MemorySegment segment, int doubles) {
        long needed = (long) Double.BYTES * doubles;
        if (segment.byteSize() != needed) {
            throw new InvalidInputException(role + " must hold " + needed + " bytes, not " + segment.byteSize());
        }
    }
}
