package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.problem.BranchPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Optional;

/** The branch points that the growing arc meets: which are new, and which ways from them are traced. */
record BranchingPoints(Equations equations, Diagram diagram, Scales scales, int switching) {
    static final String JOINS = "it joins what was traced before";

    /** How near a branch must have come to a point that it cannot reach. */
    private static final double STALLED_GAP = 5e-3;

    /** How far a branch point that is reached again may be from where it was, with the state weighed by 1e-3. */
    private static final double SAME_BRANCH_POINT = 1e-6;

    /**
     * What became of an arc at a branch point.
     *
     * @param kind that of its point on the curve, which is special only on the first visit
     * @param ending why the arc goes no further, or the empty string
     */
    record Visit(BranchPoint.Kind kind, String ending) {}

    /** Notes that the arc passes through a branch point. */
    Visit pass(Sample sample) {
        Diagram.Arc arc = diagram.arcs().getLast();
        double[] back = ray(sample, -1);
        double[] ahead = ray(sample, 1);
        Optional<Diagram.BranchingPoint> met = branchingAt(sample, back);
        if (met.isEmpty()) {
            int level = arc.origin().level();
            diagram.branchings()
                    .add(new Diagram.BranchingPoint(
                            sample, scales, arc.branch(), level, new ArrayList<>(), level < switching));
        }
        Diagram.BranchingPoint branching = met.orElseGet(diagram.branchings()::getLast);
        arc.crossings().add(sample);
        branching.rays().add(back);
        boolean traced = BranchSwitcher.holds(branching.rays(), ahead, scales);
        branching.rays().add(ahead);
        String ending = "";
        if (traced && scales.angle(back, ahead) < 1) {
            ending = "it goes on as a shifted copy of itself";
        } else if (traced) {
            boolean home = arc.origin().branching() >= 0
                    && diagram.branchings().get(arc.origin().branching()).equals(branching);
            ending = home || branching.branch() == arc.branch() ? ArcRecorder.CLOSES : JOINS;
        }
        return new Visit(met.isEmpty() ? BranchPoint.Kind.BRANCH : BranchPoint.Kind.REGULAR, ending);
    }

    /**
     * Returns whether an arc that cannot go on has all but reached a branch point of another, and notes its direction if so.
     * At a double eigenvalue, the terms that tell the branches apart may be so weak that Newton's method fails before it.
     */
    boolean stallsAt(Sample last) {
        for (Diagram.BranchingPoint branching : diagram.branchings()) {
            double[] ray = Vectors.plus(
                    equations.signature(last.z()),
                    -1,
                    equations.signature(branching.sample().z()));
            if (branching.branch() != diagram.arcs().getLast().branch()
                    && branching.sample().kernel().size() > 1
                    && scales.norm(ray) < STALLED_GAP) {
                branching.rays().add(ray(last, -1));
                return true;
            }
        }
        return false;
    }

    /** A branch point close by that was reached from the same direction is the neighbour of this one, and not itself. */
    private Optional<Diagram.BranchingPoint> branchingAt(Sample sample, double[] back) {
        return diagram.branchings().stream()
                .filter(branching -> Math.abs(branching.sample().parameter() - sample.parameter())
                        <= SAME_BRANCH_POINT * scales.parameter())
                .filter(branching -> gap(branching.sample().z(), sample.z()) <= SAME_BRANCH_POINT)
                .filter(branching -> !BranchSwitcher.holds(branching.rays(), back, scales))
                .min(Comparator.comparingDouble(
                        branching -> gap(branching.sample().z(), sample.z())));
    }

    /** Returns the distance between two places, whatever the continuous symmetries have done to them. */
    double gap(double[] a, double[] b) {
        return scales.uniform(1e3 * scales.state()).distance(equations.signature(a), equations.signature(b));
    }

    private double[] ray(Sample sample, double sign) {
        return BranchSwitcher.ray(
                equations, sample.z(), Vectors.times(sign, sample.point().tangent()), scales);
    }
}
