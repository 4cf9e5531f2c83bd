package dev.lobatto.evolve;

import dev.lobatto.codegen.WarmUp;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Keyword;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.job.Starts;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Time;
import dev.lobatto.simd.Precision;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a block of members from their starts to the end: saves them, watches their resolution and reports progress. */
final class EvolutionSolver implements BlockSolver {
    /** How often in a run the spectra are looked at, since a front may form and smooth out again before the end. */
    private static final int INSPECTIONS = 16;

    /**
     * An unknown that feeds no other costs an evaluation of the equations to compute. A large run with fewer steps than this
     * between its inspections looks at those only half way and at the end.
     */
    private static final int STEPS_FOR_IDLE_UNKNOWNS = 25;

    private static final int BURSTS_BETWEEN_REFRESHES = 200;
    private static final long NANOS_BETWEEN_REPORTS = 20_000_000;

    private final Discretization on;
    private final Time job;
    private final Scheme scheme;
    private final double bytes;
    private final SplitSystem system;
    private final TimeScheme stepper;
    private final Consistency consistency;
    private final StepControl control;
    private final Imbalance imbalance;
    private final Integrator integrator;
    private final Starts starts;
    private final Reporter reporter;
    private final AccuracyChecks checks;
    private final double[] shown;
    private final int burst;

    private final boolean modal;
    private final boolean large;
    private List<List<Warning>> atStart = List.of();
    private long stretch;
    private int inspected;
    private int bursts;
    private @Nullable Snapshot atRefresh;

    EvolutionSolver(Discretization on, Splitting splitting, Time job, Scheme scheme, double resolution, double bytes) {
        this.on = on;
        this.job = job;
        this.scheme = scheme;
        this.bytes = bytes;
        large = on.layout().count() > AccumulatedError.LARGE * on.lanes();
        system = forSteps(() -> new SplitSystem(on, splitting));
        stepper = forSteps(() -> Schemes.create(scheme, system));
        consistency = new Consistency(system, Schemes.usesRates(scheme));
        StepLimit limit = new StepLimit(on, job);
        control = control(limit);
        imbalance = new Imbalance(on, duration());
        integrator = new Integrator(
                on, stepper, control, limit, consistency, imbalance, SpectralViscosity.of(on, splitting));
        starts = new Starts(on);
        reporter = new Reporter(on);
        checks = new AccuracyChecks(on, resolution, true);
        if (scheme == Scheme.PROJECTION && LinearMethods.choose(on.structure()).canLagMultipliers(on.structure())) {
            // The last modes of the pressure hold the error of the splitting, which a finer grid would not reduce.
            checks.spectra().ignore(variable -> splitting.isMultiplier(variable.index()));
        }

        shown = on.layout().newVector();

        modal = splitting.isModal();
        burst = modal ? Math.max(1, 200_000 / on.layout().count()) : 1;
    }

    /** A large run takes long to reach its first step, and by then the loops of its steps can have been compiled. */
    private <T> T forSteps(Supplier<T> building) {
        return large ? WarmUp.foresee(building) : building.get();
    }

    private double duration() {
        return job.end() - job.start();
    }

    private LocalError localError() {
        return new LocalError(system, scheme, stepper, consistency);
    }

    private StepControl control(StepLimit limit) {
        return switch (job.control()) {
            case STEP ->
                new FixedSteps(
                        stepper,
                        job.controlValue(),
                        new AccumulatedError(system, scheme, stepper.order(), localError(), limit, job));
            case CFL -> new CourantSteps(system, stepper, consistency, localError(), job);
            case TOLERANCE -> {
                TimeScheme halves = Schemes.create(Schemes.isMultistep(scheme) ? Scheme.ARS443 : scheme, system);
                yield new AdaptiveSteps(system, stepper, halves, consistency, job.controlValue(), duration());
            }
        };
    }

    @Override
    public int lanes() {
        return on.lanes();
    }

    @Override
    public List<Attempt> run(Request request) {
        start(request);
        Request.Watcher watcher = request.watcher();
        SaveTimes saves = new SaveTimes(job);
        long stretches = saves.stretches();
        if (stretches > 0) {
            save(request, 0);
        }
        integrator.aim(saves.time(stretch));
        watcher.resumed().ifPresent(this::transfer);
        long reported = System.nanoTime();
        boolean solvesChecked = false;
        while (stretch <= stretches && !isOver(request)) {
            if (!modal && bursts++ % BURSTS_BETWEEN_REFRESHES == 0) {
                refresh(watcher);
            }
            boolean arrived = advance(request, solvesChecked ? burst : 1);
            if (!solvesChecked) {
                checkSolves();
                solvesChecked = true;
            }
            if (arrived && stretch < stretches) {
                save(request, stretch);
            }
            if (arrived && ++stretch <= stretches) {
                integrator.aim(saves.time(stretch));
            }
            if (System.nanoTime() - reported > NANOS_BETWEEN_REPORTS && stretch <= stretches && !isOver(request)) {
                report(watcher);
                reported = System.nanoTime();
            }
        }
        return finish(request);
    }

    /** Takes a burst of steps, looks at the spectra if that is due, and returns whether a saved time is reached. */
    private boolean advance(Request request, int steps) {
        double pause = inspected + 1 < INSPECTIONS
                ? job.start() + duration() * (inspected + 1) / INSPECTIONS
                : Double.POSITIVE_INFINITY;
        boolean arrived = integrator.advance(steps, pause);
        if (integrator.earliest() >= pause && !isOver(request)) {
            complete(!large
                    || integrator.steps(0) >= STEPS_FOR_IDLE_UNKNOWNS * (inspected + 1L)
                    || inspected == INSPECTIONS / 2);
            inspect(request, inspected % 4 == 0);
            inspected = Math.max(inspected + 1, (int) (fractionDone() * INSPECTIONS));
        }
        return arrived;
    }

    private double fractionDone() {
        return Math.min(1, (integrator.earliest() - job.start()) / duration());
    }

    private void report(Request.Watcher watcher) {
        if (watcher.wantsSnapshot()) {
            watcher.snapshot(modal || atRefresh == null ? snapshot() : atRefresh);
        }
        watcher.progress(fractionDone());
    }

    /**
     * Iterative solvers keep Jacobians and factors from earlier steps, which no snapshot holds. They forget them at fixed
     * intervals, and a run can be resumed to the bit from those points.
     */
    private void refresh(Request.Watcher watcher) {
        bursts = 1;
        atRefresh = watcher.keepsSnapshots() ? snapshot() : null;
        system.refresh();
        stepper.refresh();
        control.refresh();
    }

    private Snapshot snapshot() {
        Snapshot snapshot = Snapshot.toTake();
        transfer(snapshot);
        return snapshot;
    }

    private void transfer(Snapshot snapshot) {
        stretch = (long) snapshot.number("stretch", (double) stretch);
        inspected = (int) snapshot.number("inspected", inspected);
        integrator.transfer(snapshot);
        checks.transfer(snapshot);
    }

    private void start(Request request) {
        request.watcher().progress(0);
        request.applyTo(on);
        integrator.reset(job.start());
        on.arguments().time = integrator.time();
        starts.load(request, integrator.state());
        starts.inspect(request, integrator.state());
        clearDefects(integrator.state());
        reporter.presentation().refineStart(request.inputs(), integrator.state());
        checks.begin(request);
        system.freeze();
        atStart = integrator.admit(duration());
        checks.spectra().noteScale(integrator.state());
        integrator.begin();
        stretch = 1;
        inspected = 0;
        bursts = 0;
    }

    /** The place of a free constant holds a defect, so the constant of a start is taken out. */
    private void clearDefects(double[] state) {
        for (Gauge gauge : on.structure().gauges()) {
            IntStream.range(0, on.lanes())
                    .forEach(lane -> on.layout()
                            .shift(gauge, lane, state, -state[on.layout().offset(gauge.variable()) + lane]));
        }
    }

    private boolean isOver(Request request) {
        return integrator.earliest() == Double.POSITIVE_INFINITY
                || (request.trial() && (checks.unresolved(0) & checks.automaticAxes()) != 0);
    }

    private void checkSolves() {
        for (int lane = 0; lane < on.lanes() && !system.splitting().needsNewton(); lane++) {
            integrator.checkSolves(lane).ifPresent(defect -> {
                if (defect.kind() == Factors.Defect.Kind.DEPENDENT_CONDITIONS) {
                    throw new InvalidInputException("conditions", defect.explain());
                }
            });
        }
    }

    private void inspect(Request request, boolean forcingToo) {
        checks.spectra().inspect(shown, integrator.time(), integrator::awaitsOnset);
        for (int lane = 0; lane < on.lanes(); lane++) {
            imbalance.watch(lane, shown);
        }
        if (forcingToo) {
            on.arguments().time = integrator.time();
            checks.aliases().inspect(request.inputs(), false);
        }
    }

    /** Completes a copy of the state, so that what is saved does not change the run. */
    private void complete(boolean idleToo) {
        System.arraycopy(integrator.state(), 0, shown, 0, shown.length);
        if (idleToo) {
            consistency.complete(shown, integrator.time());
        } else {
            consistency.completeForSteps(shown, integrator.time());
        }
    }

    private void show() {
        complete(true);
        on.arguments().time = integrator.time();
        reporter.load(shown);
    }

    private Outcome read(Request request, int lane) {
        List<Warning> warnings = new ArrayList<>(atStart.get(lane));
        warnings.addAll(imbalance.warnings(lane, shown, checks.spectra().worstTail(lane) == 0));
        warnings.addAll(control.warnings(lane));
        if (on.precision() == Precision.SINGLE) {
            warnings.addAll(new SingleLimits(on, system.splitting(), checks.spectra(), duration())
                    .warnings(lane, shown, integrator.steps(lane)));
        }
        warnings.addAll(checks.warnings(lane, integrator.failure(lane) != null));
        starts.addWarnings(lane, warnings);
        return reporter.read(
                request, lane, OptionalDouble.of(integrator.time()[lane]), integrator.steps(lane), warnings);
    }

    private int failedLanes() {
        int failed = 0;
        for (int lane = 0; lane < on.lanes(); lane++) {
            failed |= integrator.failure(lane) == null ? 0 : 1 << lane;
        }
        return failed;
    }

    private void save(Request request, long index) {
        boolean wanted = request.watcher().wantsSaved();
        if (wanted) {
            show();
        } else if (request.arrays().savesOften()) {
            complete(true);
            on.arguments().time = integrator.time();
            reporter.show(shown);
        }
        if (request.arrays().savesOften()) {
            reporter.store(request, index, failedLanes());
        }
        for (int member = 0; wanted && member < request.members(); member++) {
            if (integrator.failure(member) == null) {
                request.watcher().saved(member, read(request, member));
            }
        }
    }

    private List<Attempt> finish(Request request) {
        show();
        reporter.store(request, request.arrays().lastTime(), failedLanes());
        inspect(request, true);
        List<Attempt> attempts = new ArrayList<>();
        for (int member = 0; member < request.members(); member++) {
            String failure = integrator.failure(member);
            Outcome outcome = failure == null && control instanceof FixedSteps fixed
                    ? fixed.error().judge(member, read(request, member))
                    : read(request, member);
            if (failure == null && request.watcher().wantsSaved()) {
                request.watcher().saved(member, outcome);
            }
            attempts.add(new Attempt(outcome, failure, checks.unresolved(member)));
        }
        return attempts;
    }

    @Override
    public String describe() {
        return on.describe() + "\nscheme: " + Keyword.of(scheme) + " (order " + stepper.order() + "), "
                + control.describe() + "\n" + system.describe() + "\nmemory: about " + Memory.describe(bytes);
    }

    @Override
    public void close() {
        on.close();
    }
}
