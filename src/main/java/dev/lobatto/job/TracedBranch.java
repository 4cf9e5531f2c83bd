package dev.lobatto.job;

import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** A branch as plain data. Nothing in it may be changed. */
public record TracedBranch(
        int number, OptionalInt parent, List<BranchPoint> points, List<String> endings, boolean isComplete)
        implements Branch {
    /** A point as plain data. */
    public record Point(
            Kind kind,
            int branch,
            double parameter,
            int unstable,
            OptionalDouble frequency,
            double norm,
            double[] numbers,
            Solution solution)
            implements BranchPoint {
        @Override
        public double[] values() {
            return numbers.clone();
        }
    }

    /** Returns a branch whose points hold numbers alone. */
    static Branch withoutFields(Branch branch) {
        return thinned(branch, false);
    }

    /** Returns a branch that has fields at its landmarks alone. */
    public static Branch withLandmarks(Branch branch) {
        return thinned(branch, true);
    }

    /** Returns whether a point is special, or an end of its branch. */
    public static boolean isLandmark(List<BranchPoint> points, int index) {
        return points.get(index).kind() != BranchPoint.Kind.REGULAR || index == 0 || index == points.size() - 1;
    }

    private static Branch thinned(Branch branch, boolean keepsLandmarks) {
        List<BranchPoint> points = new ArrayList<>();
        for (BranchPoint point : branch.points()) {
            boolean whole = keepsLandmarks && isLandmark(branch.points(), points.size());
            points.add(new Point(
                    point.kind(),
                    point.branch(),
                    point.parameter(),
                    point.unstable(),
                    point.frequency(),
                    point.norm(),
                    point.values(),
                    whole ? point.solution() : (Solution) point.solution().summary()));
        }
        return new TracedBranch(
                branch.number(), branch.parent(), List.copyOf(points), branch.endings(), branch.isComplete());
    }
}
