package dev.lobatto.io.data;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.io.data.StoredArray.Extent;
import dev.lobatto.io.data.StoredArray.Stack;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits a stored array to a domain. Its dimensions meet the axes as {@link AxisMatch} pairs them; along an axis that it
 * lacks it is constant. Without coordinates its values stand on the axis's own grid.
 */
public final class GriddedData {
    private final List<double[]> parts = new ArrayList<>();
    private final List<double[]> coordinates = new ArrayList<>();
    private final List<String> roughAxes = new ArrayList<>();
    private final Map<String, Basis> axes;
    private final Stack stack;
    private final int records;
    private final int[] shape;
    private final Data data;
    private Optional<String> doubt = Optional.empty();

    /** Checks that the array is finite and covers the domain. */
    public GriddedData(StoredArray array, Map<String, Basis> axes) {
        int[] source = sources(array.extents(), List.copyOf(axes.keySet()));
        int[] stored = array.extents().stream().mapToInt(Extent::length).toArray();
        if (array.parts().getFirst().length == 0) {
            throw new InvalidInputException("the array is empty");
        }
        this.axes = axes;
        stack = array.stack();
        records = array.parts().getFirst().length / Element.count(stored);
        int[] stacked =
                IntStream.concat(IntStream.of(records), Arrays.stream(stored)).toArray();
        int[] order = IntStream.concat(
                        IntStream.of(0),
                        Arrays.stream(source).filter(i -> i >= 0).map(i -> i + 1))
                .toArray();
        array.parts().forEach(part -> parts.add(AxisMatch.permuted(part, stacked, order)));
        shape = Arrays.stream(source).map(i -> i < 0 ? 1 : stored[i]).toArray();
        axes.forEach((name, basis) -> {
            int axis = coordinates.size();
            coordinates.add(
                    shape[axis] == 1
                            ? new double[1]
                            : along(axis, name, basis, array.extents().get(source[axis])));
        });
        List<Data> real = parts.stream()
                .map(part -> stack == Stack.TIMES
                        ? Data.inTime(array.times(), part, nodes())
                        : stack == Stack.MEMBERS ? firstMember(part) : Data.of(part, nodes()))
                .toList();
        data = real.size() == 1 ? real.getFirst() : Data.complex(real.getFirst(), real.getLast());
    }

    private double[][] nodes() {
        return coordinates.toArray(double[][]::new);
    }

    /** A plan holds a constant fast, so one that differs between members is declared on the whole grid. */
    private Data firstMember(double[] part) {
        int length = part.length / records;
        for (int i = 0; i < part.length; i++) {
            if (!Double.isFinite(part[i])) {
                throw new InvalidInputException("member " + i / length + " has values that are missing or not finite");
            }
        }
        if (axes.values().stream().anyMatch(basis -> basis.size().isEmpty())) {
            throw new InvalidInputException(
                    "members share one grid, so every axis needs its n; or pick one member with an index, as in \"solution.nc:u[0]\"");
        }
        double[] first = Arrays.copyOf(part, length);
        return length > 1
                ? Data.of(first, nodes())
                : Data.of(Resampling.onto(Resampling.grids(axes), axes, nodes(), first, 1));
    }

    /** Returns the field, which is that of the first member if there are members. */
    public Data data() {
        return data;
    }

    public Stack stack() {
        return stack;
    }

    public int records() {
        return records;
    }

    /** Returns the real values of all records on the problem's grid, and the imaginary ones if there are any. */
    public List<double[]> onGrid() {
        return parts.stream()
                .map(part -> Resampling.onto(Resampling.grids(axes), axes, nodes(), part, records))
                .toList();
    }

    /** Returns the axes along which the values are only interpolated by cubics. */
    public List<String> roughAxes() {
        return List.copyOf(roughAxes);
    }

    /** Returns how the dimensions were paired, if that was by position and their names suggest another order. */
    public Optional<String> doubt() {
        return doubt;
    }

    /** Returns for each axis the index of its dimension, or -1. */
    private int[] sources(List<Extent> extents, List<String> axes) {
        List<String> names = extents.stream().map(Extent::name).toList();
        AxisMatch match =
                new AxisMatch(names, extents.stream().map(Extent::direction).toList(), axes);
        int[] rest = match.unpaired();
        int[] varying =
                Arrays.stream(rest).filter(i -> extents.get(i).length() != 1).toArray();
        if (varying.length == 0) {
            return match.sources();
        }
        // A file that spells one axis as the problem does means something else by its other names.
        boolean foreign = names.stream().noneMatch(axes::contains);
        if (foreign && names.size() == axes.size()) {
            if (!match.pairByPosition(rest)) {
                doubt = Optional.of("("
                        + Arrays.stream(match.sources()).mapToObj(names::get).collect(Collectors.joining(", "))
                        + ") were taken for the axes (" + String.join(", ", axes) + ")");
            }
            return match.sources();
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
        int pieces = basis.breaks().size() + 1;
        boolean fits = basis.size().orElse(length / pieces) * pieces == length;
        if (extent.coordinates().isEmpty() && !fits) {
            throw new InvalidInputException("it has " + length + " values along " + name
                    + " and no coordinates, but n = " + basis.size().orElse(Math.ceilDiv(length, pieces))
                    + (pieces > 1 ? " in each of " + pieces + " pieces" : "")
                    + "; make them equal, or save it as NetCDF with coordinates");
        }
        double[] nodes =
                extent.coordinates().map(double[]::clone).orElseGet(() -> Resampling.grid(basis.size(length / pieces)));
        if (nodes[0] > nodes[length - 1]) {
            reverse(nodes, length, 1);
            int inner = new Shape(shape).inner(axis);
            parts.forEach(part -> reverse(part, length, inner));
        }
        double[] grid = fits && basis.size().isPresent() ? Resampling.grid(basis) : new double[0];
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
