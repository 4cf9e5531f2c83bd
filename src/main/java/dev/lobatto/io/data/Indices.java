package dev.lobatto.io.data;

import java.util.List;

/**
 * Which part of a variable is wanted.
 *
 * @param leading an index for each of the first dimensions, negative ones counting from the end, or {@link #ALL}
 * @param from the first time that is needed of a series
 * @param to the last
 */
public record Indices(List<Integer> leading, double from, double to) {
    /** Stands for a whole dimension of times or of members. */
    public static final int ALL = Integer.MIN_VALUE;
}
