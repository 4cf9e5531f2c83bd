package dev.lobatto.basis.family;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;

/** The Chebyshev points of [-1, 1], ascending. As sines they are symmetric to the bit. */
public final class ChebyshevPoints {
    private ChebyshevPoints() {}

    /** Returns the n zeros of T_n, which are the Gauss nodes. */
    public static double[] zeros(int n) {
        return points(n, n);
    }

    /** Returns the n extrema of T_(n-1), which are the Lobatto nodes. */
    public static double[] extrema(int n) {
        return points(n, n - 1);
    }

    private static double[] points(int n, int intervals) {
        return Tables.of(n, j -> Math.sin(Math.PI * (2.0 * j + 1 - n) / (2.0 * intervals)));
    }

    /**
     * Returns the factors that turn a Chebyshev series into the input of the cosine transform which gives its values: of
     * type I on the extrema, and III on the zeros. Those count every term twice but the ones at their ends, and since
     * nodes ascend, T_k has the sign (-1)^k.
     */
    public static double[] synthesisFactors(int modes, int n, boolean extrema) {
        return Tables.of(modes, k -> (k % 2 == 0 ? 1 : -1) * (k == 0 || (extrema && k == n - 1) ? 1 : 0.5));
    }

    /** Returns the factors that turn the cosine transform of the values, of type I or II, into the series. */
    public static double[] analysisFactors(int modes, int n, boolean extrema) {
        double[] inverses = synthesisFactors(modes, n, extrema);
        return Tables.of(modes, k -> 0.5 / inverses[k] / (extrema ? n - 1 : n));
    }

    /** Returns the integrals over [-1, 1] of the first polynomials. */
    public static double[] integrals(int count) {
        return Tables.of(count, k -> k % 2 == 0 ? 2 / (1 - (double) k * k) : 0);
    }

    /**
     * Returns the weights of the zeros in Fejer's first rule, against dx where ds/dx is {@code stretch}: the transpose
     * of the analysis, applied to the integrals of the polynomials.
     */
    public static double[] fejerWeights(int n, double stretch) {
        double[] integrals = integrals(n);
        double[] ones = Tables.of(n, j -> 1);
        double[] weights = new double[n];
        try (TrigonometricLines sum = LineEngine.JAVA_SCALAR.trigonometric(TrigonometricKind.DCT3, n, n, n, 1, 1)) {
            sum.apply(Tables.of(n, k -> integrals[k] / (n * stretch)), 0, ones, weights, 0, ones);
        }
        return weights;
    }
}
