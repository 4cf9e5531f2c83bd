package dev.lobatto.io.data;

import dev.lobatto.tensor.Shape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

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
     * @param length its length
     * @param coordinates the position of each index, if the file gives them
     */
    public record Extent(String name, int length, Optional<double[]> coordinates) {}

    /** Returns row-major values with their dimensions reordered: the result's dimension i is {@code order[i]}. */
    static double[] permuted(double[] values, int[] shape, int[] order) {
        int[] strides =
                IntStream.range(0, shape.length).map(new Shape(shape)::inner).toArray();
        double[] result = new double[values.length];
        for (int index = 0; index < result.length; index++) {
            int source = 0;
            int rest = index;
            for (int axis = order.length - 1; axis >= 0; axis--) {
                source += rest % shape[order[axis]] * strides[order[axis]];
                rest /= shape[order[axis]];
            }
            result[index] = values[source];
        }
        return result;
    }
}
