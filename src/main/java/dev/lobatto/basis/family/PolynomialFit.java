package dev.lobatto.basis.family;

import java.util.Arrays;
import java.util.Optional;

/**
 * Recognises a polynomial of low degree from its values on a Gauss rule of an unbounded range. The candidate comes from
 * the series of c f_0, which ends where the degree does, and must then meet every value to rounding.
 */
public final class PolynomialFit {
    private static final int TERMS = 13;

    /** The rounding that a rule of some thousand nodes leaves in a series, and so in the values of its polynomial. */
    private static final double QUADRATURE_NOISE = 2e-13;

    private PolynomialFit() {}

    /** Returns the coefficients of the powers, from the constant upwards, or nothing. */
    public static Optional<double[]> of(
            DecayingFunctions functions, double[] nodes, double[] weights, double[] values) {
        double[] series = new double[TERMS];
        double[] row = new double[TERMS];
        for (int j = 0; j < nodes.length; j++) {
            functions.evaluate(nodes[j], row, TERMS);
            for (int k = 0; k < TERMS; k++) {
                series[k] += weights[j] * values[j] * row[0] * row[k];
            }
        }
        double noise = QUADRATURE_NOISE * Tables.largest(series, 0);
        double[][] ofPowers = new double[TERMS][TERMS];
        ofPowers[0][0] = 1;
        for (int power = 1; power < TERMS; power++) {
            ofPowers[power] = functions.timesPosition(ofPowers[power - 1]);
        }
        double[] powers = new double[TERMS];
        int degree = 0;
        for (int power = TERMS - 1; power >= 0; power--) {
            if (Math.abs(series[power]) > noise) {
                degree = Math.max(degree, power);
                powers[power] = series[power] / ofPowers[power][power];
                for (int k = 0; k < power; k++) {
                    series[k] -= powers[power] * ofPowers[power][k];
                }
            }
        }
        double[] candidate = Arrays.copyOf(powers, degree + 1);
        return meets(candidate, nodes, values) ? Optional.of(candidate) : Optional.empty();
    }

    private static boolean meets(double[] powers, double[] nodes, double[] values) {
        for (int j = 0; j < nodes.length; j++) {
            double sum = 0;
            double size = 0;
            for (int power = powers.length - 1; power >= 0; power--) {
                sum = sum * nodes[j] + powers[power];
                size = size * Math.max(1, Math.abs(nodes[j])) + Math.abs(powers[power]);
            }
            if (!(Math.abs(sum - values[j]) <= QUADRATURE_NOISE * size)) {
                return false;
            }
        }
        return true;
    }
}
