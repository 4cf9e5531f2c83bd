package dev.lobatto.problem;

import java.util.List;
import java.util.OptionalInt;

/** One curve of steady states. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface Branch {
    /** Returns the position in the order of discovery. The branch through the start is number 0. */
    int number();

    /** Returns the number of the branch from which this one was entered. */
    OptionalInt parent();

    /** Returns every point that was computed, in order along the curve. */
    List<BranchPoint> points();

    /** Returns the folds, branch points, Hopf points and points at the values asked for, in order along the curve. */
    default List<BranchPoint> specialPoints() {
        return points().stream()
                .filter(point -> point.kind() != BranchPoint.Kind.REGULAR)
                .toList();
    }

    /** Returns why the curve ends at its first point and why at its last, for people to read. */
    List<String> endings();

    /** Returns whether it was followed until it left the range, closed or joined a known branch, and not cut short. */
    boolean isComplete();
}
