package dev.lobatto.basis;

import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import java.util.Arrays;

/** Chebyshev series on Gauss or Lobatto nodes by cosine transforms: T_k(-cos t) = (-1)^k cos(k t). */
final class CosineNodalMap implements NodalMap {
    private final boolean lobatto;
    private final int intervals;
    private final TransformPlan forward;
    private final TransformPlan backward;
    private final double[] work;

    CosineNodalMap(int n, boolean lobatto) {
        this.lobatto = lobatto;
        intervals = lobatto ? n - 1 : n;
        Transform transform = Transform.of(lobatto ? TransformKind.COSINE_I : TransformKind.COSINE_II, n);
        work = new double[n];
        forward = transform.plan();
        backward = lobatto ? forward : transform.inverse().plan();
    }

    @Override
    public double[] nodes() {
        double[] nodes = new double[work.length];
        Arrays.setAll(nodes, j -> Math.sin(Math.PI * (2.0 * j + 1 - nodes.length) / (2.0 * intervals)));
        return nodes;
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        forward.execute(values, work);
        for (int k = 0; k < work.length; k++) {
            series[k] = work[k] / (2.0 * intervals * amplitude(k));
        }
    }

    @Override
    public void toValues(double[] series, double[] values) {
        for (int k = 0; k < work.length; k++) {
            work[k] = series[k] * amplitude(k);
        }
        backward.execute(work, values);
    }

    /** Returns the input of the backward transform that gives T_k; it counts all terms twice but those at its ends. */
    private double amplitude(int k) {
        double magnitude = k == 0 || (lobatto && k == intervals) ? 1 : 0.5;
        return k % 2 == 0 ? magnitude : -magnitude;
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
