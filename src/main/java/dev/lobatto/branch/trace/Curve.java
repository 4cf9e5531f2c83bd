package dev.lobatto.branch.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * A traced branch.
 *
 * @param parent the branch from which it was entered
 * @param stops in order along it
 * @param endings why it ends at the first and at the last
 * @param complete whether neither end was cut short
 */
public record Curve(int number, OptionalInt parent, List<Stop> stops, List<String> endings, boolean complete) {
    private static final String UNFINISHED = "the run stopped";

    /** Joins the halves of each branch. Without dynamics nothing grows, whatever served to find the singular points. */
    static List<Curve> of(List<Atlas.Arc> arcs, boolean dynamic) {
        List<Curve> curves = new ArrayList<>();
        for (int index = 0; index < arcs.size(); index++) {
            Atlas.Arc forward = arcs.get(index);
            List<Stop> stops = new ArrayList<>(forward.stops());
            String beginning = forward.parent() < 0 ? "it starts here" : "it leaves branch " + forward.parent();
            boolean complete = forward.complete();
            if (index + 1 < arcs.size() && arcs.get(index + 1).branch() == forward.branch()) {
                Atlas.Arc backward = arcs.get(++index);
                stops.addAll(
                        0, backward.stops().subList(1, backward.stops().size()).reversed());
                beginning = ending(backward);
                complete &= backward.complete();
            }
            stops.replaceAll(stop -> dynamic ? stop : new Stop(stop.z(), stop.kind(), 0, 0, stop.mode()));
            OptionalInt parent = forward.parent() < 0 ? OptionalInt.empty() : OptionalInt.of(forward.parent());
            curves.add(new Curve(forward.branch(), parent, stops, List.of(beginning, ending(forward)), complete));
        }
        return curves;
    }

    private static String ending(Atlas.Arc arc) {
        return arc.ending().isEmpty() ? UNFINISHED : arc.ending();
    }
}
