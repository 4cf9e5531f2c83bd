package dev.lobatto.problem;

import dev.lobatto.plan.InvalidInputException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The members of a batch: values of parameters, for each of which a job is repeated. Immutable.
 *
 * {@snippet :
 * Sweep.linear("nu", 0.02, 0.1, 1000).times(Sweep.over("a", 1, 2)); // a varies fastest
 * Sweep.linear("a", 1, 2, 2).times(Sweep.logarithmic("nu", 0.01, 1, 2)).sobol(1024, 0);
 * }
 */
public final class Sweep {
    private static final int MOST_MEMBERS = 100_000_000;

    /** A parameter; that of a range also has a value at each fraction of the way through it. */
    private record Column(
            String name,
            IntToDoubleFunction valueOfMember,
            @Nullable DoubleUnaryOperator range) {
        Column(String name, IntToDoubleFunction valueOfMember) {
            this(name, valueOfMember, null);
        }
    }

    private final List<Column> columns;
    private final int size;

    private Sweep(List<Column> columns, long size) {
        Set<String> seen = new HashSet<>();
        for (Column column : columns) {
            if (!seen.add(Objects.requireNonNull(column.name, "parameter"))) {
                throw new InvalidInputException("sweep." + column.name, "'" + column.name + "' is swept twice");
            }
        }
        if (size < 1) {
            throw new InvalidInputException("sweep", "a sweep needs at least one member");
        }
        if (size > MOST_MEMBERS) {
            throw new InvalidInputException("sweep", size + " members are too many; the most is " + MOST_MEMBERS);
        }
        this.columns = List.copyOf(columns);
        this.size = (int) size;
    }

    /** Returns members that have no parameters of their own. */
    static Sweep alike(int count) {
        return new Sweep(List.of(), count);
    }

    /** Returns these members with the parameters of as many others too. */
    Sweep beside(Sweep other) {
        List<Column> both = new ArrayList<>(columns);
        both.addAll(other.columns);
        return new Sweep(both, size);
    }

    /** Returns one member for each of the listed values. */
    public static Sweep over(String parameter, double... values) {
        double[] kept = finite(parameter, values.clone());
        return new Sweep(List.of(new Column(parameter, member -> kept[member])), kept.length);
    }

    /** Returns {@code count} equally spaced members, both ends included. */
    public static Sweep linear(String parameter, double from, double to, int count) {
        finite(parameter, from, to, to - from);
        return spaced(
                parameter,
                from,
                to,
                count,
                member -> from + (to - from) * member / (count - 1),
                part -> from + (to - from) * part);
    }

    /** Returns {@code count} members in equal ratios, both ends included. */
    public static Sweep logarithmic(String parameter, double from, double to, int count) {
        finite(parameter, from, to);
        if (!(to / from > 0 && Double.isFinite(to / from))) {
            throw new InvalidInputException("sweep." + parameter, "log spacing needs nonzero ends of the same sign");
        }
        // A checkpoint knows its sweep by the bits of the members, so they are the same on every machine.
        DoubleUnaryOperator range = part -> from * StrictMath.pow(to / from, part);
        return spaced(parameter, from, to, count, member -> range.applyAsDouble(member / (count - 1.0)), range);
    }

    /** Returns one member for each row, with a value in it for each of the named parameters. */
    public static Sweep table(List<String> parameters, List<double[]> rows) {
        if (parameters.isEmpty()) {
            throw new InvalidInputException("sweep", "a table needs at least one parameter");
        }
        for (double[] row : rows) {
            if (row.length != parameters.size()) {
                throw new InvalidInputException(
                        "sweep", "a row has " + row.length + " values for " + parameters.size() + " parameters");
            }
        }
        List<Column> columns = new ArrayList<>();
        for (String name : parameters) {
            int index = columns.size();
            double[] values =
                    finite(name, rows.stream().mapToDouble(row -> row[index]).toArray());
            columns.add(new Column(name, member -> values[member]));
        }
        return new Sweep(columns, rows.size());
    }

    /** Returns every pairing of a member of this sweep with one of {@code faster}, which varies fastest. */
    public Sweep times(Sweep faster) {
        List<Column> product = new ArrayList<>();
        for (Column column : columns) {
            product.add(new Column(
                    column.name, member -> column.valueOfMember.applyAsDouble(member / faster.size), column.range));
        }
        for (Column column : faster.columns) {
            product.add(new Column(
                    column.name, member -> column.valueOfMember.applyAsDouble(member % faster.size), column.range));
        }
        return new Sweep(product, (long) size * faster.size);
    }

    /**
     * Returns {@code count} members that sample the ranges of this sweep, whose own counts do not matter, as a Latin
     * hypercube: if a range is cut into {@code count} parts, equal in its spacing, each holds one member. The same seed gives
     * the same members.
     */
    public Sweep latinHypercube(int count, long seed) {
        return sampled(count, coordinate -> SamplePoints.latinHypercube(count, seed, coordinate));
    }

    /**
     * Returns {@code count} members that sample the ranges of this sweep, whose own counts do not matter, at scrambled Sobol
     * points. They are most even if {@code count} is a power of two. The same seed gives the same members, and a larger
     * count only adds to them. There may be 32 parameters.
     */
    public Sweep sobol(int count, long seed) {
        if (columns.size() > SamplePoints.MOST_SOBOL_COORDINATES) {
            throw new InvalidInputException(
                    "sweep.samples",
                    "Sobol points serve at most " + SamplePoints.MOST_SOBOL_COORDINATES
                            + " parameters; use a Latin hypercube");
        }
        return sampled(count, coordinate -> SamplePoints.sobol(seed, coordinate));
    }

    private Sweep sampled(int count, IntFunction<IntToDoubleFunction> points) {
        if (count < 1 || count > MOST_MEMBERS) {
            throw new InvalidInputException(
                    "sweep.samples", "there must be from 1 to " + MOST_MEMBERS + " samples, but there are " + count);
        }
        List<Column> sampled = new ArrayList<>();
        for (Column column : columns) {
            DoubleUnaryOperator range = column.range;
            if (range == null) {
                throw new InvalidInputException(
                        "sweep." + column.name,
                        "'" + column.name
                                + "' has a list of values, and only a range can be sampled; sample the ranges first, and multiply by the list afterwards");
            }
            IntToDoubleFunction part = points.apply(sampled.size());
            sampled.add(new Column(column.name, member -> range.applyAsDouble(part.applyAsDouble(member)), range));
        }
        return new Sweep(sampled, count);
    }

    /** Returns the number of members. */
    public int size() {
        return size;
    }

    /** Returns the names of the swept parameters. */
    public List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    /** Returns the values of one member, counted from 0. */
    public Map<String, Double> parameters(int member) {
        return new MemberValues(Objects.checkIndex(member, size));
    }

    /** Sweeps are equal if they have the same members in the same order, however those were described. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Sweep that
                && size == that.size
                && names().equals(that.names())
                && IntStream.range(0, size)
                        .allMatch(member -> parameters(member).equals(that.parameters(member)));
    }

    @Override
    public int hashCode() {
        return Objects.hash(size, parameters(0), parameters(size - 1));
    }

    @Override
    public String toString() {
        return "sweep of " + size + " members"
                + (columns.isEmpty() ? "" : " from " + parameters(0) + " to " + parameters(size - 1));
    }

    /** The values of one member, which are computed when they are asked for. */
    private final class MemberValues extends AbstractMap<String, Double> {
        private final int member;

        MemberValues(int member) {
            this.member = member;
        }

        @Override
        public @Nullable Double get(@Nullable Object name) {
            for (int i = 0; i < columns.size(); i++) {
                if (columns.get(i).name.equals(name)) {
                    return columns.get(i).valueOfMember.applyAsDouble(member);
                }
            }
            return null;
        }

        @Override
        public void forEach(BiConsumer<? super String, ? super Double> action) {
            for (int i = 0; i < columns.size(); i++) {
                action.accept(columns.get(i).name, columns.get(i).valueOfMember.applyAsDouble(member));
            }
        }

        @Override
        public Set<Map.Entry<String, Double>> entrySet() {
            Map<String, Double> values = new LinkedHashMap<>();
            forEach(values::put);
            return Collections.unmodifiableMap(values).entrySet();
        }
    }

    private static Sweep spaced(
            String parameter,
            double from,
            double to,
            int count,
            IntToDoubleFunction inside,
            DoubleUnaryOperator range) {
        if (count < 1) {
            throw new InvalidInputException("sweep." + parameter, "count must be at least 1, but is " + count);
        }
        IntToDoubleFunction value = member -> {
            if (member == 0) {
                return from;
            }
            return member == count - 1 ? to : inside.applyAsDouble(member);
        };
        return new Sweep(List.of(new Column(parameter, value, range)), count);
    }

    private static double[] finite(String parameter, double... values) {
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new InvalidInputException("sweep." + parameter, "every value must be finite");
        }
        return values;
    }
}
