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
    public void synthesize(
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights,
            double[] grid,
            int gridAt) {
        Arrays.fill(grid, gridAt, gridAt + outer * points * inner, 0);
        for (int slab = 0; slab < outer; slab++) {
            for (int k = 0; k < modes; k++) {
                int mode = (slab * modes + k) * inner;
                for (int j = 0; j < points; j++) {
                    int angle = (int) ((long) j * k % points);
                    int point = gridAt + (slab * points + j) * inner;
                    accumulate(cosWeights[k] * cos[angle], a, aAt + mode, grid, point, inner);
                    accumulate(sinWeights[k] * sin[angle], b, bAt + mode, grid, point, inner);
                }
            }
        }
    }

    @Override
    public void analyze(
            double[] grid,
            int gridAt,
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights) {
        Arrays.fill(a, aAt, aAt + outer * modes * inner, 0);
        Arrays.fill(b, bAt, bAt + outer * modes * inner, 0);
        for (int slab = 0; slab < outer; slab++) {
            for (int k = 0; k < modes; k++) {
                int mode = (slab * modes + k) * inner;
                double scale = (k == 0 || 2 * k == points ? 1.0 : 2.0) / points;
                for (int j = 0; j < points; j++) {
                    int angle = (int) ((long) j * k % points);
                    int point = gridAt + (slab * points + j) * inner;
                    accumulate(scale * cosWeights[k] * cos[angle], grid, point, a, aAt + mode, inner);
                    accumulate(scale * sinWeights[k] * sin[angle], grid, point, b, bAt + mode, inner);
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

    @Override
    public void close() {}
}
