package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;

/** A frame of arrays on which passes work: for each slot, an array of either precision and the index at which its data starts. */
final class Bindings {
    /** The input, or its real part or cosine coefficients. */
    static final int IN = 0;

    /** The imaginary part or sine coefficients of the input. */
    static final int IN_SECOND = 1;

    static final int OUT = 2;
    static final int OUT_SECOND = 3;

    /** The weights of the cosines, or of the input of a cosine or sine transform. */
    static final int WEIGHTS = 4;

    /** The weights of the sines, or of the output of a cosine or sine transform. */
    static final int WEIGHTS_SECOND = 5;

    static final int WORK = 6;
    static final int SPARE = 7;
    static final int SPARE_SECOND = 8;

    /** Stands for a part that is zero as an input and unwanted as an output. */
    static final int NONE = -2;

    final Object[] arrays = new Object[SPARE_SECOND + 1];
    final int[] offsets = new int[SPARE_SECOND + 1];

    /** Returns room for {@code length} numbers from {@link Lanes#ALIGNED_START} on. */
    static Object buffer(Backend backend, long length) {
        return backend.precision().newArray(Math.toIntExact(Lanes.ALIGNED_START + length));
    }

    Bindings copy() {
        Bindings copy = new Bindings();
        System.arraycopy(arrays, 0, copy.arrays, 0, arrays.length);
        System.arraycopy(offsets, 0, copy.offsets, 0, offsets.length);
        return copy;
    }

    @SuppressWarnings("ReferenceEquality")
    void bind(int slot, Object array, int at) {
        // Storing a reference runs the garbage collector's barrier, which costs as much as a butterfly.
        if (arrays[slot] != array) {
            arrays[slot] = array;
        }
        offsets[slot] = at;
    }

    /** Binds a slot to the start of a {@link #buffer}. */
    void bind(int slot, Object buffer) {
        bind(slot, buffer, Lanes.ALIGNED_START);
    }

    /** Binds a slot to where a slot of another frame points, plus a shift. */
    void bind(int slot, Bindings other, int otherSlot, int shift) {
        bind(slot, other.arrays[otherSlot], other.offsets[otherSlot] + shift);
    }
}
