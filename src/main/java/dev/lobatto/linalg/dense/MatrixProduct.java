package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.Lapack;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A planned {@code C = alpha op(A) op(B) + beta C}: in BLAS where the work repays loading it, and otherwise, or where
 * it is absent, in Java. C must not share an entry with A or B. Instances are immutable and may be shared by threads;
 * each product runs on its caller's thread.
 */
public final class MatrixProduct implements Product {
    /** The multiplications that Java does in the time BLAS takes to load. */
    private static final double WORK_THAT_REPAYS_LOADING = 3e7;

    /** Below this many multiplications the call costs more than it saves. */
    private static final double SMALLEST_FOR_BLAS = 100;

    private final ProductShape shape;
    private final @Nullable BlasProduct blas;

    MatrixProduct(ProductShape shape, boolean inBlas) {
        this.shape = shape;
        this.blas = inBlas ? new BlasProduct(shape) : null;
    }

    /** Plans a product that will run about {@code calls} times. */
    public static MatrixProduct plan(ProductShape shape, double calls) {
        double work = (double) shape.rows() * shape.depth() * shape.columns();
        return new MatrixProduct(
                shape, work >= SMALLEST_FOR_BLAS && work * calls >= WORK_THAT_REPAYS_LOADING && Lapack.available());
    }

    /** Returns whether so many multiplications would repay loading BLAS, and there is none. */
    static boolean missesBlas(double work) {
        return work >= WORK_THAT_REPAYS_LOADING && !Lapack.available();
    }

    /** Returns {@code A B}, for A of rows by depth and B of depth by columns. */
    public static double[] multiply(double[] a, double[] b, int rows, int depth, int columns) {
        double[] c = new double[Math.multiplyExact(rows, columns)];
        plan(ProductShape.of(rows, depth, columns), 1).execute(a, 0, b, 0, c, 0);
        return c;
    }

    /** Returns whether BLAS does the work. */
    public boolean usesBlas() {
        return blas != null;
    }

    @Override
    public void execute(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        Objects.checkFromIndexSize(aAt, shape.leftExtent(), a.length);
        Objects.checkFromIndexSize(bAt, shape.rightExtent(), b.length);
        Objects.checkFromIndexSize(cAt, shape.resultExtent(), c.length);
        if (blas == null) {
            multiplyInJava(a, aAt, b, bAt, c, cAt);
        } else {
            blas.execute(a, aAt, b, bAt, c, cAt);
        }
    }

    /** Multiplies matrices at the starts of three native segments. Without BLAS they are copied to the heap. */
    public void execute(MemorySegment a, MemorySegment b, MemorySegment c) {
        MemorySegment left = a.asSlice(0, Double.BYTES * shape.leftExtent(), Double.BYTES);
        MemorySegment right = b.asSlice(0, Double.BYTES * shape.rightExtent(), Double.BYTES);
        MemorySegment result = c.asSlice(0, Double.BYTES * shape.resultExtent(), Double.BYTES);
        if (result.isReadOnly()) {
            throw new IllegalArgumentException("the result of a product is read-only");
        }
        if (blas != null) {
            blas.execute(left, right, result);
            return;
        }
        double[] product = result.toArray(JAVA_DOUBLE);
        multiplyInJava(left.toArray(JAVA_DOUBLE), 0, right.toArray(JAVA_DOUBLE), 0, product, 0);
        for (int i = 0; i < shape.rows() && shape.columns() > 0; i++) {
            int at = i * shape.resultStride();
            MemorySegment.copy(product, at, result, JAVA_DOUBLE, (long) Double.BYTES * at, shape.columns());
        }
    }

    private void multiplyInJava(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        int rowStep = shape.leftTransposed() ? 1 : shape.leftStride();
        for (int i = 0; i < shape.rows(); i++) {
            multiplyRow(a, aAt + i * rowStep, b, bAt, c, cAt + i * shape.resultStride());
        }
    }

    /** Four columns at a time, so that each entry of A is loaded once for four independent sums. */
    private void multiplyRow(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        int aStep = shape.leftTransposed() ? shape.leftStride() : 1;
        int down = shape.rightTransposed() ? 1 : shape.rightStride();
        int across = shape.rightTransposed() ? shape.rightStride() : 1;
        int depth = shape.depth();
        int j = 0;
        for (; j + 3 < shape.columns(); j += 4) {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int k = 0; k < depth; k++) {
                double factor = a[aAt + k * aStep];
                int at = bAt + k * down + j * across;
                first += factor * b[at];
                second += factor * b[at + across];
                third += factor * b[at + 2 * across];
                fourth += factor * b[at + 3 * across];
            }
            store(c, cAt + j, first);
            store(c, cAt + j + 1, second);
            store(c, cAt + j + 2, third);
            store(c, cAt + j + 3, fourth);
        }
        for (; j < shape.columns(); j++) {
            double sum = 0;
            for (int k = 0; k < depth; k++) {
                sum += a[aAt + k * aStep] * b[bAt + k * down + j * across];
            }
            store(c, cAt + j, sum);
        }
    }

    private void store(double[] c, int at, double sum) {
        c[at] = shape.beta() == 0 ? shape.alpha() * sum : shape.alpha() * sum + shape.beta() * c[at];
    }
}
