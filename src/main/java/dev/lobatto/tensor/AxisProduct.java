package dev.lobatto.tensor;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.ffi.Lapack;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;

/**
 * A planned product y[o][i][k] = sum over j of A[i][j] x[o][j][k], along the middle axis of an array
 * [outer][columns][inner]. A plan is for one thread, and its matrix must not change.
 */
public abstract sealed class AxisProduct {
    /** A matrix with no more rows or columns than this is not worth a call to the matrix product. */
    private static final int FEWEST_FOR_FULL = 8;

    /** Up to this length, many lines that are not interleaved go faster through a full product than through their band. */
    private static final int LONGEST_AS_FULL = 200;

    private static final int MANY_LINES = 256;

    /** With a longer inner extent the loops of a row fill the vectors by themselves. */
    private static final int LONGEST_INNER_BY_DIAGONALS = 8;

    private static final int MOST_DIAGONALS = 9;

    /** Stores the product, in another array than that of x. Allocates nothing. */
    public abstract void apply(double[] x, int from, double[] y, int to);

    /** Plans the product with any matrix, as a full one if that is faster. */
    public static AxisProduct of(AxisMatrix matrix, int outer, int inner) {
        int rows = matrix.rows();
        int columns = matrix.columns();
        boolean filled = columns > FEWEST_FOR_FULL && 4L * matrix.stored() > (long) rows * columns;
        boolean manyShortLines = inner == 1 && outer >= MANY_LINES && columns <= LONGEST_AS_FULL;
        return rows > FEWEST_FOR_FULL && (filled || (manyShortLines && Lapack.available()))
                ? ofFull(matrix.dense(), rows, outer, inner, BreakEven.TYPICAL_USES)
                : new ByRows(matrix, outer, inner);
    }

    /** Plans the product with a square band, which stays a band. */
    public static AxisProduct ofBand(AxisMatrix band, int outer, int inner, Backend backend) {
        return backend.isVector()
                        && inner <= LONGEST_INNER_BY_DIAGONALS
                        && band.lower() == 0
                        && band.upper() < MOST_DIAGONALS
                ? new ByDiagonals(band, outer, inner, backend)
                : new ByRows(band, outer, inner);
    }

    /** Plans the product with a full row-major matrix, which will run about {@code calls} times. */
    public static AxisProduct ofFull(double[] matrix, int rows, int outer, int inner, double calls) {
        return new Full(matrix, rows, outer, inner, calls);
    }

    private static final class ByRows extends AxisProduct {
        private final AxisMatrix matrix;
        private final int outer;
        private final int inner;

        ByRows(AxisMatrix matrix, int outer, int inner) {
            this.matrix = matrix;
            this.outer = outer;
            this.inner = inner;
        }

        @Override
        public void apply(double[] x, int from, double[] y, int to) {
            matrix.multiply(false, 1, x, from, y, to, outer, inner);
        }
    }

    /** One matrix product for all lines if they are not interleaved, and otherwise one for each slab. */
    private static final class Full extends AxisProduct {
        private final double[] matrix;
        private final int rows;
        private final int columns;
        private final int outer;
        private final int inner;
        private final MatrixProduct product;

        Full(double[] matrix, int rows, int outer, int inner, double calls) {
            this.matrix = matrix;
            this.rows = rows;
            this.columns = matrix.length / rows;
            this.outer = outer;
            this.inner = inner;
            this.product = inner == 1
                    ? MatrixProduct.plan(
                            ProductShape.of(/* rows= */ outer, /* depth= */ columns, /* columns= */ rows, false, true),
                            calls)
                    : MatrixProduct.plan(ProductShape.of(rows, columns, inner), calls * outer);
        }

        @Override
        public void apply(double[] x, int from, double[] y, int to) {
            if (inner == 1) {
                product.execute(x, from, matrix, 0, y, to);
                return;
            }
            for (int slab = 0; slab < outer; slab++) {
                product.execute(matrix, 0, x, from + slab * columns * inner, y, to + slab * rows * inner);
            }
        }
    }

    /** A kernel that runs along each slab, for a few upper diagonals such as a change of basis has. */
    private static final class ByDiagonals extends AxisProduct {
        private static final int START = Lanes.ALIGNED_START;
        private static final double[] NO_UNIFORMS = {};

        private final int outer;
        private final int slab;
        private final Kernel kernel;

        // The slots are a slab of x, with zeros after it for the diagonals to run into; the diagonals; and y.
        private final double[][] arrays = new double[3][0];
        private final int[] offsets = {START, START, START};

        ByDiagonals(AxisMatrix band, int outer, int inner, Backend backend) {
            this.outer = outer;
            this.slab = band.rows() * inner;
            int diagonals = band.upper() + 1;
            arrays[0] = new double[START + slab + diagonals * inner];
            arrays[1] = new double[START + diagonals * slab];
            KernelBuilder builder = new KernelBuilder(1);
            int sum = builder.constant(0);
            for (int diagonal = 0; diagonal < diagonals; diagonal++) {
                boolean empty = true;
                for (int row = 0; row + diagonal < band.rows(); row++) {
                    double entry = band.at(row, row + diagonal);
                    int at = START + diagonal * slab + row * inner;
                    Arrays.fill(arrays[1], at, at + inner, entry);
                    empty &= entry == 0;
                }
                sum = empty
                        ? sum
                        : builder.fma(builder.load(1, diagonal * slab), builder.load(0, diagonal * inner), sum);
            }
            builder.store(2, sum);
            kernel = builder.build(backend);
        }

        @Override
        public void apply(double[] x, int from, double[] y, int to) {
            arrays[2] = y;
            for (int at = 0; at < outer * slab; at += slab) {
                System.arraycopy(x, from + at, arrays[0], START, slab);
                offsets[2] = to + at;
                kernel.run(arrays, offsets, NO_UNIFORMS, slab);
            }
        }
    }
}
