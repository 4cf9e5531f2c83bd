package dev.lobatto.problem;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link Data} as the engine reads it: values at any points. */
final class GivenData implements Data, KnownValues {
    private record Part(
            Object source, BiFunction<Map<String, Basis>, double[][], double[]> at, double @Nullable [] onOwnGrid) {}

    private final List<Part> parts;
    private final int constantAxes;
    private final double[] times;

    private GivenData(List<Part> parts, int constantAxes, double[] times) {
        this.parts = parts;
        this.times = times;
        this.constantAxes = constantAxes;
    }

    /** See {@link Data#inTime}. */
    static GivenData inTime(double[] times, double[] values, double[]... coordinates) {
        boolean rising = times.length > 1 && Double.isFinite(times[times.length - 1] - times[0]);
        for (int i = 1; i < times.length; i++) {
            rising &= times[i] > times[i - 1];
        }
        if (!rising) {
            throw new InvalidInputException("its times must be two or more, finite and rising");
        } else if (values.length % times.length != 0) {
            throw new InvalidInputException(values.length + " values do not make " + times.length + " equal records");
        }
        return of(times.clone(), values, coordinates);
    }

    /** Takes over the times, of which there may be none. See {@link Data#of(double[], double[]...)}. */
    static GivenData of(double[] times, double[] values, double[]... coordinates) {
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
                        Stream.concat(Stream.of(kept), Arrays.stream(nodes))
                                .map(DoubleBuffer::wrap)
                                .toList(),
                        (axes, points) -> Resampling.onto(
                                points,
                                axes,
                                nodes.length == 0 ? Resampling.grids(axes) : nodes,
                                kept,
                                Math.max(1, times.length)),
                        nodes.length == 0 ? kept : null)),
                constantAxes,
                times);
    }

    /** Returns a real result on the same axes and ranges, at any resolution. */
    static GivenData of(Field field) {
        return new GivenData(
                List.of(new Part(field, (axes, points) -> AxisMatch.valuesOn(field, axes, points), null)),
                0,
                new double[0]);
    }

    /** Returns {@code re + i im}, for two real fields. */
    static GivenData complex(GivenData re, GivenData im) {
        if (re.isComplex() || im.isComplex()) {
            throw new InvalidInputException("the parts of complex data must be real");
        } else if (!Arrays.equals(re.times, im.times)) {
            throw new InvalidInputException("the parts of complex data must have the same times");
        }
        return new GivenData(
                List.of(re.parts.getFirst(), im.parts.getFirst()), re.constantAxes & im.constantAxes, re.times);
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

    @Override
    public double[] times() {
        return times;
    }

    /** Returns for each part its field, or its values and their nodes. */
    private List<Object> sources() {
        return parts.stream().map(Part::source).toList();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof GivenData that && sources().equals(that.sources()) && Arrays.equals(times, that.times);
    }

    @Override
    public int hashCode() {
        return Objects.hash(sources(), Arrays.hashCode(times));
    }

    @Override
    public String toString() {
        return (isComplex() ? "complex" : "real") + " data"
                + (times.length == 0 ? "" : " at " + times.length + " times");
    }
}
