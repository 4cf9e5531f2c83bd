package dev.lobatto.linalg.dense;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;

/** A planned product of matrices of one {@link ProductShape}. C must not share an entry with A or B. */
public interface Product {
    /** The multiplications that BLAS does while the code of a tile is being compiled, times a few. */
    double WORK_THAT_REPAYS_TILES = 5e10;

    /** Multiplies matrices that start at the given indices. A warm call allocates nothing. */
    void execute(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt);

    /** Plans the fastest product for one thread at a time, which will run it about {@code calls} times. */
    static Product forOneThread(ProductShape shape, double calls) {
        double work = calls * shape.rows() * shape.depth() * shape.columns();
        // With sixteen registers the compiler spills part of a tile, and BLAS is faster.
        boolean repaid = (work >= WORK_THAT_REPAYS_TILES && Lanes.hasWideRegisters()) || MatrixProduct.missesBlas(work);
        return repaid && Lanes.available() && TiledProduct.suits(shape)
                ? new TiledProduct(shape, Backend.VECTOR)
                : MatrixProduct.plan(shape, calls);
    }
}
