package dev.lobatto.branch.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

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

    /** Joins the halves of each branch. Without dynamics nothing grows, whatever served to find the singular points. */
    static List<Curve> of(List<Diagram.Arc> arcs, boolean dynamic) {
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
            points.replaceAll(point -> dynamic ? point : new CurvePoint(point.z(), point.kind(), 0, 0, point.mode()));
            OptionalInt parent = forward.parent() < 0 ? OptionalInt.empty() : OptionalInt.of(forward.parent());
            curves.add(new Curve(forward.branch(), parent, points, List.of(beginning, ending(forward)), complete));
        }
        return curves;
    }

    private static String ending(Diagram.Arc arc) {
        return arc.ending().isEmpty() ? UNFINISHED : arc.ending();
    }
}
