package dev.lobatto.solve.box;

import dev.lobatto.basis.Polynomials;

/** The polynomials in which a walled axis is solved: T_k or P_k on [-1, 1], each of which is 1 at x = 1. */
public enum SeriesFamily {
    CHEBYSHEV,
    LEGENDRE;

    Polynomials polynomials() {
        return this == CHEBYSHEV ? Polynomials.chebyshev() : Polynomials.legendre();
    }

    double mean(int k) {
        if (this == LEGENDRE) {
            return k == 0 ? 1 : 0;
        }
        return k % 2 == 0 ? 1 / (1 - (double) k * k) : 0;
    }

    /**
     * Replaces the series in an array [outer][length][inner] by {@code factor} times their derivatives. Coefficient k - 1
     * of the derivative is a multiple of the sum over p = k, k + 2, ... of c_p, or of p c_p for Chebyshev series.
     */
    public void differentiate(double[] series, int outer, int length, int inner, double factor) {
        for (int line = 0; line < outer * inner; line++) {
            int at = line / inner * length * inner + line % inner;
            double near = 0;
            double far = 0;
            for (int k = length - 1; k >= 0; k--) {
                double sum = far + (this == CHEBYSHEV ? k : 1) * series[at + k * inner];
                double weight = this == CHEBYSHEV ? (k == 0 ? 1 : 2) : 2 * k + 1;
                series[at + k * inner] = factor * weight * near;
                far = near;
                near = sum;
            }
        }
    }
}
