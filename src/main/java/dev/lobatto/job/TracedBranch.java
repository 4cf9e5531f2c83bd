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
        List<BranchPoint> points = new ArrayList<>();
        for (BranchPoint point : branch.points()) {
            points.add(new Point(
                    point.kind(),
                    point.branch(),
                    point.parameter(),
                    point.unstable(),
                    point.frequency(),
                    point.norm(),
                    point.values(),
                    (Solution) point.solution().summary()));
        }
        return new TracedBranch(
                branch.number(), branch.parent(), List.copyOf(points), branch.endings(), branch.isComplete());
    }
}
