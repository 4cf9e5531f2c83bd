package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.NativeMemory;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * LAPACK's blocked LU, with partial pivoting, of one matrix whose band is too wide for sweeps. Set the entries, factor
 * once, and then solve. Rows are scaled to a largest entry of 1 first. For one thread at a time.
 */
public final class WideBandLu implements AutoCloseable {
    private final int n;
    private final int lower;
    private final int upper;
    private final int height;
    private final double[] rowScale;
    private final Routines routines;
    private final MemorySegment band;

    /** The storage of a band, with {@code dgbtrf} and {@code dgbtrs} on it. */
    interface Routines {
        MemorySegment band();

        void factor();

        void solve(double[] b);

        void close();
    }

    /** Creates a zero matrix, which lies outside the heap if LAPACK is native. */
    public WideBandLu(int n, int lower, int upper) {
        this(n, lower, upper, Lapack.available());
    }

    WideBandLu(int n, int lower, int upper, boolean natively) {
        this.n = n;
        this.lower = lower;
        this.upper = upper;
        height = Math.toIntExact(2L * lower + upper + 1);
        String purpose = FortranCall.purpose("a band matrix", n);
        routines = natively
                ? new NativeBand(n, lower, upper, height, purpose)
                : new JavaLapack.Band(n, lower, upper, height, purpose);
        band = routines.band();
        rowScale = new double[n];
    }

    /** Sets an entry within the band. */
    public void set(int row, int column, double value) {
        Objects.checkIndex(column - row + lower, lower + upper + 1);
        band.setAtIndex(JAVA_DOUBLE, index(row, column), value);
        rowScale[row] = Math.max(rowScale[row], Math.abs(value));
    }

    /** Factors the matrix in place. If it is singular, solutions are not finite. */
    public void factor() {
        for (int column = 0; column < n; column++) {
            for (int row = Math.max(0, column - upper); row <= Math.min(n - 1, column + lower); row++) {
                long at = index(row, column);
                band.setAtIndex(JAVA_DOUBLE, at, band.getAtIndex(JAVA_DOUBLE, at) / rowScale[row]);
            }
        }
        routines.factor();
    }

    /** Replaces the start of b by the solution. */
    public void solve(double[] b) {
        for (int i = 0; i < n; i++) {
            b[i] /= rowScale[i];
        }
        routines.solve(b);
    }

    @Override
    public void close() {
        routines.close();
    }

    private long index(int row, int column) {
        return (long) column * height + lower + upper + row - column;
    }

    private static final class NativeBand implements Routines {
        private final int n;
        private final Arena arena;
        private final MemorySegment band;
        private final MemorySegment pivots;
        private final MemorySegment side;
        private final MemorySegment no;

        /** n, lower, upper, the height of a column, 1 and the status. */
        private final MemorySegment[] integers = new MemorySegment[6];

        @SuppressWarnings("MustBeClosedChecker") // by close()
        NativeBand(int n, int lower, int upper, int height, String purpose) {
            NativeMemory.require((double) Double.BYTES * height * n, purpose);
            this.n = n;
            arena = Arena.ofShared();
            band = arena.allocate(JAVA_DOUBLE, (long) height * n);
            pivots = arena.allocate(JAVA_INT, n);
            side = arena.allocate(JAVA_DOUBLE, n);
            no = arena.allocateFrom("N");
            int[] values = {n, lower, upper, height, 1, 0};
            for (int i = 0; i < values.length; i++) {
                integers[i] = arena.allocateFrom(JAVA_INT, values[i]);
            }
        }

        @Override
        public MemorySegment band() {
            return band;
        }

        @Override
        public void factor() {
            lapack_h.dgbtrf_(
                    integers[0], integers[0], integers[1], integers[2], band, integers[3], pivots, integers[5]);
        }

        @Override
        public void solve(double[] b) {
            MemorySegment.copy(b, 0, side, JAVA_DOUBLE, 0, n);
            lapack_h.dgbtrs_(
                    no,
                    integers[0],
                    integers[1],
                    integers[2],
                    integers[4],
                    band,
                    integers[3],
                    pivots,
                    side,
                    integers[0],
                    integers[5],
                    1);
            MemorySegment.copy(side, JAVA_DOUBLE, 0, b, 0, n);
        }

        @Override
        public void close() {
            arena.close();
        }
    }
}
