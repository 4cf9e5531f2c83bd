package dev.lobatto.branch;

import dev.lobatto.branch.trace.Curve;
import dev.lobatto.branch.trace.CurvePoint;
import dev.lobatto.branch.trace.Tracer;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.Balance;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.DroppedWaves;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.job.Snapshot;
import dev.lobatto.job.Starts;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Traces the diagram of one member, and checks that it is resolved. */
final class BranchSolver implements BlockSolver {
    /** An eigenvalue is about as accurate as its mode, and modes are computed less accurately than states. */
    private static final double MODE_RESOLUTION = 1e-8;

    /** Special points are located between close solutions, so a user cannot ask for rougher ones than this. */
    private static final double LOOSEST_CORRECTION = 1e-10;

    /** The tail of a critical mode from which it deserves a warning of its own. */
    private static final double ROUGH_MODE = 1e-4;

    /** Short waves are sought at about so many points of a branch, and at its extremes and marks. */
    private static final int WAVE_SEARCHES = 6;

    /**
     * What is the same at every resolution.
     *
     * @param continued the index of the parameter
     * @param swept the parameters that each member sets
     * @param normOfFields the sum of their squared norms
     */
    record Task(
            Continuation job, int continued, Set<String> swept, Expr normOfFields, double resolution, double bytes) {}

    private final Discretization on;
    private final Task task;
    private final Model model;
    private final Solver choices;
    private final DiscreteEquations equations;
    private final Starts starts;
    private final Reporter reporter;
    private final GridProgram norm;
    private final AccuracyChecks checks;
    private final ResolutionMonitor modes;
    private final @Nullable ShortWaves waves;

    BranchSolver(Discretization on, Task task) {
        this.on = on;
        this.task = task;
        this.model = on.structure().model();
        this.choices = model.problem().solver();
        this.equations =
                new DiscreteEquations(on, ParameterPath.followers(model.parameters(), task.continued, task.swept));
        this.starts = new Starts(on);
        this.reporter = new Reporter(on);
        this.norm = GridProgram.ofNumbers(on, List.of(task.normOfFields), GridProgram.FROZEN);
        this.checks = new AccuracyChecks(on, task.resolution, false);
        this.modes = new ResolutionMonitor(on, Math.max(task.resolution, MODE_RESOLUTION));
        this.waves = on.domain().dimension() > 0 && equations.hasDynamics() ? new ShortWaves(on) : null;
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public List<Attempt> run(Request request) {
        Request.Watcher watcher = request.watcher();
        double[] guess = prepare(request);
        Pulse pulse = new Pulse(watcher);
        double tolerance = Math.clamp(choices.tolerance().orElse(0), Tolerances.FULL_ACCURACY, LOOSEST_CORRECTION);
        Tracer tracer = new Tracer(equations, task.job, tolerance, isMatrixFree(), pulse);
        try {
            watcher.resumed().ifPresentOrElse(tracer::transfer, () -> tracer.begin(guess));
        } catch (SolveFailedException e) {
            return List.of(Attempt.failed(String.valueOf(e.getMessage())));
        }
        pulse.tracer = tracer;
        checks.spectra().reset();
        modes.reset();
        try {
            do {
                pulse.run();
            } while (!(request.trial() && provesTooCoarse(tracer)) && tracer.advance());
        } catch (CancellationException e) {
            if (watcher.wantsSaved()) {
                watcher.saved(0, outcome(tracer, request));
            }
            throw e;
        }
        Outcome outcome = outcome(tracer, request);
        Map<Integer, Warning> missed = missedWaves(tracer.curves());
        int unresolved =
                missed.keySet().stream().mapToInt(axis -> 1 << axis).sum() | checks.unresolved(0) | modes.unresolved(0);
        return List.of(new Attempt(outcome, null, unresolved).withWarnings(List.copyOf(missed.values())));
    }

    /** Returns a warning for each axis along which waves grow that are too short for the grid. */
    private Map<Integer, Warning> missedWaves(List<Curve> curves) {
        Map<Integer, Warning> missed = new TreeMap<>();
        if (waves == null) {
            return missed;
        }
        for (Curve curve : curves) {
            List<CurvePoint> points = curve.points();
            DoubleSummaryStatistics reach =
                    points.stream().mapToDouble(CurvePoint::parameter).summaryStatistics();
            for (int i = 0; i < points.size(); i++) {
                double value = points.get(i).parameter();
                if (i % Math.ceilDiv(points.size(), WAVE_SEARCHES) == 0
                        || value == reach.getMin()
                        || value == reach.getMax()
                        || points.get(i).kind() == BranchPoint.Kind.AT) {
                    equations.setParameter(value);
                    double[] wavenumbers = waves.growing(
                            equations.columns().unpacked(points.get(i).z()), equations::unitOf);
                    for (int axis = 0; axis < wavenumbers.length; axis++) {
                        if (wavenumbers[axis] > 0) {
                            String name = on.domain().names().get(axis);
                            missed.putIfAbsent(
                                    axis,
                                    new Warning(
                                            Warning.UNDER_RESOLVED,
                                            "at " + task.job.parameter() + " = " + Numbers.brief(value)
                                                    + ", waves of length "
                                                    + Numbers.rough(2 * Math.PI / wavenumbers[axis]) + " along " + name
                                                    + " can grow, but are too short for the grid, so growing modes and special points may be missing; raise domain."
                                                    + name + ".n above "
                                                    + on.domain()
                                                            .axis(axis)
                                                            .piece(0)
                                                            .size()));
                        }
                    }
                }
            }
        }
        return missed;
    }

    private boolean isMatrixFree() {
        return choices.method() == Solver.Method.ITERATIVE;
    }

    /** Reports progress. The tracer changes only at the end of a step, so a snapshot may be taken in the middle of one. */
    private static final class Pulse implements Runnable {
        private final Request.Watcher watcher;
        private @Nullable Tracer tracer;
        private double done;

        Pulse(Request.Watcher watcher) {
            this.watcher = watcher;
        }

        @Override
        public void run() {
            if (tracer != null) {
                if (watcher.wantsSnapshot()) {
                    Snapshot snapshot = Snapshot.toTake();
                    tracer.transfer(snapshot);
                    watcher.snapshot(snapshot);
                }
                done = Math.max(done, 0.5 * (done + 0.9 * tracer.fractionDone()));
            }
            watcher.progress(done);
        }
    }

    /** Returns the guess, followed by the parameter. */
    private double[] prepare(Request request) {
        double[] values = request.parameters().getFirst();
        double[] state = on.layout().newVector();
        request.applyTo(on);
        starts.load(request, state);
        new Balance(on).clearDefects(state);
        double[] guess = Arrays.copyOf(equations.columns().packed(state), equations.size() + 1);
        double value = values[task.continued];
        guess[equations.size()] = value;
        Set<String> outright = new HashSet<>(task.swept);
        outright.addAll(request.inputs().parameters().keySet());
        double farther = value - task.job.from() > task.job.to() - value ? task.job.from() : task.job.to();
        ParameterPath path = new ParameterPath(model.parameters(), task.continued, values, outright);
        model.parameters().require(path.values(task.job.from()));
        model.parameters().require(path.values(task.job.to()));
        equations.prepare(path, guess, value + 0.137 * (farther - value));
        return guess;
    }

    private boolean provesTooCoarse(Tracer tracer) {
        tracer.latest(4).forEach(this::inspect);
        return ((checks.spectra().unresolved(0) | modes.unresolved(0)) & checks.automaticAxes()) != 0;
    }

    private void inspect(CurvePoint point) {
        equations.setParameter(point.parameter());
        checks.spectra().inspectSteady(equations.columns().unpacked(point.z()));
        if (point.mode().length > 0) {
            modes.inspect(equations.columns().unpacked(point.mode()));
        }
    }

    private Outcome outcome(Tracer tracer, Request request) {
        List<Curve> curves = tracer.curves();
        List<CurvePoint> points =
                curves.stream().flatMap(curve -> curve.points().stream()).toList();
        if (!request.trial()) {
            points.forEach(
                    point -> checks.spectra().noteScale(equations.columns().unpacked(point.z())));
        }
        List<Warning> doubts = roughPoints(points);
        points.forEach(this::inspect);
        inspectKnownFunctions(points, request);
        List<Branch> branches =
                curves.stream().map(curve -> curve.toBranch(z -> read(z, 0))).toList();
        Set<Warning> warnings = new LinkedHashSet<>(tracer.warnings());
        warnings.addAll(checks.warnings(0, false));
        warnings.addAll(DroppedWaves.ofModes(on));
        warnings.addAll(doubts);

        equations
                .conserved()
                .forEach(variable -> warnings.add(new Warning(
                        Warning.FREE_CONSTANT,
                        "the equations conserve the mean of " + variable.label()
                                + ", so it was held at that of the guess; add a" + " condition such as \"mean("
                                + variable.label() + ") = 0\" to choose it")));
        Outcome start = (Outcome) read(tracer.start(), tracer.points()).solution();
        branches.forEach(branch -> branch.points()
                .forEach(point -> warnings.addAll(point.solution().warnings())));
        start.warnings().forEach(warnings::remove);
        return start.withWarnings(List.copyOf(warnings)).withBranches(branches);
    }

    /** Weighs the known functions at the two ends of the diagram, at its last point and at its special points. */
    private void inspectKnownFunctions(List<CurvePoint> points, Request request) {
        checks.aliases().reset();
        Comparator<CurvePoint> order = Comparator.comparingDouble(CurvePoint::parameter);
        List<CurvePoint> chosen = new ArrayList<>();
        if (!points.isEmpty()) {
            chosen.addAll(List.of(Collections.min(points, order), Collections.max(points, order), points.getLast()));
        }
        points.stream()
                .filter(point -> point.mode().length > 0)
                .limit(WAVE_SEARCHES)
                .forEach(chosen::add);
        for (CurvePoint point : chosen) {
            equations.setParameter(point.parameter());
            checks.aliases().inspect(request.inputs(), equations.disturbed(point.z(), point.mode()));
        }
    }

    /** A grid that is too coarse pins a front or a peak to its points, and so makes folds that the problem does not have. */
    private List<Warning> roughPoints(List<CurvePoint> points) {
        List<CurvePoint> rough = points.stream()
                .filter(point -> point.mode().length > 0 && roughness(point) > ROUGH_MODE)
                .toList();
        if (rough.isEmpty()) {
            return List.of();
        }
        CurvePoint first = rough.getFirst();
        roughness(first);
        String which = "the special point at " + task.job.parameter() + " = " + Numbers.brief(first.parameter())
                + (rough.size() > 1 ? ", and " + (rough.size() - 1) + " more," : "");
        return modes.warnings(0).stream()
                .map(found -> new Warning(
                        found.code(), which + " may belong to the grid alone: in a critical mode, " + found.message()))
                .toList();
    }

    private double roughness(CurvePoint point) {
        modes.reset();
        modes.inspect(equations.columns().unpacked(point.mode()));
        return modes.worstTail(0);
    }

    private Curve.State read(double[] z, long steps) {
        double[] state = equations.columns().unpacked(z);
        equations.setParameter(z[equations.size()]);
        reporter.load(state);
        norm.freeze();
        double[] numbers = model.variables().stream()
                .filter(variable ->
                        variable.domain() == 0 && variable.kind() != Variable.Kind.SLACK && !isRate(variable.name()))
                .mapToDouble(variable -> state[on.layout().offset(variable.index())])
                .toArray();
        double size = Math.sqrt(norm.number(0, 0) + Vectors.dot(numbers.length, numbers, numbers));
        return new Curve.State(reporter.read(0, OptionalDouble.empty(), steps, List.of()), numbers, size);
    }

    private boolean isRate(String name) {
        return !model.problem().unknowns().contains(name)
                && !model.problem().scalars().contains(name);
    }

    @Override
    public String describe() {
        return on.describe() + "\n" + Tracer.describe(equations.size(), isMatrixFree()) + "\n" + equations.describe()
                + "\nmemory: about " + Memory.describe(task.bytes) + ", and one solution for each step";
    }

    @Override
    public void close() {
        on.close();
    }
}
