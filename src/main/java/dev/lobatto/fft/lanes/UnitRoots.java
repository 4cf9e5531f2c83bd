package dev.lobatto.fft.lanes;

/**
 * The parts of exp(2 pi i k/n). The angle is reduced to the first octant in integers, so the error is about one unit in
 * the last place for any k, and the values at multiples of a quarter turn are exact.
 */
public final class UnitRoots {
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

    private static double firstQuadrant(long angle, long n) {
        return angle <= n
                ? StrictMath.cos(Math.PI / 4 * ((double) angle / (double) n))
                : StrictMath.sin(Math.PI / 4 * ((double) (2 * n - angle) / (double) n));
    }
}
