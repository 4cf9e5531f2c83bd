package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.NativeMemory;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/**
 * LAPACK's blocked LU, with partial pivoting, of one matrix whose band is too wide for sweeps. Set the entries, factor
 * once, and then solve. Rows are scaled to a largest entry of 1 first. For one thread at a time.
 */
public final class WideBandLu implements AutoCloseable {
    private final int n;
    private final int lower;
    private final int upper;
    private final long height;
    private final double[] rowScale;
    private final Arena arena;
    private final MemorySegment band;
    private final MemorySegment pivots;
    private final MemorySegment side;
    private final MemorySegment no;
    /** n, lower, upper, the height of a column, 1 and the status. */
    private final MemorySegment[] integers = new MemorySegment[6];

    /** Creates a zero matrix outside the heap. */
    @SuppressWarnings("MustBeClosedChecker") // by close()
    public WideBandLu(int n, int lower, int upper) {
        Lapack.require("factoring a wide band matrix");
        this.n = n;
        this.lower = lower;
        this.upper = upper;
        height = 2L * lower + upper + 1;
        NativeMemory.require((double) Double.BYTES * height * n, "a band matrix of order " + n);
        rowScale = new double[n];
        arena = Arena.ofShared();
        band = arena.allocate(JAVA_DOUBLE, height * n);
        pivots = arena.allocate(ValueLayout.JAVA_INT, n);
        side = arena.allocate(JAVA_DOUBLE, n);
        no = arena.allocateFrom("N");
        int[] values = {n, lower, upper, Math.toIntExact(height), 1, 0};
        for (int i = 0; i < values.length; i++) {
            integers[i] = arena.allocateFrom(ValueLayout.JAVA_INT, values[i]);
        }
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
        lapack_h.dgbtrf_(integers[0], integers[0], integers[1], integers[2], band, integers[3], pivots, integers[5]);
    }

    /** Replaces the start of b by the solution. */
    public void solve(double[] b) {
        for (int i = 0; i < n; i++) {
            b[i] /= rowScale[i];
        }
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

    private long index(int row, int column) {
        return column * height + lower + upper + row - column;
    }
}
