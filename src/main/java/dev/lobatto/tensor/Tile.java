package dev.lobatto.tensor;

/**
 * Where some lines along one axis lie in an array.
 *
 * @param lines how many there are
 * @param across whether they lie side by side, with entry j of line l at {@code j * stride + l}; if not, it is at {@code
 *     l * stride + j}
 */
public record Tile(int lines, boolean across, int stride) {
    static final int CACHE_LINE = 8;

    /** Returns the tile of the same orientation with no gaps, for lines of the given length. */
    public Tile compact(int length) {
        return new Tile(lines, across, across ? lines : length);
    }

    /** Returns the tile of the same orientation whose runs start on cache lines, for lines of the given length. */
    public Tile aligned(int length) {
        return new Tile(lines, across, padded(across ? lines : length));
    }

    /** Returns the number of doubles that the tile spans, for lines of the given length. */
    public int extent(int length) {
        return Math.multiplyExact(stride, across ? length : lines);
    }

    /** Returns an odd number of cache lines that holds a run, so that successive runs fall into different cache sets. */
    static int padded(int run) {
        return (Math.ceilDiv(run, CACHE_LINE) | 1) * CACHE_LINE;
    }

    /** Returns the distance between the entries of a line. */
    public int entryStride() {
        return across ? stride : 1;
    }

    /** Returns the first extent of the compact tile as [outer][length][inner]. */
    public int outer() {
        return across ? 1 : lines;
    }

    /** Returns the last extent of the compact tile as [outer][length][inner]. */
    public int inner() {
        return across ? lines : 1;
    }

    /** Copies the first entries of these lines to a tile of either orientation. */
    public void copy(double[] in, int inAt, Tile to, double[] out, int outAt, int entries) {
        int runs = across ? entries : lines;
        int run = across ? lines : entries;
        if (across == to.across) {
            for (int r = 0; r < runs; r++) {
                System.arraycopy(in, inAt + r * stride, out, outAt + r * to.stride, run);
            }
            return;
        }
        for (int r = 0; r < runs; r++) {
            for (int i = 0; i < run; i++) {
                out[outAt + i * to.stride + r] = in[inAt + r * stride + i];
            }
        }
    }
}
