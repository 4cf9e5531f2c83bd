package dev.lobatto.tensor;

import dev.lobatto.codegen.Backend;
import dev.lobatto.ffi.Lapack;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import dev.lobatto.numerics.BreakEven;

/**
 * A planned product y[o][i][k] = sum over j of A[i][j] x[o][j][k], along the middle axis of an array
 * [outer][columns][inner]. A plan is for one thread, and its matrix must not change.
 */
public interface AxisProduct {
    /** A matrix with no more rows or columns than this is not worth a call to the matrix product. */
    int FEWEST_FOR_FULL = 8;

    /** Up to this length, many lines that are not interleaved go faster through a full product than through their band. */
    int LONGEST_AS_FULL = 200;

    int MANY_LINES = 256;

    /** Stores the product, in another array than that of x. Allocates nothing. */
    void apply(double[] x, int from, double[] y, int to);

    /** Plans the product with any matrix, as a full one if that is faster. */
    static AxisProduct of(AxisMatrix matrix, int outer, int inner) {
        int rows = matrix.rows();
        int columns = matrix.columns();
        boolean filled = columns > FEWEST_FOR_FULL && 4L * matrix.stored() > (long) rows * columns;
        boolean manyShortLines = inner == 1 && outer >= MANY_LINES && columns <= LONGEST_AS_FULL;
        return rows > FEWEST_FOR_FULL && (filled || (manyShortLines && Lapack.available()))
                ? ofFull(matrix.dense(), rows, outer, inner, BreakEven.TYPICAL_USES)
                : byRows(matrix, outer, inner);
    }

    /** Plans the product with a square band, which stays a band. */
    static AxisProduct ofBand(AxisMatrix band, int outer, int inner, Backend backend) {
        return DiagonalProduct.suits(band, inner, backend)
                ? new DiagonalProduct(band, outer, inner, backend)
                : byRows(band, outer, inner);
    }

    /** Plans the product with a full row-major matrix, which will run about {@code calls} times. */
    static AxisProduct ofFull(double[] matrix, int rows, int outer, int inner, double calls) {
        int columns = matrix.length / rows;
        if (inner == 1) {
            ProductShape lines =
                    ProductShape.of(/* rows= */ outer, /* depth= */ columns, /* columns= */ rows, false, true);
            MatrixProduct product = MatrixProduct.plan(lines, calls);
            return (x, from, y, to) -> product.execute(x, from, matrix, 0, y, to);
        }
        MatrixProduct product = MatrixProduct.plan(ProductShape.of(rows, columns, inner), calls * outer);
        return (x, from, y, to) -> {
            for (int slab = 0; slab < outer; slab++) {
                product.execute(matrix, 0, x, from + slab * columns * inner, y, to + slab * rows * inner);
            }
        };
    }

    private static AxisProduct byRows(AxisMatrix matrix, int outer, int inner) {
        return (x, from, y, to) -> matrix.multiply(false, 1, x, from, y, to, outer, inner);
    }
}
