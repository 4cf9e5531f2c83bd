package dev.lobatto.ffi.fftw3;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** One dimension of a guru plan: its length, input stride and output stride, each a {@code ptrdiff_t}. */
public final class fftw_iodim64 {
    private static final GroupLayout LAYOUT =
            MemoryLayout.structLayout(JAVA_LONG.withName("n"), JAVA_LONG.withName("is"), JAVA_LONG.withName("os"));

    private fftw_iodim64() {}

    public static GroupLayout layout() {
        return LAYOUT;
    }

    public static MemorySegment allocateArray(long count, SegmentAllocator allocator) {
        return allocator.allocate(LAYOUT, count);
    }

    public static MemorySegment asSlice(MemorySegment array, long index) {
        return array.asSlice(index * LAYOUT.byteSize());
    }

    public static long n$offset() {
        return 0;
    }

    public static void n(MemorySegment dimension, long value) {
        dimension.set(JAVA_LONG, n$offset(), value);
    }

    public static long is$offset() {
        return 8;
    }

    public static void is(MemorySegment dimension, long value) {
        dimension.set(JAVA_LONG, is$offset(), value);
    }

    public static long os$offset() {
        return 16;
    }

    public static void os(MemorySegment dimension, long value) {
        dimension.set(JAVA_LONG, os$offset(), value);
    }
}
