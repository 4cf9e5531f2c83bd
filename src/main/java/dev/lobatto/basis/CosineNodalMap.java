package dev.lobatto.basis;

import dev.lobatto.basis.family.ChebyshevPoints;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;

/** Chebyshev series on Gauss or Lobatto nodes by cosine transforms: T_k(-cos t) = (-1)^k cos(k t). */
final class CosineNodalMap implements NodalMap {
    private final LineEngine engine;
    private final TrigonometricLines forward;
    private final TrigonometricLines backward;
    private final double[] before;
    private final double[] after;
    private final double[] ones;

    CosineNodalMap(int n, boolean lobatto, LineEngine engine) {
        this.engine = engine;
        forward = engine.trigonometric(lobatto ? TrigonometricKind.DCT1 : TrigonometricKind.DCT2, n, n, n, 1, 1);
        backward = lobatto ? forward : engine.trigonometric(TrigonometricKind.DCT3, n, n, n, 1, 1);
        before = ChebyshevPoints.synthesisFactors(n, n, lobatto);
        after = ChebyshevPoints.analysisFactors(n, n, lobatto);
        ones = Tables.of(n, j -> 1);
    }

    @Override
    public void toCoefficients(double[] values, double[] series) {
        forward.apply(values, 0, ones, series, 0, after);
    }

    @Override
    public void toValues(double[] series, double[] values) {
        backward.apply(series, 0, before, values, 0, ones);
    }

    @Override
    public String describe() {
        return "fast cosine transforms by " + engine.describe();
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }
}
