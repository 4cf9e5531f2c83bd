package dev.lobatto.fft.fftw;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.lobatto.ffi.fftw3.fftw3_h;
import dev.lobatto.ffi.fftw3.fftw_iodim64;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A transform in the terms of FFTW's guru64 interface, whose strides count real or complex elements. */
record GuruProblem(TransformProblem transform) {
    /** Returns whether FFTW overwrites the input: no algorithm spares that of a real inverse over several axes. */
    boolean destroysInput() {
        return transform.isHermitian() && !transform.forward();
    }

    /** Returns a plan, or NULL. Measuring overwrites both arrays. The caller holds {@link Fftw#PLANNER}. */
    MemorySegment plan(MemorySegment in, MemorySegment out, int rigour) {
        int rank = transform.axes().length;
        int loops = 1 + transform.shape().length - rank;
        int flags = rigour | (destroysInput() ? fftw3_h.FFTW_DESTROY_INPUT() : fftw3_h.FFTW_PRESERVE_INPUT());
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment axes = fftw_iodim64.allocateArray(rank, arena);
            MemorySegment batch = fftw_iodim64.allocateArray(loops, arena);
            layOut(axes, batch);
            if (transform.kind() instanceof TrigonometricKind sum) {
                int kind = realKind(sum);
                MemorySegment kinds = arena.allocateFrom(JAVA_INT, kind, kind, kind);
                return fftw3_h.fftw_plan_guru64_r2r(rank, axes, loops, batch, in, out, kinds, flags);
            }
            if (transform.isComplex()) {
                int sign = transform.forward() ? fftw3_h.FFTW_FORWARD() : fftw3_h.FFTW_BACKWARD();
                return fftw3_h.fftw_plan_guru64_dft(rank, axes, loops, batch, in, out, sign, flags);
            }
            return transform.forward()
                    ? fftw3_h.fftw_plan_guru64_dft_r2c(rank, axes, loops, batch, in, out, flags)
                    : fftw3_h.fftw_plan_guru64_dft_c2r(rank, axes, loops, batch, in, out, flags);
        }
    }

    /** Runs a plan of this problem on other arrays, which have the planned alignment. */
    void execute(MemorySegment plan, MemorySegment in, MemorySegment out) {
        if (transform.isComplex()) {
            fftw3_h.fftw_execute_dft(plan, in, out);
        } else if (!transform.isHermitian()) {
            fftw3_h.fftw_execute_r2r(plan, in, out);
        } else if (transform.forward()) {
            fftw3_h.fftw_execute_dft_r2c(plan, in, out);
        } else {
            fftw3_h.fftw_execute_dft_c2r(plan, in, out);
        }
    }

    private void layOut(MemorySegment axes, MemorySegment batch) {
        int[] shape = transform.shape();
        boolean interleaved = transform.interleaved();
        long valueStride = interleaved ? transform.members() : 1;
        long modeStride = valueStride;
        int summed = transform.axes().length;
        int idle = shape.length - summed;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            MemorySegment dimension =
                    transform.isIdle(axis) ? fftw_iodim64.asSlice(batch, idle--) : fftw_iodim64.asSlice(axes, --summed);
            set(dimension, shape[axis], valueStride, modeStride);

            valueStride *= shape[axis];
            modeStride *= transform.modes(axis);
        }
        set(batch, transform.members(), interleaved ? 1 : valueStride, interleaved ? 1 : modeStride);
    }

    private void set(MemorySegment dimension, long length, long valueStride, long modeStride) {
        fftw_iodim64.n(dimension, length);
        fftw_iodim64.is(dimension, transform.forward() ? valueStride : modeStride);
        fftw_iodim64.os(dimension, transform.forward() ? modeStride : valueStride);
    }

    private static int realKind(TrigonometricKind kind) {
        return switch (kind) {
            case DCT1 -> fftw3_h.FFTW_REDFT00();
            case DCT2 -> fftw3_h.FFTW_REDFT10();
            case DCT3 -> fftw3_h.FFTW_REDFT01();
            case DCT4 -> fftw3_h.FFTW_REDFT11();
            case DST1 -> fftw3_h.FFTW_RODFT00();
            case DST2 -> fftw3_h.FFTW_RODFT10();
            case DST3 -> fftw3_h.FFTW_RODFT01();
            case DST4 -> fftw3_h.FFTW_RODFT11();
        };
    }
}
