package dev.lobatto.linalg.dense;

import dev.lobatto.ffi.Lapack;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A planned {@code C = op(A) op(B)}: in BLAS where the work repays loading it, and otherwise, or where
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
    boolean usesBlas() {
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
            c[cAt + j] = first;
            c[cAt + j + 1] = second;
            c[cAt + j + 2] = third;
            c[cAt + j + 3] = fourth;
        }
        for (; j < shape.columns(); j++) {
            double sum = 0;
            for (int k = 0; k < depth; k++) {
                sum += a[aAt + k * aStep] * b[bAt + k * down + j * across];
            }
            c[cAt + j] = sum;
        }
    }
}
