package dev.lobatto.solve.tensor;

import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import java.util.List;

/**
 * A dense map with one block, or with one for the even part and one for the odd, which halves the work. A block may be
 * smaller than its part: entries beyond its columns are not read, and those beyond its rows hold rubbish afterwards.
 */
public record DenseMap(int size, Split input, List<Dense> blocks, Split output) implements LineMap {
    /** A solve has several such products, and they share the cost of loading BLAS. */
    private static final int PRODUCTS_PER_SOLVE = 8;

    /** Returns where a part starts in a split line. */
    public static int start(int size, int part) {
        return part * ((size + 1) / 2);
    }

    @Override
    public TileKernel plan(Tile from, Tile to, Tuning tuning) {
        Tile compact = from.compact(size);
        // One side is always staged, so that the map may work in place.
        boolean stagesInput = input != Split.NONE || output == Split.NONE;
        boolean stagesOutput = output != Split.NONE;
        Tile source = stagesInput ? compact : from;
        Tile target = stagesOutput ? compact : to;
        double[] folded = new double[stagesInput ? size * from.lines() : 0];
        double[] product = new double[stagesOutput ? size * from.lines() : 0];
        Block[] parts = new Block[blocks.size()];
        for (int part = 0; part < parts.length; part++) {
            parts[part] = new Block(blocks.get(part), start(size, part), source, target, tuning);
        }
        return (in, inAt, out, outAt) -> {
            if (stagesInput) {
                input.fold(in, inAt, from, folded, size);
            }
            for (Block part : parts) {
                part.apply(
                        stagesInput ? folded : in,
                        stagesInput ? 0 : inAt,
                        stagesOutput ? product : out,
                        stagesOutput ? 0 : outAt);
            }
            if (stagesOutput) {
                output.unfold(product, out, outAt, to, size);
            }
        };
    }

    /** {@code Y = M X} for lines that lie side by side, and {@code Y = X M^T} for lines that follow one another. */
    private static final class Block {
        private final double[] matrix;
        private final boolean across;
        private final int inputOffset;
        private final int outputOffset;
        private final MatrixProduct product;

        Block(Dense block, int start, Tile source, Tile target, Tuning tuning) {
            across = source.across();
            // The kernels of BLAS for small products are slow on a transposed right factor.
            matrix = across ? block.entries() : block.transposed().entries();
            inputOffset = start * source.entryStride();
            outputOffset = start * target.entryStride();
            ProductShape shape = across
                    ? ProductShape.of(block.rows(), block.columns(), source.lines())
                            .strided(block.columns(), source.stride(), target.stride())
                    : ProductShape.of(source.lines(), block.columns(), block.rows())
                            .strided(source.stride(), block.rows(), target.stride());
            product = MatrixProduct.plan(shape, PRODUCTS_PER_SOLVE * tuning.repeats());
        }

        void apply(double[] in, int inAt, double[] out, int outAt) {
            if (across) {
                product.execute(matrix, 0, in, inAt + inputOffset, out, outAt + outputOffset);
            } else {
                product.execute(in, inAt + inputOffset, matrix, 0, out, outAt + outputOffset);
            }
        }
    }
}
