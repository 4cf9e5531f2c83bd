package dev.lobatto.tensor;

/** Work on one tile, with buffers for one thread. The output may be the input; otherwise the input is left intact. */
public interface TileKernel extends AutoCloseable {
    /** Reads the tile that starts at {@code inAt} and writes the one at {@code outAt}. */
    void apply(double[] in, int inAt, double[] out, int outAt);

    /** Tells the kernel which lines come next: the number of the first, counted row-major over the other axes. */
    default void moveTo(int line) {}

    @Override
    default void close() {}
}
