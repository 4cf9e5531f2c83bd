package dev.lobatto.branch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Short ways to ask about a diagram. */
final class Diagrams {
    private Diagrams() {}

    static List<BranchPoint> of(Summary diagram, BranchPoint.Kind kind) {
        return diagram.points().stream().filter(point -> point.kind() == kind).toList();
    }

    /** Asserts that the points of a kind lie at exactly these parameters, in ascending order. */
    static void assertAt(Summary diagram, BranchPoint.Kind kind, double tolerance, double... parameters) {
        double[] found = of(diagram, kind).stream()
                .mapToDouble(BranchPoint::parameter)
                .sorted()
                .toArray();
        assertArrayEquals(parameters, found, tolerance, () -> kind + " at " + Arrays.toString(found));
    }

    /** Returns the counts of growing modes along a branch, each once for as long as it lasts. */
    static List<Integer> counts(Branch branch) {
        List<Integer> counts = new ArrayList<>();
        for (BranchPoint point : branch.points()) {
            if (point.kind() == BranchPoint.Kind.REGULAR
                    && (counts.isEmpty() || counts.getLast() != point.unstable())) {
                counts.add(point.unstable());
            }
        }
        return counts;
    }
}
