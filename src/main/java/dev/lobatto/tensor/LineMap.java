package dev.lobatto.tensor;

/** A square linear map of lines. Immutable. */
public interface LineMap {
    /** Returns the length of a line. */
    int size();

    /** Plans the map between two tiles of the same orientation. */
    TileKernel plan(Tile from, Tile to, Workload workload);

    /** Returns the image of each of the first unit vectors. */
    default double[][] columns(int count, Workload workload) {
        double[][] columns = new double[count][size()];
        Tile line = new Tile(1, false, size());
        try (TileKernel kernel = plan(line, line, workload)) {
            for (int k = 0; k < count; k++) {
                columns[k][k] = 1;
                kernel.apply(columns[k], 0, columns[k], 0);
            }
        }
        return columns;
    }

    /** The map that changes nothing. */
    record Identity(int size) implements LineMap {
        @Override
        public TileKernel plan(Tile from, Tile to, Workload workload) {
            return (in, inAt, out, outAt) -> from.copy(in, inAt, to, out, outAt, size);
        }
    }
}
