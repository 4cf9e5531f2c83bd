package dev.lobatto.branch.trace;

import dev.lobatto.plan.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a {@link Tracer} knows between two steps, as plain data.
 *
 * @param start the solution at the given parameter
 * @param arcs the halves of the branches, each from where it was entered; the last may be growing
 * @param branchings the branch points, in the order of discovery
 * @param fronts the arcs that are to be traced, the growing one first
 * @param warnings doubts about the diagram
 */
record Diagram(
        double[] start, List<Arc> arcs, List<BranchingPoint> branchings, List<Front> fronts, List<Warning> warnings) {
    /**
     * Half of a branch.
     *
     * @param parent the branch that it leaves, or -1
     * @param departure its first point
     * @param crossings the branch points that it passes
     * @param ending why it ends, or the empty string while it grows
     * @param complete whether that is a natural end
     */
    record Arc(
            int branch,
            int parent,
            Origin origin,
            Point departure,
            List<CurvePoint> points,
            List<Sample> crossings,
            String ending,
            boolean complete) {
        Arc ended(String reason, boolean natural) {
            return new Arc(branch, parent, origin, departure, points, crossings, reason, natural);
        }
    }

    /**
     * A branch point.
     *
     * @param level that of the first branch to reach it
     * @param rays the directions from it that have been traced
     * @param open whether branches are still to be sought from it
     */
    record BranchingPoint(Sample sample, Scales scales, int branch, int level, List<double[]> rays, boolean open) {
        BranchingPoint closed() {
            return new BranchingPoint(sample, scales, branch, level, rays, false);
        }
    }

    /**
     * Where an arc comes from.
     *
     * @param branching the branch point that it leaves, or -1 for the start
     * @param family which of the branches through that point it is half of
     * @param stateScale that with which it began
     */
    record Origin(int branching, int level, int family, double stateScale) {
        boolean isTwin(Origin other) {
            return branching == other.branching && family == other.family;
        }
    }

    /**
     * The end of an arc that is being traced.
     *
     * @param earlier the sample before the last
     * @param next the next point, if it is known already
     * @param step the length to try next
     * @param steps how many were taken, or -1 before the arc is opened
     */
    record Front(
            Origin origin,
            @Nullable Sample earlier,
            Sample last,
            @Nullable Point next,
            Scales scales,
            double step,
            int steps) {
        Front retrying(double shorter) {
            return new Front(origin, earlier, last, null, scales, shorter, steps);
        }

        Front opened() {
            return new Front(origin, earlier, last, next, scales, step, 0);
        }
    }
}
