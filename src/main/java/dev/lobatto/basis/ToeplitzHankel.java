package dev.lobatto.basis;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.fft.fftw.Fftw;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The product y_a = sum over b >= a of t(b - a) h(a + b) x_b, where the Hankel matrix h(a + b) is positive definite.
 *
 * <p>Such a matrix is numerically of rank O(log n), and each of its terms v v^T leaves a correlation, which Fourier
 * transforms compute (the method of Townsend, Webb and Olver). Short products are summed directly.
 */
final class ToeplitzHankel {
    private static final int LONGEST_DIRECT = 4096;

    /** A diagonal entry that has fallen to this share of its first size is the rounding of the subtractions. */
    private static final double TRUNCATION = 2e-15;

    private ToeplitzHankel() {}

    static double[] multiply(int n, IntToDoubleFunction toeplitz, IntToDoubleFunction hankel, IntToDoubleFunction x) {
        double[] t = Tables.of(n, toeplitz);
        double[] h = Tables.of(Math.max(0, 2 * n - 1), hankel);
        return n <= LONGEST_DIRECT ? direct(t, h, Tables.of(n, x)) : fast(t, h, Tables.of(n, x));
    }

    private static double[] direct(double[] t, double[] h, double[] x) {
        double[] y = new double[x.length];
        for (int b = x.length - 1; b >= 0; b--) {
            for (int a = 0; a <= b; a++) {
                y[a] += t[b - a] * h[a + b] * x[b];
            }
        }
        return y;
    }

    private static double[] fast(double[] t, double[] h, double[] x) {
        int n = x.length;
        int length = 4 * Integer.highestOneBit(n - 1);
        Transform transform = Transform.of(TransformKind.REAL, length);
        double[] y = new double[n];
        // The plans are too short-lived to reach vector code.
        FftBackend backend = Fftw.available() ? FftBackend.FFTW : FftBackend.JAVA;
        try (TransformPlan forward = transform.plan(backend);
                TransformPlan backward = transform.inverse().plan(backend)) {
            double[] padded = Arrays.copyOf(t, length);
            double[] symbol = forward.execute(padded);
            double[] spectrum = new double[symbol.length];
            double[] correlation = new double[length];
            for (double[] v : choleskyColumns(h, n).reversed()) {
                for (int b = 0; b < n; b++) {
                    padded[b] = v[b] * x[b];
                }
                forward.execute(padded, spectrum);
                for (int k = 0; k < spectrum.length; k += 2) {
                    double re = spectrum[k] * symbol[k] + spectrum[k + 1] * symbol[k + 1];
                    spectrum[k + 1] = spectrum[k + 1] * symbol[k] - spectrum[k] * symbol[k + 1];
                    spectrum[k] = re;
                }
                backward.execute(spectrum, correlation);
                for (int a = 0; a < n; a++) {
                    y[a] += v[a] * correlation[a] / length;
                }
            }
        }
        return y;
    }

    /** Runs Cholesky's method, pivoting on the diagonal entry that has kept most of its first size. */
    private static List<double[]> choleskyColumns(double[] h, int n) {
        List<double[]> columns = new ArrayList<>();
        double[] remaining = Tables.of(n, a -> 1);
        int pivot = 0;
        while (remaining[pivot] > TRUNCATION) {
            double[] column = Arrays.copyOfRange(h, pivot, pivot + n);
            for (double[] earlier : columns) {
                double weight = earlier[pivot];
                for (int a = 0; a < n; a++) {
                    column[a] -= weight * earlier[a];
                }
            }
            double scale = 1 / Math.sqrt(remaining[pivot] * h[2 * pivot]);
            remaining[pivot] = 0;
            for (int a = 0; a < n; a++) {
                column[a] *= scale;
                remaining[a] -= column[a] * column[a] / h[2 * a];
            }
            for (int a = 0; a < n; a++) {
                pivot = remaining[a] > remaining[pivot] ? a : pivot;
            }
            columns.add(column);
        }
        return columns;
    }
}
