package dev.lobatto.expr;

/** The Bessel functions of the first kind and of whole order, to about 1e-16 of their greatest value. */
final class Bessel {
    private static final double LARGEST = 1e6;

    private Bessel() {}

    /**
     * Returns J_n(x), or NaN if the order is not whole or either is above a million. Small arguments take the power series;
     * the others the mean of cos(n s - x sin s) over a period, for which the trapezoidal rule converges exponentially.
     */
    static double firstKind(double order, double x) {
        if (order != Math.rint(order) || !(Math.abs(order) <= LARGEST && Math.abs(x) <= LARGEST)) {
            return Double.NaN;
        } else if (order < 0) {
            return firstKind(-order, -x);
        }
        double sum = 0;
        if (x * x <= 4 * (order + 1)) {
            double term = 1;
            for (int k = 1; k <= order && term != 0; k++) {
                term *= x / (2 * k);
            }
            for (int k = 1; k <= 25; k++) {
                sum += term;
                term *= -x * x / (4 * k * (k + order));
            }
            return sum;
        }
        int points = (int) (order + Math.abs(x) + 10 * Math.cbrt(Math.abs(x))) / 2 + 16;
        for (int j = 0; j < points; j++) {
            double s = Math.PI * (j + 0.5) / points;
            sum += Math.cos(order * s - x * Math.sin(s));
        }
        return sum / points;
    }
}
