package dev.lobatto.problem;

import dev.lobatto.expr.Parser;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The job of following steady states as a parameter varies. It starts from the parameter's value and goes both ways, until
 * the branch leaves the range or closes. The time derivatives define stability. Immutable.
 *
 * {@snippet :
 * Continuation.of("Ra", 20, 325).switching(1).at(100, 200);
 * }
 */
public final class Continuation implements Job {
    private static final int DEFAULT_STEPS = 2000;

    private final String parameter;
    private final double from;
    private final double to;
    private final int switching;
    private final List<Double> at;
    private final int steps;

    private Continuation(String parameter, double from, double to, int switching, List<Double> at, int steps) {
        this.parameter = parameter;
        this.from = from;
        this.to = to;
        this.switching = switching;
        this.at = at;
        this.steps = steps;
    }

    /** Returns the job of following the first branch within a range, whose ends may come in either order. */
    public static Continuation of(String parameter, double from, double to) {
        if (!Parser.isName(parameter)) {
            throw new InvalidInputException("continuation.parameter", "'" + parameter + "' is not a name");
        } else if (!Double.isFinite(to - from) || from == to) {
            throw new InvalidInputException(
                    "continuation.range", "must have two different finite ends, but is [" + from + ", " + to + "]");
        }
        return new Continuation(parameter, Math.min(from, to), Math.max(from, to), 0, List.of(), DEFAULT_STEPS);
    }

    /** Returns the name of the parameter. */
    public String parameter() {
        return parameter;
    }

    /** Returns the lower end of the range. */
    public double from() {
        return from;
    }

    /** Returns the upper end of the range. */
    public double to() {
        return to;
    }

    /** Sets how many levels of branches to enter: 1 for those that cross the first, 2 for those that cross them too. */
    public Continuation switching(int levels) {
        if (levels < 0) {
            throw new InvalidInputException("continuation.switch", "must be at least 0, but is " + levels);
        }
        return new Continuation(parameter, from, to, levels, at, steps);
    }

    /** Returns how many levels of branches to enter; by default none. */
    public int switching() {
        return switching;
    }

    /** Sets the values of the parameter at which every branch records a point. */
    public Continuation at(double... values) {
        for (double value : values) {
            if (!(value >= from && value <= to)) {
                throw new InvalidInputException(
                        "continuation.at", value + " lies outside the range [" + from + ", " + to + "]");
            }
        }
        List<Double> ascending = Arrays.stream(values)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .boxed()
                .toList();
        return new Continuation(parameter, from, to, switching, ascending, steps);
    }

    /** Returns the values at which every branch records a point, ascending. */
    public List<Double> marks() {
        return at;
    }

    /** Sets the most steps along a branch in each direction. */
    public Continuation steps(int steps) {
        if (steps < 1) {
            throw new InvalidInputException("continuation.steps", "must be at least 1, but is " + steps);
        }
        return new Continuation(parameter, from, to, switching, at, steps);
    }

    /** Returns the most steps along a branch in each direction; by default 2000. */
    public int steps() {
        return steps;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Continuation that
                && parameter.equals(that.parameter)
                && Double.compare(from, that.from) == 0
                && Double.compare(to, that.to) == 0
                && switching == that.switching
                && at.equals(that.at)
                && steps == that.steps;
    }

    @Override
    public int hashCode() {
        return Objects.hash(parameter, from, to, switching, at, steps);
    }

    @Override
    public String toString() {
        return "continuation of " + parameter + " in [" + from + ", " + to + "], switch = " + switching + ", steps = "
                + steps + (at.isEmpty() ? "" : ", at = " + at);
    }
}
