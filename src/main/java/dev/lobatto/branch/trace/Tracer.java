package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.Diagram.Arc;
import dev.lobatto.branch.trace.Diagram.BranchingPoint;
import dev.lobatto.branch.trace.Diagram.Front;
import dev.lobatto.branch.trace.Diagram.Origin;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Traces a diagram step by step: both halves of the branch through the start, then those that leave its branch points, level
 * by level. Each branch point remembers the directions that have been traced from it, so no branch is traced twice.
 */
public final class Tracer {
    /** A shorter step would be lost in the noise of the corrector, so the branch ends. */
    private static final double SHORTEST_STEP = 1e-9;

    /** Steps this short mean that the corrector is singular, perhaps at a branch point that is known. */
    private static final double STALLING_STEP = 1e-7;

    private static final int MOST_BRANCHES = 1000;

    /** A state that has grown by this factor is running off to infinity, if the parameter has settled. */
    private static final double INFINITE_GROWTH = 1e8;

    /** The parameter has settled if it moves by this part of its range while the state doubles. */
    private static final double SETTLED_PARAMETER = 1e-5;

    private final ScaledEquations equations;
    private final PointSolvers solvers;
    private final Continuation job;
    private final ArclengthStepper stepper;
    private Diagram diagram = new Diagram(new double[0], List.of(), List.of(), List.of(), List.of());

    /**
     * Prepares a tracer.
     *
     * @param matrixFree whether to iterate even where matrices would do
     * @param heartbeat runs often; if it throws, the tracer stays as it was before the step
     */
    public Tracer(Equations equations, Continuation job, double tolerance, boolean matrixFree, Runnable heartbeat) {
        this.equations = new ScaledEquations(equations);
        this.solvers = PointSolvers.of(this.equations, tolerance, matrixFree, heartbeat);
        this.job = job;
        this.stepper = new ArclengthStepper(solvers, job);
    }

    /** Returns the methods for a system of some size, for people to read. */
    public static String describe(int size, boolean matrixFree) {
        return "continuation: pseudo-arclength on " + size + " unknowns, "
                + (Linearization.isDirect(size, matrixFree)
                        ? "Newton with dense LU; stability from all eigenvalues"
                        : "Newton-GMRES; stability by shifted block Arnoldi");
    }

    /**
     * Finds the first solution from a guess that ends in the parameter.
     *
     * @throws SolveFailedException if there is none
     */
    public void begin(double[] guess) {
        double value = guess[guess.length - 1];
        if (!(value >= job.from() && value <= job.to())) {
            throw new InvalidInputException(
                    "continuation.range",
                    "the branch starts from " + place(value) + ", which lies outside the range; change one of them");
        }
        double[] rows = new double[guess.length - 1];
        equations.plain().residual(guess, rows);
        if (!Double.isFinite(Vectors.norm(rows))) {
            throw new InvalidInputException(
                    "initial", "the equations are not finite at the guess; give one at which they are");
        }
        StartingPoint start;
        try {
            start = StartingPoint.from(solvers, equations, guess, job);
        } catch (StepFailure failure) {
            throw new SolveFailedException("no branch starts from " + place(value) + ": " + failure.reason()
                    + (failure.isFatal()
                            ? ""
                            : ". There may be no solution there, or the initial guess may be too far from one"));
        }
        diagram = new Diagram(
                start.solution(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Sample up = start.sample();
        Origin origin = new Origin(-1, 0, 0, start.scales().state());
        for (Sample first : List.of(up, Sample.regular(up.point().reversed(), up.spectrum()))) {
            diagram.fronts().add(new Front(origin, null, first, null, start.scales(), stepper.firstStep(), -1));
        }
    }

    /** Hands the whole state to a snapshot, or takes it from one in place of {@link #begin}. */
    public void transfer(Snapshot snapshot) {
        diagram = DiagramTape.transfer(snapshot, diagram);
        equations.transfer(snapshot);
    }

    /** Does one step of the work, and returns false if none was left. */
    public boolean advance() {
        if (diagram.fronts().isEmpty()) {
            OptionalInt open = IntStream.range(0, diagram.branchings().size())
                    .filter(index -> diagram.branchings().get(index).open())
                    .findFirst();
            open.ifPresent(this::explore);
            return open.isPresent();
        }
        Front front = diagram.fronts().getFirst();
        if (front.steps() < 0) {
            open(front);
            return true;
        }
        try {
            step(front);
        } catch (StepFailure failure) {
            if (!failure.isFatal() && front.step() < STALLING_STEP && stallsAtABranchPoint(front)) {
                end(BranchingPoints.JOINS, true);
            } else if (failure.isFatal() || front.step() < SHORTEST_STEP) {
                end(failure.reason(), false);
            } else {
                diagram.fronts().set(0, front.retrying(0.43 * front.step()));
            }
        }
        return true;
    }

    private boolean stallsAtABranchPoint(Front front) {
        return front.steps() > 3
                && new BranchingPoints(equations, diagram, front.scales(), job.switching()).stallsAt(front.last());
    }

    private void explore(int index) {
        BranchingPoint branching = diagram.branchings().get(index);
        BranchSwitcher switcher =
                new BranchSwitcher(solvers, branching.sample(), branching.scales(), stepper.firstStep());
        List<BranchSwitcher.Departure> pending = new ArrayList<>(switcher.departures());
        if (pending.isEmpty() && !switcher.troubles().isEmpty()) {
            warn(
                    Warning.BRANCH_ENDED,
                    "the branch that crosses branch " + branching.branch() + " at "
                            + place(branching.sample().parameter()) + " was not entered: "
                            + switcher.troubles().getFirst());
        }
        for (int family = 0; !pending.isEmpty(); family++) {
            BranchSwitcher.Departure one = pending.removeFirst();
            List<double[]> back = List.of(Vectors.times(-1, one.direction()));
            List<BranchSwitcher.Departure> halves = new ArrayList<>(List.of(one));
            pending.stream()
                    .filter(other -> BranchSwitcher.holds(back, other.direction(), one.scales()))
                    .findFirst()
                    .ifPresent(halves::add);
            pending.removeAll(halves);
            for (BranchSwitcher.Departure half : halves) {
                Origin origin = new Origin(
                        index, branching.level() + 1, family, half.scales().state());
                Sample first = branching.sample().leaving(half.direction());
                diagram.fronts()
                        .add(new Front(origin, null, first, half.first(), half.scales(), stepper.firstStep(), -1));
            }
        }
        diagram.branchings().set(index, branching.closed());
    }

    private void open(Front front) {
        Origin origin = front.origin();
        Sample first = front.last();
        Arc latest = diagram.arcs().isEmpty() ? null : diagram.arcs().getLast();
        boolean second = latest != null && latest.origin().isTwin(origin);
        int number = latest == null ? 0 : latest.branch() + (second ? 0 : 1);
        int parent = -1;
        boolean traced = second
                && origin.branching() < 0
                && latest != null
                && latest.ending().equals(ArcRecorder.CLOSES);
        if (origin.branching() >= 0) {
            BranchingPoint branching = diagram.branchings().get(origin.branching());
            double[] ray =
                    BranchSwitcher.ray(equations, first.z(), first.point().tangent(), front.scales());
            traced = BranchSwitcher.holds(branching.rays(), ray, front.scales());
            parent = branching.branch();
            branching.rays().add(ray);
        }
        if (!traced && number >= MOST_BRANCHES) {
            warn(
                    Warning.BRANCH_ENDED,
                    "only the first " + MOST_BRANCHES + " branches were traced; lower continuation.switch");
        }
        if (traced || number >= MOST_BRANCHES) {
            diagram.fronts().removeFirst();
            return;
        }
        Arc arc = new Arc(number, parent, origin, first.point(), new ArrayList<>(), new ArrayList<>(), "", false);
        if (parent >= 0 || !ArcRecorder.addMark(job, arc, first.z(), first.unstable())) {
            arc.points().add(CurvePoint.of(first.z(), BranchPoint.Kind.REGULAR, first.unstable()));
        }
        diagram.arcs().add(arc);
        diagram.fronts().set(0, front.opened());
        double slope = first.isTurning() ? 0 : first.point().slope(front.scales());
        if ((first.parameter() >= job.to() && slope > BifurcationDetector.VERTICAL)
                || (first.parameter() <= job.from() && slope < -BifurcationDetector.VERTICAL)) {
            end(ArcRecorder.LEAVES_RANGE, true);
        } else if (parent >= 0) {
            for (Arc source : List.copyOf(diagram.arcs())) {
                Optional<Reflection> mirror =
                        source.parent() < 0 ? Optional.empty() : Reflection.between(solvers, source, front);
                if (mirror.isPresent()) {
                    copy(source, mirror.get(), front);
                    return;
                }
            }
        }
    }

    /** Gives the growing arc the image of another. If that stopped at a branch point and the image need not, it goes on. */
    private void copy(Arc source, Reflection mirror, Front front) {
        List<CurvePoint> points = diagram.arcs().getLast().points();
        Deque<Sample> crossings = new ArrayDeque<>(source.crossings());
        Scales scales = front.scales();
        for (CurvePoint point : source.points().subList(1, source.points().size())) {
            double moved = Point.stateNorm(
                    Vectors.plus(point.z(), -1, source.departure().z()));
            scales = solvers.fitted(scales.withState(Math.max(scales.state(), moved)), point.z());
            boolean crossing = !crossings.isEmpty()
                    && Arrays.equals(point.z(), crossings.getFirst().z());
            if (!crossing) {
                points.add(mirror.of(point, point.kind()));
                continue;
            }
            Sample image = mirror.of(crossings.removeFirst());
            scales = scales.withRate(image.spectrum().rate());
            BranchingPoints.Visit visit = new BranchingPoints(equations, diagram, scales, job.switching()).pass(image);
            points.add(mirror.of(point, visit.kind()));
            diagram.fronts()
                    .set(0, new Front(front.origin(), null, image, null, scales, stepper.firstStep(), points.size()));
            if (!visit.ending().isEmpty()) {
                end(visit.ending(), true);
                return;
            }
        }
        if (!source.complete() || source.ending().equals(ArcRecorder.LEAVES_RANGE)) {
            end(source.ending(), source.complete());
        }
    }

    private void step(Front front) throws StepFailure {
        ArclengthStepper.Step step = stepper.from(front);
        List<Sample> samples = step.samples();
        String ending = new ArcRecorder(solvers, job, diagram, samples).commit();
        Sample last = samples.getLast();
        if (equations.hasDynamics()
                && !samples.stream().allMatch(sample -> sample.spectrum().certain())) {
            warn(
                    Warning.UNCERTAIN_STABILITY,
                    "on branch " + diagram.arcs().getLast().branch() + " the eigenvalues near the imaginary"
                            + " axis are too many to settle, so growing modes and special points may be missing");
        }
        Scales before = front.scales();
        double moved = Point.stateNorm(Vectors.plus(
                last.z(), -1, diagram.arcs().getLast().points().getFirst().z()));
        // A state that moves steadily and far faster than the parameter has been measured in too small a unit.
        boolean racing = step.straight() && Math.abs(last.point().slope(before)) < 0.2;
        Scales scales = before.withState(
                        Math.max(before.state(), racing ? Math.min(8 * moved, 1.5 * before.state()) : moved))
                .withRate(Math.max(last.spectrum().rate(), 0.7 * before.rate()))
                .withUndamped(last.isUndamped());
        Sample earlier = samples.get(samples.size() - 2);
        diagram.fronts()
                .set(
                        0,
                        new Front(
                                front.origin(),
                                earlier,
                                last,
                                null,
                                solvers.fitted(scales, last.z()),
                                step.next(),
                                front.steps() + 1));
        if (!ending.isEmpty()) {
            end(ending, true);
        } else if (moved > INFINITE_GROWTH * front.origin().stateScale()
                && Math.abs(last.point().slope(scales.withState(moved))) < SETTLED_PARAMETER) {
            end("it runs off to infinity", false);
        } else if (front.steps() + 1 >= job.steps()) {
            end("it has taken its " + job.steps() + " steps; raise continuation.steps to follow it further", false);
        } else if (!Memory.fits(6.0 * Double.BYTES * last.z().length * points())) {
            end("the memory is full of solutions; narrow the range, or raise the limit with -Xmx", false);
        }
    }

    private void end(String reason, boolean natural) {
        Arc arc = diagram.arcs().removeLast();
        diagram.arcs().add(arc.ended(reason, natural));
        diagram.fronts().removeFirst();
        if (!natural) {
            warn(
                    Warning.BRANCH_ENDED,
                    "branch " + arc.branch() + " ends at "
                            + place(arc.points().getLast().parameter()) + ": " + reason);
        }
    }

    private void warn(String code, String message) {
        Warning warning = new Warning(code, message);
        if (!diagram.warnings().contains(warning)) {
            diagram.warnings().add(warning);
        }
    }

    private String place(double value) {
        return job.parameter() + " = " + Numbers.brief(value);
    }

    /** Returns the solution at the given parameter, or an empty array before there is one. */
    public double[] start() {
        return equations.unscaled(diagram.start());
    }

    /** Returns the last few points of the arc that was traced last. */
    public List<CurvePoint> latest(int count) {
        List<CurvePoint> points =
                diagram.arcs().isEmpty() ? List.of() : diagram.arcs().getLast().points();
        return points.reversed().stream().limit(count).map(this::shown).toList();
    }

    /** Without dynamics nothing grows, whatever served to find the singular points. A mode stays in balanced units. */
    private CurvePoint shown(CurvePoint point) {
        boolean dynamic = equations.hasDynamics();
        return new CurvePoint(
                equations.unscaled(point.z()),
                point.kind(),
                dynamic ? point.unstable() : 0,
                dynamic ? point.frequency() : 0,
                point.mode());
    }

    /** Returns the branches so far. */
    public List<Curve> curves() {
        return Curve.of(diagram.arcs(), this::shown);
    }

    /** Returns the doubts about them. */
    public List<Warning> warnings() {
        return List.copyOf(diagram.warnings());
    }

    /** Returns the number of points so far. */
    public long points() {
        return diagram.arcs().stream().mapToLong(arc -> arc.points().size()).sum();
    }

    /** Returns the part of the known arcs that has been traced. It falls when more are found. */
    public double fractionDone() {
        double waiting = diagram.fronts().size()
                + 2.0
                        * diagram.branchings().stream()
                                .filter(BranchingPoint::open)
                                .count();
        double done = (double)
                diagram.arcs().stream().filter(arc -> !arc.ending().isEmpty()).count();
        double steps = diagram.fronts().isEmpty()
                ? 0
                : Math.max(0, diagram.fronts().getFirst().steps());
        return (done + steps / (steps + 20)) / Math.max(1, done + waiting);
    }
}
