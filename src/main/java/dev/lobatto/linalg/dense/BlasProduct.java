package dev.lobatto.linalg.dense;

import dev.lobatto.ffi.Downcalls;
import dev.lobatto.ffi.lapack.lapack_h;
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
    private static final MethodHandle DGEMM_ON_HEAP =
            Downcalls.link("dgemm_", lapack_h.dgemm_$descriptor(), Linker.Option.critical(true));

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
    private final MemorySegment alpha;
    private final MemorySegment beta;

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
        alpha = MemorySegment.ofArray(new double[] {shape.alpha()});
        beta = MemorySegment.ofArray(new double[] {shape.beta()});
    }

    void execute(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        long rowStep = shape.leftTransposed() ? 1 : shape.leftStride();
        for (long row = 0; row < shape.rows(); row += band) {
            callOnArrays(row, a, aAt + row * rowStep, b, bAt, c, cAt + row * shape.resultStride());
        }
    }

    void execute(MemorySegment a, MemorySegment b, MemorySegment c) {
        long rowStep = shape.leftTransposed() ? 1 : shape.leftStride();
        for (long row = 0; row < shape.rows(); row += band) {
            call(row, from(a, row * rowStep), b, from(c, row * shape.resultStride()));
        }
    }

    private void callOnArrays(long row, double[] a, long aAt, double[] b, long bAt, double[] c, long cAt) {
        call(
                row,
                from(MemorySegment.ofArray(a), aAt),
                from(MemorySegment.ofArray(b), bAt),
                from(MemorySegment.ofArray(c), cAt));
    }

    private void call(long row, MemorySegment a, MemorySegment b, MemorySegment c) {
        MemorySegment rows = row + band < shape.rows() ? bandRows : lastRows;
        try {
            DGEMM_ON_HEAP.invokeExact(
                    rightOperation,
                    leftOperation,
                    columns,
                    rows,
                    depth,
                    alpha,
                    b,
                    rightStride,
                    a,
                    leftStride,
                    beta,
                    c,
                    resultStride,
                    1L,
                    1L);
        } catch (Throwable thrown) {
            throw Downcalls.unchecked(thrown);
        }
    }

    private static MemorySegment from(MemorySegment matrix, long index) {
        return matrix.asSlice(Double.BYTES * index);
    }

    private static MemorySegment operation(boolean transposed) {
        return MemorySegment.ofArray(new byte[] {(byte) (transposed ? 'T' : 'N')});
    }

    private static MemorySegment integer(int value) {
        return MemorySegment.ofArray(new int[] {value});
    }
}
