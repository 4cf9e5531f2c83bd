package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Parser;
import dev.lobatto.model.geometry.Axes;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.model.geometry.Extent;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the ranges that are written in terms of parameters, and says what their values must leave true. */
public final class MovingRanges {
    private MovingRanges() {}

    /** Returns the problem with the basis of each such axis on the range that its own parameters give. */
    public static Problem atOwnValues(Problem problem) {
        if (problem.ranges().isEmpty()) {
            return problem;
        }
        Constants constants = Constants.of(problem);
        Problem.Builder builder = problem.toBuilder();
        problem.axes().forEach((name, basis) -> {
            List<Place> ends = ends(problem, name);
            if (!ends.isEmpty()) {
                double from = constants.real(ends.getFirst());
                double to = constants.real(ends.getLast());
                try {
                    builder.axis(name, basis.on(from, to));
                } catch (InvalidInputException e) {
                    throw new InvalidInputException(key(name), e.reason());
                }
            }
        });
        return builder.build();
    }

    /** Returns the extent of each axis of a problem that is {@link #atOwnValues}. */
    static List<Extent> extents(Problem problem) {
        Constants constants = problem.ranges().isEmpty() ? null : Constants.of(problem);
        List<Extent> extents = new ArrayList<>();
        problem.axes().forEach((name, basis) -> {
            List<Place> ends = ends(problem, name);
            extents.add(
                    constants == null || ends.isEmpty()
                            ? Extent.fixed(basis)
                            : new Extent(constants.formula(ends.getFirst()), constants.formula(ends.getLast()), basis));
        });
        return extents;
    }

    private static List<Place> ends(Problem problem, String axis) {
        List<String> texts = problem.ranges().getOrDefault(axis, List.of());
        return IntStream.range(0, texts.size())
                .mapToObj(end -> new Place(key(axis) + "[" + end + "]", texts.get(end), -1))
                .toList();
    }

    private static String key(String axis) {
        return "domain." + axis + ".range";
    }

    /** Returns the assumptions that each range stays one that the coordinates take, with the same poles. */
    static List<Assumption> assumptions(Problem problem, CoordinateSystem planned) {
        List<Assumption> assumptions = new ArrayList<>();
        for (String name : problem.ranges().keySet()) {
            int axis = planned.axes().names().indexOf(Parser.canonical(name));
            Extent extent = planned.axes().extents().get(axis);
            assumptions.add(
                    new Assumption(
                            Place.of(key(name)),
                            List.of(extent.from(), extent.to()),
                            values -> fits(problem, planned, axis, values),
                            planned.isFlat()
                                    ? "the range does not run upwards"
                                    : "the range does not run upwards, no longer fits the coordinates, or gains or loses a pole"));
        }
        return assumptions;
    }

    private static boolean fits(Problem problem, CoordinateSystem planned, int axis, double[] values) {
        try {
            List<Extent> extents = new ArrayList<>();
            for (Extent extent : planned.axes().extents()) {
                extents.add(Extent.fixed(extents.size() == axis ? extent.at(values) : extent.planned()));
            }
            CoordinateSystem moved = CoordinateSystem.of(problem, extents);
            return moved.isPolar(axis) == planned.isPolar(axis);
        } catch (InvalidInputException _) {
            return false;
        }
    }

    /** Returns the assumption that a position, in the engine's coordinate, stays in the range of its axis. */
    static Assumption inside(Axes axes, int axis, Expr position, Place place) {
        Basis basis = axes.bases().get(axis);
        return new Assumption(
                place,
                List.of(position),
                values -> {
                    double value = Numeric.valueOrNaN(position, values);
                    return Double.isNaN(value) || Ranges.contains(basis, value);
                },
                "this position lies outside the range of " + axes.names().get(axis));
    }
}
