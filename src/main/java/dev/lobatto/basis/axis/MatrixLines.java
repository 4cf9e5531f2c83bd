package dev.lobatto.basis.axis;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;

/** A full matrix applied along the middle axis of [outer][columns][inner], by matrix products. */
public final class MatrixLines {
    /** The uses to expect of a transform in a job so short that it has scalar code, and in any other. */
    private static final double FEW_CALLS = 300;

    private static final double MANY_CALLS = 4000;

    private final double[] matrix;
    private final int rows;
    private final int columns;
    private final int outer;
    private final int inner;
    private final MatrixProduct product;

    MatrixLines(double[] matrix, int rows, int outer, int inner, LineCache lines) {
        this(matrix, rows, outer, inner, lines.engine() == LineEngine.JAVA_SCALAR ? FEW_CALLS : MANY_CALLS);
    }

    /** Plans the product with a row-major matrix, which will run about {@code calls} times. */
    public MatrixLines(double[] matrix, int rows, int outer, int inner, double calls) {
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

    /** Stores the product. */
    public void apply(double[] input, int from, double[] output, int to) {
        if (inner == 1) {
            product.execute(input, from, matrix, 0, output, to);
            return;
        }
        for (int o = 0; o < outer; o++) {
            product.execute(matrix, 0, input, from + o * columns * inner, output, to + o * rows * inner);
        }
    }
}
