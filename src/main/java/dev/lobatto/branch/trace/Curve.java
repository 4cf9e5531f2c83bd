package dev.lobatto.branch.trace;

import dev.lobatto.job.TracedBranch;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A traced branch.
 *
 * @param parent the branch from which it was entered
 * @param points in order along it
 * @param endings why it ends at the first and at the last
 * @param complete whether neither end was cut short
 */
public record Curve(int number, OptionalInt parent, List<CurvePoint> points, List<String> endings, boolean complete) {
    private static final String UNFINISHED = "the run stopped";

    /**
     * A state as users see it.
     *
     * @param numbers the unknowns that are plain numbers
     */
    public record State(Solution solution, double[] numbers, double norm) {}

    /** Returns the branch that users see, given a way to read each place. */
    public Branch toBranch(Function<double[], State> reading) {
        List<BranchPoint> read = new ArrayList<>();
        for (CurvePoint point : points) {
            State state = reading.apply(point.z());
            OptionalDouble frequency = point.kind() == BranchPoint.Kind.HOPF
                    ? OptionalDouble.of(point.frequency())
                    : OptionalDouble.empty();
            read.add(new TracedBranch.Point(
                    point.kind(),
                    number,
                    point.parameter(),
                    point.unstable(),
                    frequency,
                    state.norm,
                    state.numbers,
                    state.solution));
        }
        return new TracedBranch(number, parent, List.copyOf(read), endings, complete);
    }

    /** Joins the halves of each branch, with each point as it is to be shown. */
    static List<Curve> of(List<Diagram.Arc> arcs, UnaryOperator<CurvePoint> shown) {
        List<Curve> curves = new ArrayList<>();
        for (int index = 0; index < arcs.size(); index++) {
            Diagram.Arc forward = arcs.get(index);
            List<CurvePoint> points = new ArrayList<>(forward.points());
            String beginning = forward.parent() < 0 ? "it starts here" : "it leaves branch " + forward.parent();
            boolean complete = forward.complete();
            if (index + 1 < arcs.size() && arcs.get(index + 1).branch() == forward.branch()) {
                Diagram.Arc backward = arcs.get(++index);
                points.addAll(
                        0,
                        backward.points().subList(1, backward.points().size()).reversed());
                beginning = ending(backward);
                complete &= backward.complete();
            }
            points.replaceAll(shown);
            OptionalInt parent = forward.parent() < 0 ? OptionalInt.empty() : OptionalInt.of(forward.parent());
            curves.add(new Curve(forward.branch(), parent, points, List.of(beginning, ending(forward)), complete));
        }
        return curves;
    }

    private static String ending(Diagram.Arc arc) {
        return arc.ending().isEmpty() ? UNFINISHED : arc.ending();
    }
}
