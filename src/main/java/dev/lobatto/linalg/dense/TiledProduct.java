package dev.lobatto.linalg.dense;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.codegen.Routine;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Registers;
import org.jspecify.annotations.Nullable;

/**
 * {@code C = A B} by generated code that holds a tile of C in registers. A panel of B, as wide as the tile, is copied to
 * where it stays in cache, and all rows of A pass over it. The last panel and the last tile overlap their neighbours.
 * Each entry is one chain of fused multiply-adds, so neither the vector width nor the tile changes a bit of it.
 */
final class TiledProduct implements Product {
    private static final int A = 0;
    private static final int B = 1;
    private static final int C = 2;
    private static final int PANEL = 3;
    private static final double[] NO_CONSTANTS = {};
    private static final int[] ORIGINS = new int[3];

    /** A deeper panel falls out of the second cache, and BLAS, which cuts the depth too, is faster. */
    private static final int DEEPEST = 2100;

    /** A panel of this many numbers stays in the first cache as it lies, if its rows are an odd number of lines apart. */
    private static final int LARGEST_UNPACKED = 2600;

    private static final int MOST_VECTORS = 4;

    private record Tile(int rows, int vectors) {
        int columns() {
            return vectors * Lanes.width();
        }
    }

    private final ProductShape shape;
    private final Tile tile;
    private final @Nullable Routine packing;
    private final Routine sums;
    private final double[][] arrays = new double[4][];
    private final int[] offsets = new int[4];

    /** Plans a shape that {@link #suits}. */
    TiledProduct(ProductShape shape, Backend backend) {
        this.shape = shape;
        tile = bestTile(shape);
        int cacheLines = shape.rightStride() % 8 == 0 ? shape.rightStride() / 8 : 0;
        boolean stays = cacheLines % 2 == 1 && shape.depth() * tile.columns() <= LARGEST_UNPACKED;
        packing = stays ? null : generatePacking(backend);
        sums = generateSums(stays ? B : PANEL, stays ? shape.rightStride() : tile.columns(), backend);
        arrays[PANEL] = new double[Lanes.ALIGNED_START + (stays ? 0 : shape.depth() * tile.columns())];
        offsets[PANEL] = Lanes.ALIGNED_START;
    }

    static boolean suits(ProductShape shape) {
        return !shape.leftTransposed()
                && !shape.rightTransposed()
                && Math.min(shape.rows(), Math.min(shape.depth(), shape.columns())) >= Math.max(8, Lanes.width())
                && shape.depth() <= DEEPEST;
    }

    @Override
    public void execute(double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        arrays[A] = a;
        arrays[B] = b;
        arrays[C] = c;
        for (int panel = 0; panel < shape.columns(); panel += tile.columns()) {
            int column = Math.min(panel, shape.columns() - tile.columns());
            offsets[B] = bAt + column;
            if (packing != null) {
                packing.run(arrays, offsets, NO_CONSTANTS, ORIGINS, 0, shape.depth());
            }
            for (int band = 0; band < shape.rows(); band += tile.rows) {
                int row = Math.min(band, shape.rows() - tile.rows);
                offsets[A] = aAt + row * shape.leftStride();
                offsets[C] = cAt + row * shape.resultStride() + column;
                sums.run(arrays, offsets, NO_CONSTANTS, ORIGINS, 0, shape.depth());
            }
        }
        // The caller's arrays may be large, and must not be kept alive.
        arrays[A] = arrays[B] = arrays[C] = arrays[PANEL];
    }

    /** Returns the tile that fits the registers and takes the fewest issue slots, its overlaps counted. */
    private static Tile bestTile(ProductShape shape) {
        int registers = Registers.count() == 32 ? 30 : 16;
        Tile best = new Tile(1, 1);
        double least = Double.POSITIVE_INFINITY;
        for (int vectors = 1; vectors <= Math.min(MOST_VECTORS, shape.columns() / Lanes.width()); vectors++) {
            for (int rows = 1; rows <= Math.min(8, shape.rows()) && (rows + 1) * vectors < registers; rows++) {
                Tile tile = new Tile(rows, vectors);
                // Fewer than eight sums wait for each other, and loads and the loop's own count are not free.
                double step = Math.max(8, rows * vectors) + 0.25 * (rows + vectors);
                double cost = step * Math.ceilDiv(shape.rows(), rows) * Math.ceilDiv(shape.columns(), tile.columns());
                if (cost < least) {
                    least = cost;
                    best = tile;
                }
            }
        }
        return best;
    }

    private Routine generatePacking(Backend backend) {
        PassBuilder pass = new PassBuilder(Lanes.width());
        int from = stream(pass, B, shape.rightStride());
        int to = stream(pass, PANEL, tile.columns());
        for (int column = 0; column < tile.columns(); column += Lanes.width()) {
            pass.store(to, column, pass.load(from, column));
        }
        return pass.build(backend);
    }

    private Routine generateSums(int panelSlot, int panelStride, Backend backend) {
        PassBuilder pass = new PassBuilder(Lanes.width());
        int left = stream(pass, A, 1);
        int right = stream(pass, panelSlot, panelStride);
        int result = stream(pass, C, 0);
        for (int row = 0; row < tile.rows; row++) {
            int factor = pass.broadcast(left, row * shape.leftStride());
            for (int column = 0; column < tile.columns(); column += Lanes.width()) {
                pass.store(
                        result,
                        row * shape.resultStride() + column,
                        pass.sumOfProducts(factor, pass.load(right, column)));
            }
        }
        return pass.build(backend);
    }

    private static int stream(PassBuilder pass, int slot, int step) {
        int stream = pass.stream(slot, 1);
        pass.advance(stream, step);
        return stream;
    }
}
