package dev.lobatto.linalg.lanes;

/** A matrix that is the same in all lanes, laid out for one {@link LaneLu} and its vectors. Immutable. */
public final class SparseMatrix {
    private final EliminationKernel kernel;

    // For each entry, where its row and its column lie in the caller's vectors, and where it lies in the storage.
    private final int[] rowAt;
    private final int[] columnAt;
    final int[] places;
    final double[] values;

    // The envelope, row by row.
    final int[] firsts;
    final int[] ends;

    SparseMatrix(
            EliminationKernel kernel,
            int[] rowAt,
            int[] columnAt,
            int[] places,
            double[] values,
            int[] firsts,
            int[] ends) {
        this.kernel = kernel;
        this.rowAt = rowAt;
        this.columnAt = columnAt;
        this.places = places;
        this.values = values;
        this.firsts = firsts;
        this.ends = ends;
    }

    /** Returns the number of entries. */
    public int size() {
        return values.length;
    }

    /** Adds c A x to y, entry by entry in their order. The number c of each lane begins at an index. */
    public void addProduct(double[] c, int from, double[] x, double[] y) {
        kernel.addProduct(rowAt, columnAt, values, c, from, x, y);
    }
}
