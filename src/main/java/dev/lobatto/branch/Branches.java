package dev.lobatto.branch;

import dev.lobatto.branch.trace.Curve;
import dev.lobatto.branch.trace.CurvePoint;
import dev.lobatto.job.TracedBranch;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;

/** Turns traced curves into the branches that users see. */
final class Branches {
    /**
     * A state as users see it.
     *
     * @param numbers the unknowns that are plain numbers
     */
    record State(Solution solution, double[] numbers, double norm) {}

    private Branches() {}

    static List<Branch> of(List<Curve> curves, Function<double[], State> reading) {
        List<Branch> branches = new ArrayList<>();
        for (Curve curve : curves) {
            List<BranchPoint> points = new ArrayList<>();
            for (CurvePoint point : curve.points()) {
                State state = reading.apply(point.z());
                points.add(new TracedBranch.Point(
                        point.kind(),
                        curve.number(),
                        point.parameter(),
                        point.unstable(),
                        point.kind() == BranchPoint.Kind.HOPF
                                ? OptionalDouble.of(point.frequency())
                                : OptionalDouble.empty(),
                        state.norm,
                        state.numbers,
                        state.solution));
            }
            branches.add(new TracedBranch(
                    curve.number(), curve.parent(), List.copyOf(points), curve.endings(), curve.complete()));
        }
        return List.copyOf(branches);
    }
}
