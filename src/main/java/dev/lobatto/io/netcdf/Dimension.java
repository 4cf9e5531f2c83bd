package dev.lobatto.io.netcdf;

/**
 * A named extent.
 *
 * @param name the name
 * @param length the length, or 0 for the one dimension that grows by records
 */
public record Dimension(String name, int length) {
    /** Returns the dimension that grows. It must come first in a variable. */
    public static Dimension unlimited(String name) {
        return new Dimension(name, 0);
    }
}
