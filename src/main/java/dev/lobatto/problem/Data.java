package dev.lobatto.problem;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * A known field, given by values in place of a formula. A problem may use it in starts, forcing, coefficients,
 * conditions and reports, and differentiate it. It enters as the series that interpolates it on the problem's grid.
 * Immutable: arrays are copied.
 *
 * {@snippet :
 * Problem.builder().data("f", Data.of(values)).equation("dxx(u) = f");
 * }
 */
public final class Data {
    private interface Part extends BiFunction<Map<String, Basis>, double[][], double[]> {}

    private final List<Part> parts;
    private final int constantAxes;

    private Data(List<Part> parts, int constantAxes) {
        this.parts = parts;
        this.constantAxes = constantAxes;
    }

    /**
     * Returns values on a product of points, row-major in the order of the problem's axes. They are interpolated with
     * spectral accuracy from equal steps over a period and from Gauss-type nodes, and otherwise by cubics.
     *
     * @param values finite numbers
     * @param coordinates for each axis the rising points, which must cover its range, or a single point if the values are
     *     constant along it; none at all for the problem's own grid
     */
    public static Data of(double[] values, double[]... coordinates) {
        long gaps =
                Arrays.stream(values).filter(value -> !Double.isFinite(value)).count();
        if (gaps > 0) {
            throw new InvalidInputException(gaps + " of its values are missing or not finite");
        }
        double[] kept = values.clone();
        double[][] nodes = Arrays.stream(coordinates).map(double[]::clone).toArray(double[][]::new);
        int constantAxes = 0;
        for (int axis = 0; axis < nodes.length; axis++) {
            constantAxes |= nodes[axis].length == 1 ? 1 << axis : 0;
        }
        return new Data(
                List.of((axes, points) -> resample(kept, nodes.length == 0 ? ownGrid(axes) : nodes, axes, points)),
                constantAxes);
    }

    /** Returns an earlier result on the same axes and ranges, at any resolution. */
    public static Data of(Field field) {
        if (field.isComplex()) {
            return complex(of(field.real()), of(field.imaginary()));
        }
        return new Data(
                List.of((axes, points) -> {
                    requireAxes(field.axes().size(), axes);
                    return field.valuesOn(points);
                }),
                0);
    }

    /** Returns {@code re + i im}, for two real fields. */
    public static Data complex(Data re, Data im) {
        if (re.isComplex() || im.isComplex()) {
            throw new InvalidInputException("the parts of complex data must be real");
        }
        return new Data(List.of(re.parts.getFirst(), im.parts.getFirst()), re.constantAxes & im.constantAxes);
    }

    /** Returns whether there is an imaginary part. */
    public boolean isComplex() {
        return parts.size() == 2;
    }

    /** Returns whether the values may change along an axis, counted from 0. */
    public boolean variesAlong(int axis) {
        return (constantAxes >> axis & 1) == 0;
    }

    /**
     * Returns the values on a product of points, row-major.
     *
     * @param axes those of the problem
     * @param imaginary whether to take the imaginary part of complex data
     * @param points one array for each axis
     */
    public double[] valuesOn(Map<String, Basis> axes, boolean imaginary, double[]... points) {
        return parts.get(imaginary ? 1 : 0).apply(axes, points);
    }

    private static double[][] ownGrid(Map<String, Basis> axes) {
        if (axes.values().stream().anyMatch(basis -> basis.size().isEmpty())) {
            throw new InvalidInputException("values without coordinates need a size for every axis");
        }
        return axes.values().stream().map(Resampling::grid).toArray(double[][]::new);
    }

    private static double[] resample(double[] values, double[][] nodes, Map<String, Basis> axes, double[][] points) {
        requireAxes(nodes.length, axes);
        double count = Arrays.stream(nodes).mapToDouble(axis -> axis.length).reduce(1, (a, b) -> a * b);
        if (count != values.length) {
            throw new InvalidInputException("there are " + values.length + " values for " + (long) count + " points");
        }
        List<Map.Entry<String, Basis>> named = new ArrayList<>(axes.entrySet());
        double[] result = values.clone();
        int inner = 1;
        for (int axis = nodes.length - 1; axis >= 0; axis--) {
            result = new Resampling(named.get(axis).getKey(), named.get(axis).getValue(), nodes[axis])
                    .apply(result, inner, points[axis]);
            inner *= points[axis].length;
        }
        return result;
    }

    private static void requireAxes(int count, Map<String, Basis> axes) {
        if (count != axes.size()) {
            throw new InvalidInputException("the data have " + count + " axes, but the problem " + axes.size());
        }
    }
}
