package dev.lobatto.io.data;

import java.util.List;
import java.util.Optional;

/**
 * An array as a file holds it.
 *
 * @param extents its dimensions
 * @param parts the values, row-major: the real ones, and the imaginary ones if there are any
 * @param stack what the records are, each of which has those dimensions
 * @param times those of the records, if they are {@link Stack#TIMES}
 */
public record StoredArray(List<Extent> extents, List<double[]> parts, Stack stack, double[] times) {
    /** What a leading dimension that is no axis stands for. */
    public enum Stack {
        /** There is one record. */
        ONE,
        /** There is one record, which is the last of several in time and was not asked for by its index. */
        LAST,
        TIMES,
        MEMBERS
    }

    /** Takes one record. */
    public StoredArray(List<Extent> extents, List<double[]> parts) {
        this(extents, parts, Stack.ONE, new double[0]);
    }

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
