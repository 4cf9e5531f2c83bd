package dev.lobatto.fft.lines;

import dev.lobatto.fft.lanes.UnitRoots;
import java.util.Arrays;

/** {@link FourierLines} by the sums that define it. */
public final class MatrixFourierLines implements FourierLines {
    private final int modes;
    private final int points;
    private final int outer;
    private final int inner;
    private final double[] cos;
    private final double[] sin;

    public MatrixFourierLines(int modes, int points, int outer, int inner) {
        this.modes = modes;
        this.points = points;
        this.outer = outer;
        this.inner = inner;
        cos = new double[points];
        sin = new double[points];
        for (int j = 0; j < points; j++) {
            cos[j] = UnitRoots.cos(j, points);
            sin[j] = UnitRoots.sin(j, points);
        }
    }

    @Override
    public void synthesize(double[] series, int cosAt, int sinAt, ModeWeights weights, double[] grid, int gridAt) {
        Arrays.fill(grid, gridAt, gridAt + outer * points * inner, 0);
        for (int slab = 0; slab < outer; slab++) {
            for (int k = 0; k < modes; k++) {
                int mode = (slab * modes + k) * inner;
                for (int j = 0; j < points; j++) {
                    int angle = (int) ((long) j * k % points);
                    int point = gridAt + (slab * points + j) * inner;
                    accumulate(weights.cosine()[k] * cos[angle], series, cosAt + mode, grid, point, inner);
                    accumulate(weights.sine()[k] * sin[angle], series, sinAt + mode, grid, point, inner);
                }
            }
        }
    }

    @Override
    public void analyze(double[] grid, int gridAt, double[] series, int cosAt, int sinAt, ModeWeights weights) {
        Arrays.fill(series, cosAt, cosAt + outer * modes * inner, 0);
        Arrays.fill(series, sinAt, sinAt + outer * modes * inner, 0);
        for (int slab = 0; slab < outer; slab++) {
            for (int k = 0; k < modes; k++) {
                int mode = (slab * modes + k) * inner;
                double scale = (k == 0 || 2 * k == points ? 1.0 : 2.0) / points;
                for (int j = 0; j < points; j++) {
                    int angle = (int) ((long) j * k % points);
                    int point = gridAt + (slab * points + j) * inner;
                    accumulate(scale * weights.cosine()[k] * cos[angle], grid, point, series, cosAt + mode, inner);
                    accumulate(scale * weights.sine()[k] * sin[angle], grid, point, series, sinAt + mode, inner);
                }
            }
        }
    }

    /** Adds {@code factor} times one row to another. */
    static void accumulate(double factor, double[] from, int fromAt, double[] to, int toAt, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i] += factor * from[fromAt + i];
        }
    }
}
