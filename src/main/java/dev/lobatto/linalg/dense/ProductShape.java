package dev.lobatto.linalg.dense;

/**
 * The shape of {@code C = op(A) op(B)}, where op(A) is rows by depth and op(B) is depth by columns. All
 * three matrices are row-major; a stride is the distance between the stored rows of one.
 */
public record ProductShape(
        int rows,
        int depth,
        int columns,
        boolean leftTransposed,
        boolean rightTransposed,
        int leftStride,
        int rightStride,
        int resultStride) {

    public ProductShape {
        if (rows < 0
                || depth < 0
                || columns < 0
                || leftStride < (leftTransposed ? rows : depth)
                || rightStride < (rightTransposed ? depth : columns)
                || resultStride < columns) {
            throw new IllegalArgumentException("a size of a product is negative, or a stride is shorter than its row");
        }
    }

    /** Returns the shape of {@code C = A B} with no gaps between rows. */
    public static ProductShape of(int rows, int depth, int columns) {
        return of(rows, depth, columns, false, false);
    }

    /** Returns the shape of {@code C = op(A) op(B)} with no gaps between rows. */
    public static ProductShape of(int rows, int depth, int columns, boolean leftTransposed, boolean rightTransposed) {
        int left = leftTransposed ? rows : depth;
        int right = rightTransposed ? depth : columns;
        return new ProductShape(rows, depth, columns, leftTransposed, rightTransposed, left, right, columns);
    }

    /** Returns this shape with other strides. */
    public ProductShape strided(int left, int right, int result) {
        return new ProductShape(rows, depth, columns, leftTransposed, rightTransposed, left, right, result);
    }

    long leftExtent() {
        return leftTransposed ? extent(depth, rows, leftStride) : extent(rows, depth, leftStride);
    }

    long rightExtent() {
        return rightTransposed ? extent(columns, depth, rightStride) : extent(depth, columns, rightStride);
    }

    long resultExtent() {
        return extent(rows, columns, resultStride);
    }

    private static long extent(int height, int width, int stride) {
        return height == 0 || width == 0 ? 0 : (height - 1L) * stride + width;
    }
}
