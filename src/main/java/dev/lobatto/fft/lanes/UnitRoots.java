package dev.lobatto.fft.lanes;

import dev.lobatto.numerics.MultiplyAdd;
import org.apache.commons.numbers.core.DD;

/**
 * The parts of exp(2 pi i k/n). The angle is reduced to the first octant in integers and then carried in two doubles,
 * so the error is below one unit in the last place for any k, and the values 0, 1/2 and 1 are exact.
 */
public final class UnitRoots {
    private static final double QUARTER_PI = Math.PI / 4;

    /** What pi/4 exceeds its nearest double by. */
    private static final double QUARTER_PI_REMAINDER = 3.061616997868383e-17;

    private UnitRoots() {}

    /** Returns cos(2 pi k/n). */
    public static double cos(long k, long n) {
        long turn = Math.floorMod(k, n);
        // In units of 1/(8n) of a turn, folded into the upper half plane.
        long angle = 8 * Math.min(turn, n - turn);
        return angle > 2 * n ? -firstQuadrant(4 * n - angle, n) : firstQuadrant(angle, n);
    }

    /** Returns sin(2 pi k/n). */
    public static double sin(long k, long n) {
        return cos(4 * Math.floorMod(k, n) - n, 4 * n);
    }

    /** Returns a b - c for a c within rounding of the product, by Dekker's exact product where FMA is not at hand. */
    private static double excess(double a, double b, double c) {
        if (MultiplyAdd.isFused()) {
            return Math.fma(a, b, -c);
        }
        DD product = DD.ofProduct(a, b);
        return (product.hi() - c) + product.lo();
    }

    private static double firstQuadrant(long angle, long n) {
        if (3 * angle == 4 * n) {
            return 0.5;
        }
        boolean cosine = angle <= n;
        double eighths = (double) (cosine ? angle : 2 * n - angle);
        double whole = (double) n;
        double fraction = eighths / whole;
        double x = QUARTER_PI * fraction;
        double rest = excess(QUARTER_PI, fraction, x)
                + QUARTER_PI_REMAINDER * fraction
                - QUARTER_PI * (excess(fraction, whole, eighths) / whole);
        // The correction is so small that a rough derivative serves.
        return cosine ? StrictMath.cos(x) - rest * x : StrictMath.sin(x) + rest * (1 - x * x / 2);
    }
}
