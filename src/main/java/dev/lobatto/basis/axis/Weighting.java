package dev.lobatto.basis.axis;

/**
 * What the test functions of an axis must allow for.
 *
 * @param polar whether the lower end is the axis of a cylinder, where coefficients have poles
 * @param growth the power of the coordinate at which coefficients grow towards infinity
 */
public record Weighting(boolean polar, double growth) {
    /** Coefficients are bounded. */
    public static final Weighting PLAIN = new Weighting(false, 0);
}
