package dev.lobatto.tensor;

import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;

/**
 * The map between n periodic values and the n coefficients {@code a_0, ..., a_(n/2), b_1, ..., b_((n-1)/2)} of their
 * cosines and sines.
 *
 * @param analysis whether it goes from the values to the coefficients
 */
public record FourierMap(int size, boolean analysis) implements LineMap {
    /** Returns the wavenumber of a coefficient. */
    public static int wavenumber(int size, int index) {
        return index <= size / 2 ? index : index - size / 2;
    }

    @Override
    public TileKernel plan(Tile from, Tile to, Workload workload) {
        int modes = size / 2 + 1;
        Tile grid = from.compact(size);
        Tile plane = from.compact(modes);
        double[] values = new double[size * from.lines()];
        int sinesAt = modes * from.lines();
        int firstSine = sinesAt + plane.entryStride();
        double[] series = new double[firstSine + sinesAt];
        ModeWeights ones = ModeWeights.ones(modes);
        FourierLines lines = workload.engine().fourier(modes, size, from.outer(), from.inner());
        return new TileKernel() {
            @Override
            public void apply(double[] in, int inAt, double[] out, int outAt) {
                if (analysis) {
                    from.copy(in, inAt, grid, values, 0, size);
                    lines.analyze(values, 0, series, 0, sinesAt, ones);
                    plane.copy(series, 0, to, out, outAt, modes);
                    plane.copy(series, firstSine, to, out, outAt + modes * to.entryStride(), size - modes);
                } else {
                    from.copy(in, inAt, plane, series, 0, modes);
                    from.copy(in, inAt + modes * from.entryStride(), plane, series, firstSine, size - modes);
                    lines.synthesize(series, 0, sinesAt, ones, values, 0);
                    grid.copy(values, 0, to, out, outAt, size);
                }
            }

            @Override
            public void close() {
                lines.close();
            }
        };
    }
}
