package dev.lobatto.fft.lines;

import java.lang.foreign.MemorySegment;

/**
 * One transform as a back end runs it. The plan that owns a kernel has checked every argument, calls it from one thread
 * at a time, and closes it once. A kernel never changes its input.
 */
public interface TransformKernel {
    /** Transforms one part of an array into another, which does not overlap it unless the kernel {@link #worksInPlace}.
     * The arrays are of the precision that was planned for. */
    void execute(Object input, int inputAt, Object output, int outputAt);

    /** Transforms between segments of exactly the right sizes, which may be on the heap and of any alignment. */
    void execute(MemorySegment input, MemorySegment output);

    /** Returns whether the input and the output may start at one place in one array. */
    boolean worksInPlace();

    /** Returns the back end and its algorithm, for people to read. */
    String describe();

    /** Releases what the garbage collector would not. */
    default void close() {}
}
