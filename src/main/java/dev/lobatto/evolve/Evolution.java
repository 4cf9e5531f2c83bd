package dev.lobatto.evolve;

import dev.lobatto.codegen.WarmUp;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Balance;
import dev.lobatto.job.Keyword;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.Starts;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Time;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block of members on its way through time, with all that starts, steps, checks and shows it. A run or a stepper drives it. */
final class Evolution {
    /** How often in a run the spectra are looked at, since a front may form and smooth out again before the end. */
    static final int INSPECTIONS = 16;

    private static final int BURSTS_BETWEEN_REFRESHES = 200;

    final Discretization on;
    final Time job;
    final double bytes;
    final Consistency consistency;
    final Integrator integrator;
    final Reporter reporter;
    final AccuracyChecks checks;

    /** A copy of the state, with the variables that the steps leave out. */
    final double[] shown;

    /** The steps between two looks at the world outside. */
    final int burst;

    final boolean modal;
    final boolean large;

    private final boolean linear;
    private final Scheme scheme;
    private final SplitSystem system;
    private final TimeScheme stepper;
    private final StepControl control;
    private final Imbalance imbalance;
    private final Balance balance;
    private final Starts starts;
    private final @Nullable SingleLimits singleLimits;
    private List<List<Warning>> atStart = List.of();
    private int bursts;

    /** Plans all of it; an {@code endless} run may go past the end of its job. */
    Evolution(
            Discretization on,
            Splitting splitting,
            Time job,
            Scheme scheme,
            double resolution,
            double bytes,
            boolean endless) {
        this.on = on;
        this.job = job;
        this.scheme = scheme;
        this.bytes = bytes;
        large = on.layout().count() > AccumulatedError.LARGE * on.lanes();
        // The loops of the steps are compiled while the rest of the run is set up.
        system = WarmUp.foresee(() -> new SplitSystem(on, splitting));
        stepper = WarmUp.foresee(() -> Schemes.create(scheme, system));
        consistency = new Consistency(system, Schemes.usesRates(scheme));
        StepLimit limit = new StepLimit(on, job, endless);
        control = control(limit, endless);
        imbalance = new Imbalance(on, duration());
        integrator = new Integrator(
                on, stepper, control, limit, consistency, imbalance, SpectralViscosity.of(on, splitting));
        balance = new Balance(on);
        starts = new Starts(on);
        reporter = new Reporter(on);
        checks = new AccuracyChecks(on, resolution, true);
        if (scheme == Scheme.PROJECTION && LinearMethods.choose(on.structure()).canLagMultipliers(on.structure())) {
            // The last modes of the pressure hold the error of the splitting, which a finer grid would not reduce.
            checks.spectra().ignore(variable -> splitting.isMultiplier(variable.index()));
        }

        singleLimits = on.precision() == Precision.SINGLE ? new SingleLimits(system, checks.spectra(), job) : null;
        shown = on.layout().newVector();

        linear = !splitting.needsNewton();
        modal = splitting.isModal();
        burst = modal ? Math.max(1, 200_000 / on.layout().count()) : 1;
    }

    double duration() {
        return job.end() - job.start();
    }

    private LocalError localError() {
        return new LocalError(system, scheme, stepper, consistency);
    }

    private StepControl control(StepLimit limit, boolean endless) {
        return switch (job.control()) {
            case STEP ->
                new FixedSteps(
                        stepper,
                        job.controlValue(),
                        new AccumulatedError(system, scheme, stepper.order(), localError(), limit, job, endless));
            case CFL -> new CourantSteps(system, stepper, consistency, localError(), job);
            case TOLERANCE -> {
                TimeScheme halves = Schemes.create(Schemes.isMultistep(scheme) ? Scheme.ARS443 : scheme, system);
                yield new AdaptiveSteps(system, stepper, halves, consistency, job.controlValue(), duration());
            }
        };
    }

    /** Loads the starts, makes them obey the constraints, and chooses the first steps. */
    void start(Request request) {
        request.applyTo(on);
        integrator.reset(job.start());
        on.arguments().time = integrator.time();
        starts.load(request, integrator.state());
        starts.inspect(request, integrator.state());
        balance.clearDefects(integrator.state());
        reporter.presentation().refineStart(request.inputs(), integrator.state());
        checks.begin(request);
        system.freeze();
        atStart = integrator.admit(duration());
        checks.spectra().noteScale(integrator.state());
        if (singleLimits != null) {
            singleLimits.begin(integrator.state(), integrator.time());
        }
        integrator.begin();
        bursts = 0;
    }

    /** Takes in parameters or known fields that have changed; {@code matrices} says whether the implicit terms hold any. */
    void freeze(boolean matrices) {
        if (matrices) {
            system.freeze();
        } else {
            system.freezeExplicit();
        }
        consistency.freeze(matrices);
        integrator.freeze(matrices);
        control.freeze(matrices || !modal);
    }

    /** Makes a state that was changed from outside obey the constraints. */
    void admit(double[] state) {
        balance.clearDefects(state);
        consistency.impose(state, integrator.time(), duration());
    }

    /** Counts a burst that is about to be taken, and returns whether a {@link #refresh} must come first. */
    boolean isDueForRefresh() {
        return !modal && bursts++ % BURSTS_BETWEEN_REFRESHES == 0;
    }

    /**
     * Iterative solvers keep Jacobians and factors from earlier steps, which no snapshot holds. They forget them at fixed
     * intervals, and a run can be resumed to the bit from those points.
     */
    void refresh() {
        bursts = 1;
        system.refresh();
        stepper.refresh();
        control.refresh();
    }

    /** Fails the lanes whose implicit solves cannot be trusted, after a first step. */
    void checkSolves() {
        for (int lane = 0; lane < on.lanes() && linear; lane++) {
            integrator.checkSolves(lane).ifPresent(defect -> {
                if (defect.kind() == Factors.Defect.Kind.DEPENDENT_CONDITIONS) {
                    throw new InvalidInputException("conditions", defect.explain());
                }
            });
        }
    }

    /** Completes a copy of the state, so that what is saved does not change the run. */
    void complete(boolean idleToo) {
        System.arraycopy(integrator.state(), 0, shown, 0, shown.length);
        if (idleToo) {
            consistency.complete(shown, integrator.time());
        } else {
            consistency.completeForSteps(shown, integrator.time());
        }
    }

    /** Judges the balance of the constraints in the copy. */
    void watchBalance() {
        for (int lane = 0; lane < on.lanes(); lane++) {
            imbalance.watch(lane, shown);
        }
    }

    /** Returns the warnings about the last start of a lane, in a list that may be added to. */
    List<Warning> startWarnings(int lane) {
        List<Warning> warnings = new ArrayList<>();
        addNew(atStart.get(lane), warnings);
        starts.addWarnings(lane, warnings);
        return warnings;
    }

    /** Returns all that the control has to say about the length of the steps of a lane. */
    List<Warning> lengthWarnings(int lane) {
        return control instanceof FixedSteps fixed ? fixed.error().warnings(lane) : control.warnings(lane);
    }

    /** Adds the warnings of a lane at the copy to those that are known already, but for any that {@link #judge} adds. */
    List<Warning> withWarnings(int lane, List<Warning> known) {
        addNew(imbalance.warnings(lane, shown, checks.spectra().worstTail(lane) == 0), known);
        addNew(control.warnings(lane), known);
        if (integrator.failure(lane) == null) {
            addNew(consistency.unsoundIdle(lane, shown), known);
        }
        if (singleLimits != null) {
            addNew(singleLimits.warnings(lane, shown, integrator.steps(lane)), known);
        }
        addNew(checks.warnings(lane, integrator.failure(lane) != null), known);
        return known;
    }

    private static void addNew(List<Warning> more, List<Warning> known) {
        for (int index = 0; index < more.size(); index++) {
            if (!known.contains(more.get(index))) {
                known.add(more.get(index));
            }
        }
    }

    /** Returns the result of a lane with the error that a given step has built up, if it has not failed. */
    Outcome judge(int lane, Outcome outcome) {
        return integrator.failure(lane) == null && control instanceof FixedSteps fixed
                ? fixed.error().judge(lane, outcome)
                : outcome;
    }

    /** Returns about how many bytes the state takes with its past, when it is set aside. */
    double bytesOfState() {
        return (double) Double.BYTES
                * on.layout().count()
                * (stepper instanceof Multistep ? 2 * stepper.order() + 1 : 2);
    }

    String describe() {
        return on.describe() + "\nscheme: " + Keyword.of(scheme) + " (order " + stepper.order() + "), "
                + control.describe() + "\n" + system.describe() + "\nmemory: about " + Memory.describe(bytes);
    }
}
