package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.RangeEnds;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Pairs the dimensions of given values with the axes of a problem: by name, by name in any letter case, by the direction
 * that a file states for them, and what then remains by position.
 */
public final class AxisMatch {
    private final List<String> names;
    private final List<String> directions;
    private final List<String> axes;
    private final int[] sources;

    /**
     * Pairs all that the names settle.
     *
     * @param names those of the dimensions
     * @param directions for each dimension the axis that its CF attributes state, or the empty string
     */
    public AxisMatch(List<String> names, List<String> directions, List<String> axes) {
        this.names = names;
        this.directions = directions;
        this.axes = axes;
        sources = new int[axes.size()];
        Arrays.fill(sources, -1);
        pair(names, String::equals);
        pair(names, String::equalsIgnoreCase);
        pair(directions, String::equalsIgnoreCase);
    }

    /** Returns a real field on a product of points along a problem's axes, whose ranges must be its own. */
    public static double[] valuesOn(Field field, Map<String, Basis> axes, double[][] points) {
        List<String> own = field.axes();
        List<String> wanted = List.copyOf(axes.keySet());
        AxisMatch match = new AxisMatch(own, own.stream().map(_ -> "").toList(), wanted);
        if (own.size() != wanted.size() || !match.pairByPosition(match.unpaired())) {
            throw new InvalidInputException("the field has " + own.size() + " axes (" + String.join(", ", own)
                    + "), which do not fit those of the problem (" + String.join(", ", wanted) + ")");
        }
        double[][] turned = new double[points.length][];
        axes.forEach((name, basis) -> {
            int axis = wanted.indexOf(name);
            Basis given = field.basis(own.get(match.sources[axis]));
            if (RangeEnds.side(basis.from(), basis.to(), given.from()) != -1
                    || RangeEnds.side(basis.from(), basis.to(), given.to()) != 1) {
                throw new InvalidInputException("the field has the range [" + given.from() + ", " + given.to()
                        + "] along " + name + ", but the problem [" + basis.from() + ", " + basis.to()
                        + "]; to take its values there all the same, sample it with Field.at or Field.valuesOn");
            }
            turned[match.sources[axis]] = points[axis];
        });
        int[] shape = Arrays.stream(turned).mapToInt(along -> along.length).toArray();
        return permuted(field.valuesOn(turned), shape, match.sources);
    }

    /** Returns row-major values with their dimensions reordered: the result's dimension i is {@code order[i]}. */
    public static double[] permuted(double[] values, int[] shape, int[] order) {
        if (IntStream.range(1, order.length).allMatch(i -> order[i - 1] < order[i])) {
            return values.clone();
        }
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

    /** Returns for each axis the index of its dimension, or -1. */
    public int[] sources() {
        return sources.clone();
    }

    /** Returns the dimensions that have no axis. */
    public int[] unpaired() {
        return IntStream.range(0, names.size())
                .filter(dimension -> Arrays.stream(sources).noneMatch(source -> source == dimension))
                .toArray();
    }

    /** Gives the remaining axes one of these dimensions each, in order. Returns false if their names suggest another. */
    public boolean pairByPosition(int[] dimensions) {
        int[] free = IntStream.range(0, sources.length)
                .filter(axis -> sources[axis] < 0)
                .toArray();
        List<String> ofAxes =
                Arrays.stream(free).mapToObj(axis -> suggested(axes.get(axis))).toList();
        List<String> ofDimensions = Arrays.stream(dimensions)
                .mapToObj(i -> suggested(directions.get(i).isEmpty() ? names.get(i) : directions.get(i)))
                .toList();
        boolean plausible = true;
        for (int i = 0; i < free.length; i++) {
            sources[free[i]] = dimensions[i];
            String direction = ofDimensions.get(i);
            plausible &= direction.isEmpty()
                    || !ofAxes.contains(direction)
                    || direction.equals(ofDimensions.get(ofAxes.indexOf(direction)))
                    || direction.equals(ofAxes.get(i));
        }
        return plausible;
    }

    private void pair(List<String> words, BiPredicate<String, String> same) {
        for (int dimension : unpaired()) {
            IntStream.range(0, sources.length)
                    .filter(axis -> sources[axis] < 0 && same.test(words.get(dimension), axes.get(axis)))
                    .findFirst()
                    .ifPresent(axis -> sources[axis] = dimension);
        }
    }

    /** Returns the direction x, y or z that custom gives a name such as lat, nx or y_rho, or else the empty string. */
    private static String suggested(String name) {
        for (String word : name.toLowerCase(Locale.ROOT).split("[^a-z]+", -1)) {
            if (word.matches("n?[xyz][a-z]?|[xyz](?:dim|coord|axis|grid)s?")) {
                return word.startsWith("n") ? word.substring(1, 2) : word.substring(0, 1);
            }
            if (word.matches("[nr]?(?:lon|longitude)s?|east(?:ing)?|col(?:umn)?s?")) {
                return "x";
            }
            if (word.matches("[nr]?(?:lat|latitude)s?|north(?:ing)?|rows?")) {
                return "y";
            }
            if (word.matches("depth|height|altitude|p?lev(?:el)?s?")) {
                return "z";
            }
        }
        return "";
    }
}
