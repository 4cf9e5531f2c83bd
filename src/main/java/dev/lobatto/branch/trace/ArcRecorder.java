package dev.lobatto.branch.trace;

import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns the samples of one step into the points of an arc, and tells whether the arc ends among them. */
final class ArcRecorder {
    static final String LEAVES_RANGE = "it reaches the end of the range";
    static final String CLOSES = "it closes";

    /** Parameters that differ by less than this part of the range are the same. */
    private static final double SAME_PARAMETER = 1e-11;

    /** An arc that comes this near to its start has closed: both places are converged solutions. */
    private static final double SAME_PLACE = 1e-10;

    /** A sample, or a solution between two samples at a value that matters. */
    private record Entry(double[] z, int unstable, @Nullable Sample sample) {}

    private final PointSolvers solvers;
    private final Continuation job;
    private final BranchingPoints branchings;
    private final Diagram.Front front;
    private final Diagram.Arc arc;
    private final Scales scales;
    private final List<Entry> entries = new ArrayList<>();
    private String ending = "";

    /** Computes all that may fail, and changes nothing yet. */
    ArcRecorder(PointSolvers solvers, Continuation job, Diagram diagram, List<Sample> samples) throws StepFailure {
        this.solvers = solvers;
        this.job = job;
        this.front = diagram.fronts().getFirst();
        this.arc = diagram.arcs().getLast();
        this.scales = front.scales();
        this.branchings = new BranchingPoints(solvers.equations(), diagram, scales, job.switching());
        for (int i = 1; i < samples.size() && ending.isEmpty(); i++) {
            fill(samples.get(i - 1), samples.get(i));
        }
    }

    private void fill(Sample a, Sample b) throws StepFailure {
        double direction = Math.signum(b.parameter() - a.parameter());
        double bound = direction > 0 ? job.to() : job.from();
        double beyond = direction * (b.parameter() - bound) / scales.parameter();
        double[] origin = arc.points().getFirst().z();
        double home = origin[origin.length - 1];
        TreeSet<Double> values = new TreeSet<>(job.marks());
        values.add(bound + 0.0);
        if (front.origin().branching() < 0 && front.steps() > 2) {
            values.add(home + 0.0);
        }
        int unstable = Math.max(a.after().least(), b.before().least());
        for (double value : direction > 0 ? values : values.descendingSet()) {
            boolean passed = (value - a.parameter()) * (b.parameter() - value) > 0 && !isAt(a.z(), value);
            if (passed && !isAt(b.z(), value)) {
                double[] z = new Locator(solvers.corrector(), scales).atParameter(a.point(), b.point(), value);
                if (value == home && front.origin().branching() < 0 && isSame(z, origin)) {
                    entries.add(new Entry(origin, unstable, null));
                    ending = CLOSES;
                    return;
                } else if (value == bound || job.marks().contains(value)) {
                    entries.add(new Entry(z, unstable, null));
                }
            }
        }
        if (beyond <= SAME_PARAMETER) {
            entries.add(new Entry(b.z(), b.unstable(), b));
        }
        if (front.origin().branching() < 0 && front.steps() > 2 && isAt(b.z(), home) && isSame(b.z(), origin)) {
            ending = CLOSES;
        } else if (beyond > SAME_PARAMETER || (beyond >= -SAME_PARAMETER && direction != 0 && !b.isTurning())) {
            ending = LEAVES_RANGE;
        }
    }

    /** Adds the points and the branch points, and returns why the arc ends, or the empty string. */
    String commit() {
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            String joined = entry.sample == null ? "" : addEvents(entry.sample);
            boolean marked =
                    !(ending.equals(CLOSES) && i == entries.size() - 1) && addMark(job, arc, entry.z, entry.unstable);
            boolean listed = entry.sample != null && !entry.sample.events().isEmpty();
            if (!marked && !listed) {
                arc.points().add(CurvePoint.of(entry.z, BranchPoint.Kind.REGULAR, entry.unstable));
            }
            if (!joined.isEmpty()) {
                return joined;
            }
        }
        return ending;
    }

    /** Adds a point if the parameter has one of the values that were asked for, and returns whether it has. */
    static boolean addMark(Continuation job, Diagram.Arc arc, double[] z, int unstable) {
        for (double value : job.marks()) {
            double same = SAME_PARAMETER * (job.to() - job.from());
            // Where the branch is vertical, many steps in a row have the value.
            if (Math.abs(z[z.length - 1] - value) <= same
                    && arc.points().reversed().stream()
                            .takeWhile(point -> Math.abs(point.parameter() - value) <= same)
                            .noneMatch(point -> point.kind() == BranchPoint.Kind.AT)) {
                arc.points().add(CurvePoint.of(Locator.withParameter(z, value), BranchPoint.Kind.AT, unstable));
                return true;
            }
        }
        return false;
    }

    private String addEvents(Sample sample) {
        String joined = "";
        for (Sample.Event event : sample.events()) {
            BranchPoint.Kind kind = event.kind();
            if (kind == BranchPoint.Kind.BRANCH) {
                BranchingPoints.Visit visit = branchings.pass(sample);
                kind = visit.kind();
                joined = visit.ending();
            }
            double[] mode = sample.spectrum()
                    .nearest(event.frequency())
                    .findFirst()
                    .map(Mode::real)
                    .orElse(new double[0]);
            arc.points().add(new CurvePoint(sample.z(), kind, sample.unstable(), event.frequency(), mode));
        }
        return joined;
    }

    private boolean isSame(double[] a, double[] b) {
        return branchings.gap(a, b) <= SAME_PLACE;
    }

    private boolean isAt(double[] z, double value) {
        return Math.abs(z[z.length - 1] - value) <= SAME_PARAMETER * scales.parameter();
    }
}
