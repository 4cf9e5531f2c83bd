package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.lobatto.ffi.NativeMemory;
import dev.lobatto.plan.SolveFailedException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** The native arguments of one LAPACK routine: scalars by address, column-major matrices, workspace and status. */
final class FortranCall implements AutoCloseable {
    /** The same alignment on every run keeps the rounding the same. */
    private static final int ALIGNMENT = 64;

    private final String purpose;
    private final Arena arena;
    private final MemorySegment info;

    /** A routine whose workspace is sized by a first call. */
    interface WithWorkspace {
        void call(MemorySegment work, MemorySegment length);
    }

    /** Checks that about {@code doubles} numbers fit in memory. The native library must be available. */
    @SuppressWarnings("MustBeClosedChecker") // by close()
    FortranCall(String task, int order, double doubles) {
        purpose = purpose(task, order);
        NativeMemory.require(Double.BYTES * doubles, purpose);
        arena = Arena.ofConfined();
        info = integer(0);
    }

    static String purpose(String task, int order) {
        return task + " of order " + order;
    }

    MemorySegment info() {
        return info;
    }

    MemorySegment letter(char letter) {
        return arena.allocateFrom(JAVA_BYTE, (byte) letter);
    }

    MemorySegment integer(int value) {
        return arena.allocateFrom(JAVA_INT, value);
    }

    MemorySegment integers(long count) {
        return arena.allocate(JAVA_INT, count);
    }

    MemorySegment doubles(long count) {
        return arena.allocate(Double.BYTES * count, ALIGNMENT);
    }

    /** Returns its argument. LAPACK prints, stops or loops on a number that is not finite, so none may pass. */
    static double[] finite(double[] values, String purpose) {
        if (!Double.isFinite(Matrices.largestMagnitude(values))) {
            throw new SolveFailedException(purpose + " failed: an entry of the matrix is not finite");
        }
        return values;
    }

    /** Copies doubles, which must be {@link #finite}. */
    MemorySegment copy(double[] values) {
        return doubles(values.length).copyFrom(MemorySegment.ofArray(finite(values, purpose)));
    }

    /** Copies a square row-major matrix in column-major order. */
    MemorySegment matrix(double[] a, int n) {
        return copy(Matrices.transpose(a, n, n));
    }

    /** Copies a square row-major complex matrix in column-major order, as (real, imaginary) pairs. */
    MemorySegment matrix(double[] real, double[] imaginary, int n) {
        double[] pairs = new double[Math.multiplyExact(2 * n, n)];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                pairs[2 * (j * n + i)] = real[i * n + j];
                pairs[2 * (j * n + i) + 1] = imaginary[i * n + j];
            }
        }
        return copy(pairs);
    }

    /** Asks the routine for its best workspace, in entries of {@code width} doubles, and then runs it. */
    void run(int width, WithWorkspace routine) {
        MemorySegment answer = doubles(width);
        routine.call(answer, integer(-1));
        requireSuccess(info.get(JAVA_INT, 0), purpose);
        double length = Math.max(1, answer.get(JAVA_DOUBLE, 0));
        if (length >= Integer.MAX_VALUE) {
            throw NativeMemory.refusal(length * width * Double.BYTES, purpose);
        }
        routine.call(doubles(width * (long) length), integer((int) length));
        requireSuccess(info.get(JAVA_INT, 0), purpose);
    }

    static void requireSuccess(int status, String purpose) {
        if (status < 0) {
            throw new IllegalStateException(purpose + ": LAPACK rejected argument " + -status);
        }
        if (status > 0) {
            throw new SolveFailedException(purpose + " did not converge");
        }
    }

    @Override
    public void close() {
        arena.close();
    }
}
