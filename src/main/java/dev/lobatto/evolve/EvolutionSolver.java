package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Runs a block of members from their starts to the end: saves them, watches their resolution and reports progress. */
final class EvolutionSolver implements BlockSolver {
    private static final int INSPECTIONS = Evolution.INSPECTIONS;

    /**
     * An unknown that feeds no other costs an evaluation of the equations to compute. A large run with fewer steps than this
     * between its inspections looks at those only half way and at the end.
     */
    private static final int STEPS_FOR_IDLE_UNKNOWNS = 25;

    private static final long NANOS_BETWEEN_REPORTS = 20_000_000;

    private final Evolution evolution;
    private final Discretization on;
    private final Time job;
    private final Integrator integrator;
    private final Reporter reporter;
    private final AccuracyChecks checks;
    private long stretch;
    private int inspected;
    private @Nullable Snapshot atRefresh;

    EvolutionSolver(Evolution evolution) {
        this.evolution = evolution;
        on = evolution.on;
        job = evolution.job;
        integrator = evolution.integrator;
        reporter = evolution.reporter;
        checks = evolution.checks;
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
            if (evolution.isDueForRefresh()) {
                atRefresh = watcher.keepsSnapshots() ? snapshot() : null;
                evolution.refresh();
            }
            boolean arrived = advance(request, solvesChecked ? evolution.burst : 1);
            if (!solvesChecked) {
                evolution.checkSolves();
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
                ? job.start() + evolution.duration() * (inspected + 1) / INSPECTIONS
                : Double.POSITIVE_INFINITY;
        boolean arrived = integrator.advance(steps, pause);
        if (integrator.earliest() >= pause && !isOver(request)) {
            evolution.complete(!evolution.large
                    || integrator.steps(0) >= STEPS_FOR_IDLE_UNKNOWNS * (inspected + 1L)
                    || inspected == INSPECTIONS / 2);
            inspect(request, inspected % 4 == 0);
            inspected = Math.max(inspected + 1, (int) (fractionDone() * INSPECTIONS));
        }
        return arrived;
    }

    private double fractionDone() {
        return Math.min(1, (integrator.earliest() - job.start()) / evolution.duration());
    }

    private void report(Request.Watcher watcher) {
        if (watcher.wantsSnapshot()) {
            watcher.snapshot(evolution.modal || atRefresh == null ? snapshot() : atRefresh);
        }
        watcher.progress(fractionDone());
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
        evolution.start(request);
        stretch = 1;
        inspected = 0;
    }

    private boolean isOver(Request request) {
        return integrator.earliest() == Double.POSITIVE_INFINITY
                || (request.trial() && (checks.unresolved(0) & checks.automaticAxes()) != 0);
    }

    private void inspect(Request request, boolean forcingToo) {
        checks.spectra().inspect(evolution.shown, integrator.time(), integrator::awaitsOnset);
        evolution.watchBalance();
        if (forcingToo) {
            on.arguments().time = integrator.time();
            checks.aliases().inspect(request.inputs(), false);
        }
    }

    private void show() {
        evolution.complete(true);
        on.arguments().time = integrator.time();
        reporter.load(evolution.shown);
    }

    private Outcome read(Request request, int lane) {
        List<Warning> warnings = evolution.withWarnings(lane, evolution.startWarnings(lane));
        return reporter.read(
                request, lane, OptionalDouble.of(integrator.time()[lane]), integrator.steps(lane), warnings);
    }

    private void save(Request request, long index) {
        boolean wanted = request.watcher().wantsSaved();
        if (wanted) {
            show();
        } else if (request.arrays().savesOften()) {
            evolution.complete(true);
            on.arguments().time = integrator.time();
            reporter.show(evolution.shown);
        }
        if (request.arrays().savesOften()) {
            reporter.store(request, index, integrator.failed());
        }
        for (int member = 0; wanted && member < request.members(); member++) {
            if (integrator.failure(member) == null) {
                request.watcher().saved(member, read(request, member));
            }
        }
    }

    private List<Attempt> finish(Request request) {
        show();
        reporter.store(request, request.arrays().lastTime(), integrator.failed());
        inspect(request, true);
        List<Attempt> attempts = new ArrayList<>();
        for (int member = 0; member < request.members(); member++) {
            String failure = integrator.failure(member);
            Outcome outcome = evolution.judge(member, read(request, member));
            if (failure == null && request.watcher().wantsSaved()) {
                request.watcher().saved(member, outcome);
            }
            attempts.add(new Attempt(outcome, failure, checks.unresolved(member)));
        }
        return attempts;
    }

    @Override
    public String describe() {
        return evolution.describe();
    }

    @Override
    public void close() {
        on.close();
    }
}
