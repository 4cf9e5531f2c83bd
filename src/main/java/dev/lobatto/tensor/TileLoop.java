package dev.lobatto.tensor;

import dev.lobatto.plan.crew.Crew;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;

/**
 * One trip through an array, applying a kernel to all its lines along one axis. The tiles do not depend on the number
 * of threads, so neither does the result.
 */
public final class TileLoop implements AutoCloseable {
    /** Fewer entries than this are done before another thread has woken. */
    private static final int FEWEST_SHARED = 1 << 15;

    private static final double[] NOTHING = {};

    private final int length;
    private final int inner;
    /** The lines that tiles are cut from: those of one slab, or all of them on the last axis. */
    private final int run;

    private final int width;
    private final int tilesPerRun;
    private final int tiles;
    private final Crew crew;
    /** For each worker, the kernel of a full tile and that of the last tile of a run. */
    private final TileKernel[][] kernels;

    private final AtomicInteger next = new AtomicInteger();
    private final IntConsumer work = this::work;
    private double[] in = NOTHING;
    private double[] out = NOTHING;
    private int inAt;
    private int outAt;

    /** Plans a pass whose tiles have about {@code lines} lines, and whose kernels come from {@code planner}. */
    public TileLoop(
            Shape shape, int axis, int lines, Workload workload, BiFunction<Tile, Workload, TileKernel> planner) {
        crew = workload.crew();
        length = shape.extent(axis);
        inner = shape.inner(axis);
        boolean across = inner > 1;
        run = across ? inner : shape.outer(axis);
        width = lines < Tile.CACHE_LINE ? lines : lines / Tile.CACHE_LINE * Tile.CACHE_LINE;
        // The last tile takes what is left over, up to half as much again, so that none is a sliver.
        tilesPerRun = Math.max(1, (run + width / 2) / width);
        tiles = tilesPerRun * (across ? shape.outer(axis) : 1);
        int lastWidth = run - (tilesPerRun - 1) * width;
        kernels = new TileKernel[shape.size() < FEWEST_SHARED ? 1 : Math.min(crew.size(), tiles)][2];
        int stride = across ? inner : length;
        for (TileKernel[] pair : kernels) {
            pair[1] = planner.apply(new Tile(lastWidth, across, stride), workload.times(tiles));
            boolean alike = lastWidth == width || tilesPerRun == 1;
            pair[0] = alike ? pair[1] : planner.apply(new Tile(width, across, stride), workload.times(tiles));
        }
    }

    /** Plans the pass that applies a map. */
    public static TileLoop of(LineMap map, Shape shape, int axis, Workload workload) {
        return new TileLoop(shape, axis, linesFor(map), workload, (tile, each) -> map.plan(tile, tile, each));
    }

    /** Returns enough lines to repay packing a dense matrix, and otherwise as many as stay in cache. */
    public static int linesFor(LineMap map) {
        int n = map.size();
        return map instanceof DenseMap ? Math.clamp(2L * n, 128, 256) : Math.clamp((1 << 14) / n, 16, 128);
    }

    /** Applies the kernel. The output may be the input. */
    public void apply(double[] input, int inputAt, double[] output, int outputAt) {
        in = input;
        inAt = inputAt;
        out = output;
        outAt = outputAt;
        next.set(0);
        try {
            crew.run(kernels.length, work);
        } finally {
            in = NOTHING;
            out = NOTHING;
        }
    }

    private void work(int worker) {
        for (int tile = next.getAndIncrement(); tile < tiles; tile = next.getAndIncrement()) {
            int slab = tile / tilesPerRun;
            int first = tile % tilesPerRun * width;
            int offset = inner > 1 ? slab * length * inner + first : first * length;
            TileKernel kernel = kernels[worker][tile % tilesPerRun == tilesPerRun - 1 ? 1 : 0];
            kernel.moveTo(slab * run + first);
            kernel.apply(in, inAt + offset, out, outAt + offset);
        }
    }

    @Override
    public void close() {
        for (TileKernel[] pair : kernels) {
            pair[0].close();
            pair[1].close();
        }
    }
}
