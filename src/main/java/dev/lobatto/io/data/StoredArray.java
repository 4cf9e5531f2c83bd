package dev.lobatto.io.data;

import java.util.List;
import java.util.Optional;

/**
 * An array as a file holds it.
 *
 * @param extents its dimensions
 * @param parts the values, row-major: the real ones, and the imaginary ones if there are any
 */
public record StoredArray(List<Extent> extents, List<double[]> parts) {
    /**
     * One dimension.
     *
     * @param name its name, or the empty string
     * @param direction the axis that the file says it runs along, or the empty string
     * @param length its length
     * @param coordinates the position of each index, if the file gives them
     */
    public record Extent(String name, String direction, int length, Optional<double[]> coordinates) {}
}
