package dev.lobatto.problem;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** {@link Data} as the engine reads it: values at any points. */
final class GivenData implements Data, KnownValues {
    private record Part(BiFunction<Map<String, Basis>, double[][], double[]> at, double @Nullable [] onOwnGrid) {}

    private final List<Part> parts;
    private final int constantAxes;

    private GivenData(List<Part> parts, int constantAxes) {
        this.parts = parts;
        this.constantAxes = constantAxes;
    }

    /** See {@link Data#of(double[], double[]...)}. */
    static GivenData of(double[] values, double[]... coordinates) {
        int gaps = 0;
        for (double value : values) {
            gaps += Double.isFinite(value) ? 0 : 1;
        }
        if (gaps > 0) {
            throw new InvalidInputException(gaps + " of its values are missing or not finite");
        }
        double[] kept = values.clone();
        double[][] nodes = Arrays.stream(coordinates).map(double[]::clone).toArray(double[][]::new);
        int constantAxes = 0;
        for (int axis = 0; axis < nodes.length; axis++) {
            constantAxes |= nodes[axis].length == 1 ? 1 << axis : 0;
        }
        return new GivenData(
                List.of(new Part(
                        (axes, points) -> resample(kept, nodes.length == 0 ? ownGrid(axes) : nodes, axes, points),
                        nodes.length == 0 ? kept : null)),
                constantAxes);
    }

    /** Returns a real result on the same axes and ranges, at any resolution. */
    static GivenData of(Field field) {
        return new GivenData(List.of(new Part((axes, points) -> AxisMatch.valuesOn(field, axes, points), null)), 0);
    }

    /** Returns {@code re + i im}, for two real fields. */
    static GivenData complex(GivenData re, GivenData im) {
        if (re.isComplex() || im.isComplex()) {
            throw new InvalidInputException("the parts of complex data must be real");
        }
        return new GivenData(List.of(re.parts.getFirst(), im.parts.getFirst()), re.constantAxes & im.constantAxes);
    }

    @Override
    public boolean isComplex() {
        return parts.size() == 2;
    }

    @Override
    public boolean variesAlong(int axis) {
        return (constantAxes >> axis & 1) == 0;
    }

    @Override
    public double[] valuesOn(Map<String, Basis> axes, boolean imaginary, double[]... points) {
        return parts.get(imaginary ? 1 : 0).at.apply(axes, points);
    }

    @Override
    public double @Nullable [] onOwnGrid(boolean imaginary) {
        return parts.get(imaginary ? 1 : 0).onOwnGrid;
    }

    private static double[][] ownGrid(Map<String, Basis> axes) {
        if (axes.values().stream().anyMatch(basis -> basis.size().isEmpty())) {
            throw new InvalidInputException("values without coordinates need a size for every axis");
        }
        return axes.values().stream().map(Resampling::grid).toArray(double[][]::new);
    }

    private static double[] resample(double[] values, double[][] nodes, Map<String, Basis> axes, double[][] points) {
        if (nodes.length != axes.size()) {
            throw new InvalidInputException("the data have " + nodes.length + " axes, but the problem " + axes.size());
        }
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
}
