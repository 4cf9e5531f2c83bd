package dev.lobatto.linalg.dense;

import dev.lobatto.ffi.lapack.lapack_h;
import dev.lobatto.ffi.link.Downcalls;
import dev.lobatto.ffi.link.Library;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/**
 * A product by {@code dgemm}. A row-major C is a column-major {@code C^T = op(B)^T op(A)^T}, so the factors swap places.
 *
 * <p>Heap arrays are passed where they lie. The garbage collector cannot start during such a call, so a large product
 * is cut into bands of rows that take some tens of milliseconds each.
 */
final class BlasProduct {
    private static final double WORK_PER_CALL = 1 << 29;
    private static final int NARROWEST_BAND = 64;
    private static final MemorySegment ONE = MemorySegment.ofArray(new double[] {1});
    private static final MemorySegment ZERO = MemorySegment.ofArray(new double[] {0});
    private static final MethodHandle DGEMM_ON_HEAP =
            Library.LAPACK.link("dgemm_", lapack_h.dgemm_$descriptor(), Linker.Option.critical(true));

    private final ProductShape shape;
    private final int band;
    private final MemorySegment leftOperation;
    private final MemorySegment rightOperation;
    private final MemorySegment bandRows;
    private final MemorySegment lastRows;
    private final MemorySegment depth;
    private final MemorySegment columns;
    private final MemorySegment leftStride;
    private final MemorySegment rightStride;
    private final MemorySegment resultStride;

    /** Every size of the shape is at least 1. */
    BlasProduct(ProductShape shape) {
        this.shape = shape;
        band = (int) Math.max(NARROWEST_BAND, WORK_PER_CALL / shape.depth() / shape.columns());
        leftOperation = operation(shape.leftTransposed());
        rightOperation = operation(shape.rightTransposed());
        bandRows = integer(band);
        lastRows = integer((shape.rows() - 1) % band + 1);
        depth = integer(shape.depth());
        columns = integer(shape.columns());
        leftStride = integer(shape.leftStride());
        rightStride = integer(shape.rightStride());
        resultStride = integer(shape.resultStride());
    }

    void execute(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        long rowStep = shape.leftTransposed() ? 1 : shape.leftStride();
        for (long row = 0; row < shape.rows(); row += band) {
            call(row, a, aAt + row * rowStep, b, bAt, c, cAt + row * shape.resultStride());
        }
    }

    private void call(long row, double[] left, long leftAt, double[] right, long rightAt, double[] result, long at) {
        MemorySegment a = MemorySegment.ofArray(left).asSlice(Double.BYTES * leftAt);
        MemorySegment b = MemorySegment.ofArray(right).asSlice(Double.BYTES * rightAt);
        MemorySegment c = MemorySegment.ofArray(result).asSlice(Double.BYTES * at);
        MemorySegment rows = row + band < shape.rows() ? bandRows : lastRows;
        try {
            DGEMM_ON_HEAP.invokeExact(
                    rightOperation,
                    leftOperation,
                    columns,
                    rows,
                    depth,
                    ONE,
                    b,
                    rightStride,
                    a,
                    leftStride,
                    ZERO,
                    c,
                    resultStride,
                    1L,
                    1L);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static MemorySegment operation(boolean transposed) {
        return MemorySegment.ofArray(new byte[] {(byte) (transposed ? 'T' : 'N')});
    }

    private static MemorySegment integer(int value) {
        return MemorySegment.ofArray(new int[] {value});
    }
}
