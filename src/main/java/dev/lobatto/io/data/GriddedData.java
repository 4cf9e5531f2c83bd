package dev.lobatto.io.data;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fits a stored array to a domain. Its dimensions meet the axes by name, or by position if no name is shared; along an
 * axis that it lacks it is constant. Without coordinates its values stand on the axis's own grid.
 */
public final class GriddedData {
    private final List<double[]> parts = new ArrayList<>();
    private final List<double[]> coordinates = new ArrayList<>();
    private final List<String> roughAxes = new ArrayList<>();
    private final int[] shape;
    private final Data data;

    /** Checks that the array is finite and covers the domain. */
    public GriddedData(StoredArray array, Map<String, Basis> axes) {
        int[] source = sources(array.extents(), List.copyOf(axes.keySet()));
        int[] stored = array.extents().stream().mapToInt(Extent::length).toArray();
        if (array.parts().getFirst().length == 0) {
            throw new InvalidInputException("the array is empty");
        }
        int[] order = Arrays.stream(source).filter(i -> i >= 0).toArray();
        array.parts().forEach(part -> parts.add(AxisMatch.permuted(part, stored, order)));
        shape = Arrays.stream(source).map(i -> i < 0 ? 1 : stored[i]).toArray();
        axes.forEach((name, basis) -> {
            int axis = coordinates.size();
            coordinates.add(
                    shape[axis] == 1
                            ? new double[1]
                            : along(axis, name, basis, array.extents().get(source[axis])));
        });
        List<Data> real = parts.stream()
                .map(part -> Data.of(part, coordinates.toArray(double[][]::new)))
                .toList();
        data = real.size() == 1 ? real.getFirst() : Data.complex(real.getFirst(), real.getLast());
    }

    public Data data() {
        return data;
    }

    /** Returns the axes along which the values are only interpolated by cubics. */
    public List<String> roughAxes() {
        return List.copyOf(roughAxes);
    }

    /** Returns for each axis the index of its dimension, or -1. */
    private static int[] sources(List<Extent> extents, List<String> axes) {
        List<String> names = extents.stream().map(Extent::name).toList();
        int[] byName = axes.stream().mapToInt(names::indexOf).toArray();
        long matched = Arrays.stream(byName).filter(i -> i >= 0).count();
        if (matched == names.size()) {
            return byName;
        }
        if (matched == 0 && names.size() == axes.size()) {
            return IntStream.range(0, axes.size()).toArray();
        }
        List<String> found = extents.stream()
                .map(extent -> (extent.name() + " " + extent.length()).strip())
                .toList();
        throw new InvalidInputException("its dimensions are (" + String.join(", ", found) + "), but the axes are ("
                + String.join(", ", axes) + ")"
                + (names.size() > axes.size() && !names.getFirst().isEmpty()
                        ? "; pick one " + names.getFirst() + " with an index, as in \"solution.nc:u[0]\""
                        : ""));
    }

    /** Returns rising coordinates, and turns the values round if the stored ones fall. */
    private double[] along(int axis, String name, Basis basis, Extent extent) {
        int length = extent.length();
        if (extent.coordinates().isEmpty() && basis.size().orElse(length) != length) {
            throw new InvalidInputException(
                    "it has " + length + " values along " + name + " and no coordinates, but n = "
                            + basis.size().orElseThrow() + "; make them equal, or save it as NetCDF with coordinates");
        }
        double[] nodes = extent.coordinates().map(double[]::clone).orElseGet(() -> Resampling.grid(basis.size(length)));
        if (nodes[0] > nodes[length - 1]) {
            reverse(nodes, length, 1);
            int inner = new Shape(shape).inner(axis);
            parts.forEach(part -> reverse(part, length, inner));
        }
        double[] grid = basis.size().orElse(0) == length ? Resampling.grid(basis) : new double[0];
        if (!new Resampling(name, basis, nodes).isSpectral(grid)) {
            roughAxes.add(name);
        }
        return nodes;
    }

    /** Reverses the middle index of [outer][length][inner], in place. */
    private static void reverse(double[] values, int length, int inner) {
        for (int start = 0; start < values.length; start += length * inner) {
            double[] block = Arrays.copyOfRange(values, start, start + length * inner);
            for (int j = 0; j < length; j++) {
                System.arraycopy(block, (length - 1 - j) * inner, values, start + j * inner, inner);
            }
        }
    }
}
