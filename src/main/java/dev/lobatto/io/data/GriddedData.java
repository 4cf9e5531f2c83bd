package dev.lobatto.io.data;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A stored array as a function on a domain. Its dimensions meet the axes by name, or by position if no name is shared;
 * along an axis that it lacks it is constant. Without coordinates its values stand on the axis's own grid.
 */
public final class GriddedData {
    private final List<double[]> parts = new ArrayList<>();
    private final List<Optional<Resampling>> resamplings = new ArrayList<>();
    private final List<String> roughAxes = new ArrayList<>();
    private final int[] shape;

    /** Checks that the array is finite and covers the domain. */
    public GriddedData(StoredArray array, Map<String, Basis> axes) {
        List<String> names = List.copyOf(axes.keySet());
        int[] source = sources(array.extents(), names);
        int[] stored = array.extents().stream().mapToInt(Extent::length).toArray();
        for (double[] part : array.parts()) {
            long bad =
                    Arrays.stream(part).filter(value -> !Double.isFinite(value)).count();
            if (bad > 0 || part.length == 0) {
                throw new InvalidInputException(
                        part.length == 0 ? "the array is empty" : bad + " of its values are missing or not finite");
            }
            parts.add(StoredArray.permuted(
                    part, stored, Arrays.stream(source).filter(i -> i >= 0).toArray()));
        }
        shape = Arrays.stream(source).map(i -> i < 0 ? 1 : stored[i]).toArray();
        axes.forEach((name, basis) -> {
            int axis = resamplings.size();
            resamplings.add(
                    source[axis] < 0
                            ? Optional.empty()
                            : Optional.of(
                                    along(axis, name, basis, array.extents().get(source[axis]))));
        });
    }

    /** Returns whether there is an imaginary part. */
    public boolean isComplex() {
        return parts.size() == 2;
    }

    /** Returns the axes along which the values are only interpolated by cubics. */
    public List<String> roughAxes() {
        return List.copyOf(roughAxes);
    }

    /** Returns the real (0) or the imaginary (1) part on a product of points, row-major. */
    public double[] valuesOn(int part, double[][] points) {
        double[] values = parts.get(part).clone();
        int inner = 1;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            Optional<Resampling> resampling = resamplings.get(axis);
            values = resampling.isPresent()
                    ? resampling.get().apply(values, inner, points[axis])
                    : repeated(values, inner, points[axis].length);
            inner *= points[axis].length;
        }
        return values;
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

    private Resampling along(int axis, String name, Basis basis, Extent extent) {
        int length = extent.length();
        if (extent.coordinates().isEmpty() && basis.size().orElse(length) != length) {
            throw new InvalidInputException(
                    "it has " + length + " values along " + name + " and no coordinates, but n = "
                            + basis.size().orElseThrow() + "; make them equal, or save it as NetCDF with coordinates");
        }
        double[] nodes = extent.coordinates().map(double[]::clone).orElseGet(() -> grid(basis.size(length)));
        if (nodes[0] > nodes[length - 1]) {
            reverse(nodes, length, 1);
            int inner = Element.count(Arrays.copyOfRange(shape, axis + 1, shape.length));
            parts.forEach(part -> reverse(part, length, inner));
        }
        if (!Double.isFinite(nodes[length - 1] - nodes[0])
                || !IntStream.range(1, length).allMatch(i -> nodes[i] > nodes[i - 1])) {
            throw new InvalidInputException("the coordinates of " + Wording.quoted(extent.name())
                    + " must be finite and rise or fall throughout");
        }
        Resampling resampling = new Resampling(name, basis, nodes);
        if (!resampling.isSpectral(basis.size().orElse(0) == length ? grid(basis) : new double[0])) {
            roughAxes.add(name);
        }
        return resampling;
    }

    private static double[] grid(Basis basis) {
        return Axis.of(basis, Padding.NONE).grid().nodes().clone();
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

    /** Takes [outer][inner] to [outer][times][inner]. */
    private static double[] repeated(double[] values, int inner, int times) {
        double[] result = new double[Element.count(values.length, times)];
        for (int row = 0; row < result.length / inner; row++) {
            System.arraycopy(values, row / times * inner, result, row * inner, inner);
        }
        return result;
    }
}
