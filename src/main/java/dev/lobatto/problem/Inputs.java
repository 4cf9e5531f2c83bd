package dev.lobatto.problem;

import dev.lobatto.field.Field;
import dev.lobatto.field.series.AxisMatch;
import dev.lobatto.field.series.AxisPoints;
import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.DoubleBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What may change between executions of one plan: parameter values, and the starts, guesses and known fields that
 * replace those of the problem. Immutable.
 *
 * {@snippet :
 * Inputs.of("u", Math::sin).parameter("nu", 0.05);
 * }
 *
 * <p>A start is named after its unknown, or {@code dt(u)} for a rate. The parts of a complex one are {@code re(u)} and
 * {@code im(u)}, and a part that is left out is zero.
 */
public final class Inputs {
    private static final Inputs NONE = new Inputs(Map.of(), Map.of(), Map.of());

    private interface Start {
        /** Returns the values on a product of points, or null if they are known on the grid only and these are others. */
        double @Nullable [] on(List<double[]> nodes);
    }

    /** A start, with the function, the values or the field by which it is compared. */
    private record Given(Object source, Start start) {}

    private final Map<String, Double> parameters;
    private final Map<String, Given> starts;
    private final Map<String, Data> data;

    private Inputs(Map<String, Double> parameters, Map<String, Given> starts, Map<String, Data> data) {
        this.data = data;
        this.parameters = parameters;
        this.starts = starts;
    }

    /** Returns the inputs that change nothing. */
    public static Inputs none() {
        return NONE;
    }

    /** Returns a start on one axis. */
    public static Inputs of(String name, DoubleUnaryOperator start) {
        return NONE.start(name, start);
    }

    /** Returns a start on two axes. */
    public static Inputs of(String name, DoubleBinaryOperator start) {
        return NONE.start(name, start);
    }

    /** Returns a start from its values on the grid, row-major in the order of the axes. */
    public static Inputs of(String name, double[] values) {
        return NONE.start(name, values);
    }

    /** Adds the value of a parameter. */
    public Inputs parameter(String name, double value) {
        Map<String, Double> more = new LinkedHashMap<>(parameters);
        more.put(Objects.requireNonNull(name, "name"), finite(name, value));
        return new Inputs(more, starts, data);
    }

    static double finite(String parameter, double value) {
        if (!Double.isFinite(value)) {
            throw new InvalidInputException("parameters." + parameter, "must be a finite number, but is " + value);
        }
        return value;
    }

    /** Adds a start on one axis. */
    public Inputs start(String name, DoubleUnaryOperator start) {
        Objects.requireNonNull(start, "start");
        return with(name, start, nodes -> sample(name, 1, nodes, point -> start.applyAsDouble(point[0])));
    }

    /** Adds a start on two axes. */
    public Inputs start(String name, DoubleBinaryOperator start) {
        Objects.requireNonNull(start, "start");
        return with(name, start, nodes -> sample(name, 2, nodes, point -> start.applyAsDouble(point[0], point[1])));
    }

    /** Adds a start on any number of axes, as a function of a point's coordinates. */
    public Inputs startAtPoints(String name, ToDoubleFunction<double[]> start) {
        Objects.requireNonNull(start, "start");
        return with(name, start, nodes -> sample(name, nodes.size(), nodes, start));
    }

    /** Adds a start from its values on the grid, row-major in the order of the axes. They are copied. */
    public Inputs start(String name, double[] values) {
        double[] kept = values.clone();
        return with(name, DoubleBuffer.wrap(kept), nodes -> {
            if (nodes instanceof AxisPoints points && !points.isOnGrid()) {
                return null;
            }
            if (kept.length != count(nodes)) {
                throw new InvalidInputException(
                        "initial." + name, "the grid has " + count(nodes) + " values, but the start " + kept.length);
            }
            return kept.clone();
        });
    }

    /** Adds a start from the doubles of a segment, in native byte order. They are copied. */
    public Inputs start(String name, MemorySegment values) {
        if (values.byteSize() % Double.BYTES != 0) {
            throw new InvalidInputException("initial." + name, "the segment does not hold a whole number of doubles");
        }
        return start(name, values.toArray(ValueLayout.JAVA_DOUBLE_UNALIGNED));
    }

    /** Adds a start from an earlier result on the same ranges, at any resolution. Axes are matched by name. */
    public Inputs start(String name, Field field) {
        if (field.isComplex()) {
            return start("re(" + name + ")", field.real()).start("im(" + name + ")", field.imaginary());
        }
        return with(name, field, nodes -> {
            double[][] points = nodes.toArray(double[][]::new);
            try {
                return nodes instanceof AxisPoints named
                        ? AxisMatch.valuesOn(field, named.axes(), points)
                        : field.valuesOn(points);
            } catch (InvalidInputException e) {
                throw new InvalidInputException("initial." + name, e.reason());
            }
        });
    }

    /**
     * Replaces a known field that the problem declares. The plan was made for the form of the declared one, so this one may be
     * complex, or vary along an axis or in time, only if that does. An execution refuses any other, and any other name.
     */
    public Inputs data(String name, Data field) {
        Map<String, Data> more = new LinkedHashMap<>(data);
        more.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(field, "field"));
        return new Inputs(parameters, starts, Collections.unmodifiableMap(more));
    }

    /** Returns the known fields that are replaced. */
    public Map<String, Data> data() {
        return data;
    }

    /** Returns the values of parameters. */
    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    /** Returns the names of the starts. */
    public Set<String> starts() {
        return Collections.unmodifiableSet(starts.keySet());
    }

    /** Returns a start on the product of the given nodes, row-major, or nothing if there is none of that name. */
    public Optional<double[]> valuesOn(String name, List<double[]> nodes) {
        Given given = starts.get(name);
        return Optional.ofNullable(given == null ? null : given.start.on(nodes));
    }

    /** Inputs are equal if they have equal numbers and arrays, and the same functions and fields. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Inputs that
                && parameters.equals(that.parameters)
                && sources().equals(that.sources())
                && data.equals(that.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(parameters, starts.keySet(), data.keySet());
    }

    @Override
    public String toString() {
        return "inputs with parameters " + parameters + ", starts " + starts.keySet() + ", data " + data.keySet();
    }

    private Map<String, Object> sources() {
        Map<String, Object> sources = new LinkedHashMap<>();
        starts.forEach((name, given) -> sources.put(name, given.source));
        return sources;
    }

    private Inputs with(String name, Object source, Start start) {
        Map<String, Given> more = new LinkedHashMap<>(starts);
        more.put(Objects.requireNonNull(name, "name"), new Given(source, start));
        return new Inputs(parameters, more, data);
    }

    private static double[] sample(String name, int axes, List<double[]> nodes, ToDoubleFunction<double[]> start) {
        if (axes != nodes.size()) {
            throw new InvalidInputException(
                    "initial." + name, "the function takes " + axes + " coordinates, but it needs " + nodes.size());
        }
        double[] values = new double[count(nodes)];
        double[] point = new double[axes];
        for (int index = 0; index < values.length; index++) {
            int rest = index;
            for (int axis = axes - 1; axis >= 0; axis--) {
                point[axis] = nodes.get(axis)[rest % nodes.get(axis).length];
                rest /= nodes.get(axis).length;
            }
            values[index] = start.applyAsDouble(point);
        }
        return values;
    }

    private static int count(List<double[]> nodes) {
        int count = 1;
        for (double[] axis : nodes) {
            count *= axis.length;
        }
        return count;
    }
}
