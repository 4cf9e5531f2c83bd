package dev.lobatto.branch.trace;

import dev.lobatto.problem.BranchPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Optional;

/** Keeps the book of branch points for the arc that is growing: which are new, and which ways from them are traced. */
final class Junctions {
    static final String JOINS = "it joins what was traced before";

    /** How near a branch must have come to a point that it cannot reach. */
    private static final double STALLED_GAP = 5e-3;

    /** How far a branch point that is reached again may be from where it was, with the state weighed by 1e-3. */
    private static final double SAME_JUNCTION = 1e-6;

    /**
     * What became of an arc at a branch point.
     *
     * @param kind that of its stop, which is special only on the first visit
     * @param ending why the arc goes no further, or the empty string
     */
    record Visit(BranchPoint.Kind kind, String ending) {}

    private final Equations equations;
    private final Atlas atlas;
    private final Scales scales;
    private final int switching;

    Junctions(Equations equations, Atlas atlas, Scales scales, int switching) {
        this.equations = equations;
        this.atlas = atlas;
        this.scales = scales;
        this.switching = switching;
    }

    /** Notes that the arc passes through a branch point. */
    Visit pass(Sample sample) {
        Atlas.Arc arc = atlas.arcs().getLast();
        double[] back = ray(sample, -1);
        double[] ahead = ray(sample, 1);
        Optional<Atlas.Junction> met = junctionAt(sample, back);
        if (met.isEmpty()) {
            int level = arc.origin().level();
            atlas.junctions()
                    .add(new Atlas.Junction(sample, scales, arc.branch(), level, new ArrayList<>(), level < switching));
        }
        Atlas.Junction junction = met.orElseGet(atlas.junctions()::getLast);
        arc.crossings().add(sample);
        junction.rays().add(back);
        boolean traced = Switcher.holds(junction.rays(), ahead, scales);
        junction.rays().add(ahead);
        String ending = "";
        if (traced && scales.angle(back, ahead) < 1) {
            ending = "it goes on as a shifted copy of itself";
        } else if (traced) {
            boolean home = arc.origin().junction() >= 0
                    && atlas.junctions().get(arc.origin().junction()).equals(junction);
            ending = home || junction.branch() == arc.branch() ? Recorder.CLOSES : JOINS;
        }
        return new Visit(met.isEmpty() ? BranchPoint.Kind.BRANCH : BranchPoint.Kind.REGULAR, ending);
    }

    /**
     * Returns whether an arc that cannot go on has all but reached a branch point of another, and notes its direction if so.
     * At a double eigenvalue, the terms that tell the branches apart may be so weak that Newton's method fails before it.
     */
    boolean stallsAt(Sample last) {
        for (Atlas.Junction junction : atlas.junctions()) {
            double[] ray = Span.plus(
                    equations.signature(last.z()),
                    -1,
                    equations.signature(junction.sample().z()));
            if (junction.branch() != atlas.arcs().getLast().branch()
                    && junction.sample().kernel().size() > 1
                    && scales.norm(ray) < STALLED_GAP) {
                junction.rays().add(ray(last, -1));
                return true;
            }
        }
        return false;
    }

    /** A branch point close by that was reached from the same direction is the neighbour of this one, and not itself. */
    private Optional<Atlas.Junction> junctionAt(Sample sample, double[] back) {
        return atlas.junctions().stream()
                .filter(junction -> Math.abs(junction.sample().parameter() - sample.parameter())
                        <= SAME_JUNCTION * scales.parameter())
                .filter(junction -> gap(junction.sample().z(), sample.z()) <= SAME_JUNCTION)
                .filter(junction -> !Switcher.holds(junction.rays(), back, scales))
                .min(Comparator.comparingDouble(
                        junction -> gap(junction.sample().z(), sample.z())));
    }

    /** Returns the distance between two places, whatever the continuous symmetries have done to them. */
    double gap(double[] a, double[] b) {
        return scales.uniform(1e3 * scales.state()).distance(equations.signature(a), equations.signature(b));
    }

    private double[] ray(Sample sample, double sign) {
        return Switcher.ray(
                equations, sample.z(), Span.times(sign, sample.point().tangent()), scales);
    }
}
