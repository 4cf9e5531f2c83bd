package dev.lobatto.basis;

import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;

/** Chebyshev series on Gauss or Lobatto nodes by cosine transforms: T_k(-cos t) = (-1)^k cos(k t). */
final class CosineNodalMap implements NodalMap {
    /** The input of the backward transform that gives each T_k; it counts all terms twice but those at its ends. */
    private final double[] amplitudes;

    private final double period;
    private final TransformPlan forward;
    private final TransformPlan backward;
    private final double[] work;

    CosineNodalMap(int n, boolean lobatto, FftBackend backend) {
        period = 2.0 * (lobatto ? n - 1 : n);
        amplitudes = Tables.of(n, k -> (k % 2 == 0 ? 1 : -1) * (k == 0 || (lobatto && k == n - 1) ? 1 : 0.5));
        Transform transform = Transform.of(lobatto ? TransformKind.COSINE_I : TransformKind.COSINE_II, n);
        work = new double[n];
        forward = transform.plan(backend);
        backward = lobatto ? forward : transform.inverse().plan(backend);
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        forward.execute(values, work);
        for (int k = 0; k < work.length; k++) {
            series[k] = work[k] / (period * amplitudes[k]);
        }
    }

    @Override
    public void toValues(double[] series, double[] values) {
        for (int k = 0; k < work.length; k++) {
            work[k] = series[k] * amplitudes[k];
        }
        backward.execute(work, values);
    }

    @Override
    public String describe() {
        return forward.describe();
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }
}
