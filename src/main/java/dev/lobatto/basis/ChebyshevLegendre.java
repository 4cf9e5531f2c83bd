package dev.lobatto.basis;

import org.apache.commons.numbers.core.DD;

/**
 * Conversion between Chebyshev and Legendre series. With l(m) = binomial(2m, m) / 4^m, d = (k - j)/2 and m = (k + j)/2,
 * for k - j even and not negative,
 *
 * <pre>
 * P_k holds T_j times  2 l(d) l(m), halved for j = 0
 * T_k holds P_j times  -k (j + 1/2) l(d - 1) / (2d m (2m + 1) l(m)) for j &lt; k, and 1 / (2 l(k)) for j = k &gt; 0
 * </pre>
 *
 * Even and odd degrees separate, and each half is a {@link ToeplitzHankel} product.
 */
final class ChebyshevLegendre {
    private ChebyshevLegendre() {}

    static double[] toChebyshev(double[] legendre) {
        int n = legendre.length;
        double[] binomials = centralBinomials(n + 1);
        double[] chebyshev = new double[n];
        for (int parity = 0; parity < 2; parity++) {
            int first = parity;
            double[] half = ToeplitzHankel.multiply(
                    (n - parity + 1) / 2, d -> binomials[d], m -> binomials[m + first], b -> legendre[2 * b + first]);
            for (int a = 0; a < half.length; a++) {
                chebyshev[2 * a + parity] = 2 * half[a];
            }
        }
        chebyshev[0] /= 2;
        return chebyshev;
    }

    static double[] toLegendre(double[] chebyshev) {
        int n = chebyshev.length;
        double[] binomials = centralBinomials(n + 1);
        double[] legendre = new double[n];
        for (int k = 0; k < n; k++) {
            legendre[k] = k == 0 ? chebyshev[0] : chebyshev[k] / (2 * binomials[k]);
        }
        for (int parity = 0; parity < 2; parity++) {
            int first = parity + 2;
            int shift = parity + 1;
            double[] half = ToeplitzHankel.multiply(
                    Math.max(0, (n - first + 1) / 2),
                    d -> binomials[d] / (2 * (d + 1.0)),
                    m -> 1 / ((m + shift) * (2.0 * (m + shift) + 1) * binomials[m + shift]),
                    b -> (2.0 * b + first) * chebyshev[2 * b + first]);
            for (int a = 0; a < half.length; a++) {
                legendre[2 * a + parity] -= (2.0 * a + parity + 0.5) * half[a];
            }
        }
        return legendre;
    }

    private static double[] centralBinomials(int count) {
        double[] binomials = new double[count];
        DD product = DD.ONE;
        for (int m = 0; m < count; m++) {
            binomials[m] = product.hi();
            product = product.multiply(m + 0.5).divide(m + 1.0);
        }
        return binomials;
    }
}
