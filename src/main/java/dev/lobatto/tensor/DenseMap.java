package dev.lobatto.tensor;

import dev.lobatto.linalg.dense.Product;
import dev.lobatto.linalg.dense.ProductShape;
import dev.lobatto.simd.Lanes;
import java.util.List;

/**
 * A dense map with one block, or with one for the even part and one for the odd, which halves the work. A block may be
 * smaller than its part: entries beyond its columns are not read, and those beyond its rows hold rubbish afterwards.
 *
 * @param crossed whether each block takes its part to the other one, as a derivative does
 */
public record DenseMap(int size, ParitySplit input, List<Dense> blocks, ParitySplit output, boolean crossed)
        implements LineMap {
    /** A solve has several such products, and they share the cost of loading BLAS. */
    private static final int PRODUCTS_PER_SOLVE = 8;

    /** Creates a map that keeps each part in its place. */
    public DenseMap(int size, ParitySplit input, List<Dense> blocks, ParitySplit output) {
        this(size, input, blocks, output, false);
    }

    /** Returns where a part starts in a split line. */
    public static int start(int size, int part) {
        return part * ((size + 1) / 2);
    }

    @Override
    public TileKernel plan(Tile from, Tile to, Workload workload) {
        // One side is always staged, so that the map may work in place.
        ParityFolding before = input != ParitySplit.NONE || output == ParitySplit.NONE
                ? new ParityFolding(input, false, from, size, workload)
                : null;
        ParityFolding after = output != ParitySplit.NONE ? new ParityFolding(output, true, to, size, workload) : null;
        Tile source = before == null ? from : before.staged;
        Tile target = after == null ? to : after.staged;
        Block[] parts = new Block[blocks.size()];
        for (int part = 0; part < parts.length; part++) {
            parts[part] = new Block(
                    blocks.get(part),
                    start(size, part),
                    start(size, crossed ? 1 - part : part),
                    source,
                    target,
                    workload);
        }
        return (in, inAt, out, outAt) -> {
            if (before != null) {
                before.apply(in, inAt);
            }
            for (Block part : parts) {
                part.apply(
                        before == null ? in : before.stage,
                        before == null ? inAt : Lanes.ALIGNED_START,
                        after == null ? out : after.stage,
                        after == null ? outAt : Lanes.ALIGNED_START);
            }
            if (after != null) {
                after.apply(out, outAt);
            }
        };
    }

    /** {@code Y = M X} for lines that lie side by side, and {@code Y = X M^T} for lines that follow one another. */
    private static final class Block {
        private final double[] matrix;
        private final boolean across;
        private final int inputOffset;
        private final int outputOffset;
        private final Product product;

        Block(Dense block, int from, int to, Tile source, Tile target, Workload workload) {
            across = source.across();
            // The kernels of BLAS for small products are slow on a transposed right factor.
            Dense stored = across ? block : block.transposed();
            int stride = Tile.padded(stored.columns());
            matrix = new double[Lanes.ALIGNED_START + stored.rows() * stride];
            for (int row = 0; row < stored.rows(); row++) {
                System.arraycopy(
                        stored.entries(),
                        row * stored.columns(),
                        matrix,
                        Lanes.ALIGNED_START + row * stride,
                        stored.columns());
            }
            inputOffset = from * source.entryStride();
            outputOffset = to * target.entryStride();
            ProductShape shape = across
                    ? ProductShape.of(block.rows(), block.columns(), source.lines())
                            .strided(stride, source.stride(), target.stride())
                    : ProductShape.of(source.lines(), block.columns(), block.rows())
                            .strided(source.stride(), stride, target.stride());
            product = Product.forOneThread(shape, PRODUCTS_PER_SOLVE * workload.repeats());
        }

        void apply(double[] in, int inAt, double[] out, int outAt) {
            if (across) {
                product.execute(matrix, Lanes.ALIGNED_START, in, inAt + inputOffset, out, outAt + outputOffset);
            } else {
                product.execute(in, inAt + inputOffset, matrix, Lanes.ALIGNED_START, out, outAt + outputOffset);
            }
        }
    }
}
