package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.DroppedWaves;
import dev.lobatto.job.GridFields;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One solver of a stepper, which serves blocks of members in turn. The block that it has stays in its buffers until another
 * is wanted, and a block gets the same bits whether or not it has been on its shelf.
 */
final class BlockStepper implements AutoCloseable {
    /** Noting a state costs about a step, and happens after so many, or sooner if they are a large part of the run. */
    private static final int STEPS_BETWEEN_NOTES = 64;

    /** A run does not judge the spectra while a rough start smooths out. If its end is far off, that takes so many steps. */
    private static final int STEPS_OF_A_TRANSIENT = 1024;

    /** A block hands the solver on after so many bursts, so that members are never far apart. */
    private static final int BURSTS_IN_A_TURN = 16;

    /** The times at which known functions that change are looked at, as a run does. */
    private static final int ALIAS_INSPECTIONS = 4;

    private final Evolution evolution;
    private final Discretization on;
    private final Integrator integrator;
    private final MemberSettings settings;
    private final GridFields fields;
    private final boolean driven;
    private final boolean callsOut;

    /** Inputs that give every start, so that the checks pass over the starts that the problem states. */
    private final Inputs pastTheStart;

    private double[] spare = {};
    private @Nullable MemberBlock resident;

    /** Whether the shelf of the resident is out of date. */
    private boolean changed;

    /** Whether the reporter has the fields of the resident, and whether the checks have its findings too. */
    private boolean shown;

    private boolean reviewed;

    /** The block whose settings the operators have taken in, and the versions of those. */
    private @Nullable MemberBlock tuned;

    private long version;
    private long matrixVersion;

    BlockStepper(Evolution evolution, MemberSettings settings, Inputs pastTheStart) {
        this.evolution = evolution;
        this.settings = settings;
        this.pastTheStart = pastTheStart;
        on = evolution.on;
        integrator = evolution.integrator;
        fields = new GridFields(on);
        callsOut = !on.structure().model().problem().functions().isEmpty();
        driven = on.structure().blocks().stream().anyMatch(block -> block.expr().has(Expr.TIME));
    }

    Discretization on() {
        return on;
    }

    /** Loads the starts of a block. */
    void start(MemberBlock block, Request request) {
        prepare(request);
        resident = block;
        noteSettings(block);
        touch(block);
        for (int lane = 0; lane < on.lanes(); lane++) {
            block.keep(lane, evolution.startWarnings(lane));
            block.roughest.note(lane, integrator.state(), integrator.time()[lane], false);
        }
        evolution.complete(true);
        keepAliases(block);
        block.versionAtAliases = version;
        scheduleNote(block);
        publish(block);
    }

    /** Sets the solver up as for a run, and leaves it without a block. */
    void prepare(Request request) {
        shelve();
        evolution.start(request);
        tuned = null;
    }

    /** Puts the block that the solver has on its shelf. */
    void shelve() {
        if (resident != null && changed) {
            integrator.transfer(resident.shelf.open(false));
        }
        resident = null;
    }

    @SuppressWarnings("ReferenceEquality")
    private void take(MemberBlock block) {
        boolean other = tuned != block;
        boolean matrices =
                tuned == null || matrixVersion != settings.matrixVersion() || (other && settings.differInMatrices());
        if (matrices || resident != block) {
            shelve();
        }
        if (matrices || version != settings.version() || (other && settings.differ())) {
            tuned = null;
            settings.apply(on, block);
            evolution.freeze(matrices);
            shown = false;
            reviewed = false;
        }
        noteSettings(block);
        if (resident == null) {
            integrator.transfer(block.shelf.open(true));
            resident = block;
            changed = false;
            shown = false;
            reviewed = false;
        }
    }

    /** Has a part of a known field put to the store, which refuses values that do not fit. */
    void tryField(int part, Values values, int members) {
        version = -1;
        for (int first = 0; first < members; first += on.lanes()) {
            KnownStore.of(on).setMembers(part, values, first, Math.min(on.lanes(), members - first));
        }
    }

    private void noteSettings(MemberBlock block) {
        tuned = block;
        version = settings.version();
        matrixVersion = settings.matrixVersion();
    }

    private void touch(MemberBlock block) {
        changed = true;
        shown = false;
        reviewed = false;
        block.summary = null;
    }

    /** Tells the block what can be asked of it without a solver. */
    private void publish(MemberBlock block) {
        for (int lane = 0; lane < on.lanes(); lane++) {
            block.failures[lane] = integrator.failure(lane);
        }
        block.arrived = !integrator.isUnderWay();
        block.latest = integrator.latest();
    }

    /** Returns about how many steps a unit of time takes. */
    double pace() {
        return integrator.pace();
    }

    /** Gives a block one turn on its way to a time, which lies {@code span} after the last. Allocates nothing. */
    void advance(MemberBlock block, long advance, double time, double span, Thread caller) {
        take(block);
        touch(block);
        try {
            if (block.advance != advance) {
                resume(block);
                integrator.aim(time, span);
                block.advance = advance;
            }
            long end = block.attempts + (long) BURSTS_IN_A_TURN * evolution.burst;
            while (block.attempts < end && integrator.isUnderWay() && !caller.isInterrupted()) {
                burst(block);
            }
        } finally {
            publish(block);
        }
    }

    private void burst(MemberBlock block) {
        if (evolution.isDueForRefresh()) {
            evolution.refresh();
        }
        boolean checked = block.checkedMatrices == matrixVersion;
        long before = integrator.attempts();
        integrator.advance(
                checked ? (int) Math.min(evolution.burst, block.nextNote - block.attempts) : 1, block.nextNoteTime);
        block.attempts += integrator.attempts() - before;
        if (!checked && integrator.attempts() > before) {
            evolution.checkSolves();
            block.checkedMatrices = matrixVersion;
        }
        if (block.attempts >= block.nextNote || integrator.earliest() >= block.nextNoteTime) {
            evolution.complete(true);
            evolution.watchBalance();
            note(
                    block,
                    block.attempts >= STEPS_OF_A_TRANSIENT
                            || integrator.earliest()
                                    >= evolution.job.start() + evolution.duration() / Evolution.INSPECTIONS);
            scheduleNote(block);
        }
    }

    private void note(MemberBlock block, boolean eligible) {
        for (int lane = 0; lane < on.lanes(); lane++) {
            if (integrator.failure(lane) == null) {
                block.roughest.note(
                        lane, evolution.shown, integrator.time()[lane], eligible && !integrator.awaitsOnset(lane));
            }
        }
    }

    private void scheduleNote(MemberBlock block) {
        double now = integrator.earliest();
        block.nextNote = block.attempts + STEPS_BETWEEN_NOTES;
        block.nextNoteTime =
                Math.nextUp(now + Math.max(evolution.duration(), now - evolution.job.start()) / Evolution.INSPECTIONS);
    }

    /** Takes up the changes since the last step. This waits until now, since they may come one component at a time. */
    private void resume(MemberBlock block) {
        if (!block.disturbed) {
            return;
        }
        judge(block, integrator.state());
        evolution.admit(integrator.state());
        if (block.revived) {
            integrator.begin();
        } else {
            integrator.resume();
        }
        block.disturbed = false;
        block.written = false;
        block.revived = false;
    }

    private void judge(MemberBlock block, double[] state) {
        int lanes = evolution.consistency.judge(state, integrator.time(), evolution.duration());
        int fresh = block.written ? lanes & ~block.contradicted & ~integrator.failed() : 0;
        block.contradicted |= fresh;
        for (int lane = 0; fresh != 0 && lane < on.lanes(); lane++) {
            if (Domain.holds(fresh, lane)) {
                block.keep(lane, evolution.consistency.warnings(lane, "a written field", state, evolution.duration()));
            }
        }
    }

    /** Completes a copy of the state, so that reading changes nothing. */
    private void show(MemberBlock block) {
        if (!shown) {
            System.arraycopy(integrator.state(), 0, evolution.shown, 0, evolution.shown.length);
            if (block.disturbed) {
                evolution.admit(evolution.shown);
            }
            evolution.consistency.complete(evolution.shown, integrator.time());
        }
        on.arguments().time = integrator.time();
        if (!shown) {
            evolution.reporter.show(evolution.shown);
        }
        // The caller's own functions may answer otherwise the next time.
        shown = !callsOut;
    }

    /** Stores a field of the members of a block, as a solution would show it. */
    void read(MemberBlock block, Variable variable, Values target) {
        take(block);
        show(block);
        long points = fields.points(variable);
        evolution.reporter.store(variable, target, block.first * points, points, block.count, integrator.failed());
    }

    /** Stores a variable as it is in the state, with its lift. */
    void readPlain(MemberBlock block, Variable variable, Values target) {
        take(block);
        on.arguments().time = integrator.time();
        long points = fields.points(variable);
        fields.read(variable, integrator.state(), target, block.first * points, points, block.count, 0);
    }

    /** Replaces a variable in the state, and returns the set of lanes that are left as they were, for want of finite values. */
    int writePlain(MemberBlock block, Variable variable, Values source) {
        take(block);
        touch(block);
        if (!block.disturbed) {
            evolution.consistency.tolerate(integrator.state(), integrator.time());
        }
        block.disturbed = true;
        on.arguments().time = integrator.time();
        return fields.write(variable, source, block.first, block.count, integrator.state());
    }

    /** Replaces a field. A member fails if its values are not finite, and goes on once those of all its fields are. */
    void write(MemberBlock block, Variable variable, Values source, double now) {
        int unsound = writePlain(block, variable, source);
        block.written = true;
        block.unsound[variable.index()] = unsound;
        for (int lane = 0; unsound != 0 && lane < on.lanes(); lane++) {
            if (Domain.holds(unsound & ~integrator.failed(), lane)) {
                integrator.fail(
                        lane,
                        "the values of " + variable.label() + " that were written at t = " + Numbers.brief(now)
                                + " are not finite");
            }
        }
        int revived = integrator.failed();
        for (int lanes : block.unsound) {
            revived &= ~lanes;
        }
        if (revived != 0) {
            revive(block, revived, now);
            // A lift that moves was taken at the time of the failure.
            writePlain(block, variable, source);
        }
        watchLosses(block, variable, source);
        publish(block);
    }

    /** Looks for waves that the grid shows and the series drop, closely at ever fewer of the writes that are suspect. */
    private void watchLosses(MemberBlock block, Variable variable, Values source) {
        int lossy = variable.domain() == 0
                ? 0
                : fields.lossyLanes(variable, source, block.first, block.count, integrator.state())
                        & ~integrator.failed();
        for (int lane = 0; lossy != 0 && lane < block.count; lane++) {
            if (Domain.holds(lossy, lane) && Long.bitCount(++block.lossyWrites[lane]) == 1) {
                DroppedWaves dropped = evolution.checks.dropped();
                dropped.inspect(
                        pastTheStart.start(variable.label(), fields.copy(variable, source, block.first + lane)));
                block.keep(lane, dropped.warnings(lane));
            }
        }
    }

    /** The control of the steps starts afresh in every lane, so the others keep what it has found. */
    private void revive(MemberBlock block, int revived, double now) {
        for (int lane = 0; lane < on.lanes(); lane++) {
            if (!block.revived && integrator.failure(lane) == null) {
                block.keep(lane, evolution.lengthWarnings(lane));
            }
            if (Domain.holds(revived, lane)) {
                block.warnings(lane).clear();
                block.roughest.forget(lane);
            }
        }
        integrator.revive(revived, now);
        block.contradicted &= ~revived;
        block.revived = true;
        block.checkedMatrices = -1;
        scheduleNote(block);
    }

    /** Checks the known functions as they stand, and keeps what is found. */
    void checkAliases(MemberBlock block) {
        take(block);
        show(block);
        double start = evolution.job.start();
        double[] times = new double[on.lanes()];
        Arrays.fill(times, start);
        on.arguments().time = times;
        AccuracyChecks checks = evolution.checks;
        checks.aliases().reset();
        checks.dropped().inspect(pastTheStart);
        checks.aliases().inspect(pastTheStart, true);
        for (int inspection = driven ? 1 : ALIAS_INSPECTIONS; inspection <= ALIAS_INSPECTIONS; inspection++) {
            for (int lane = 0; lane < times.length; lane++) {
                times[lane] = start + (integrator.time()[lane] - start) * inspection / ALIAS_INSPECTIONS;
            }
            checks.aliases().inspect(pastTheStart, false);
        }
        keepAliases(block);
        block.attemptsAtAliases = block.attempts;
        block.versionAtAliases = version;
        reviewed = false;
    }

    /** The known functions are weighed by the state that the monitor of the spectra passes on. */
    private void keepAliases(MemberBlock block) {
        AccuracyChecks checks = evolution.checks;
        on.arguments().time = integrator.time();
        checks.spectra().inspect(evolution.shown, integrator.time(), _ -> true);
        checks.spectra().reset();
        for (int lane = 0; lane < on.lanes(); lane++) {
            block.keep(lane, checks.resolutionWarnings(lane));
        }
        checks.aliases().reset();
    }

    /** Runs the checks that wait until someone asks. The known functions are checked as often as a run would. */
    private void review(MemberBlock block) {
        take(block);
        if (reviewed) {
            return;
        }
        if (block.revived) {
            touch(block);
            resume(block);
        } else if (block.written) {
            judge(block, integrator.state());
        }
        show(block);
        if (block.versionAtAliases != version
                || block.attempts > block.attemptsAtAliases + block.attemptsAtAliases / Evolution.INSPECTIONS) {
            checkAliases(block);
        }
        note(block, block.attempts > 0);
        spare = spare.length == 0 ? on.layout().newVector() : spare;
        double[] times = new double[on.lanes()];
        Arrays.fill(times, evolution.job.start());
        on.arguments().time = times;
        evolution.checks.aliases().reset();
        evolution.checks.dropped().inspect(pastTheStart);
        evolution.checks.spectra().reset();
        on.arguments().time = integrator.time();
        block.roughest.show(evolution.checks.spectra(), evolution.shown, spare);
        evolution.reporter.load(evolution.shown);
        reviewed = !callsOut;
    }

    /** Returns the state of one member, with its reports and warnings. */
    Outcome outcome(MemberBlock block, int lane, double now) {
        review(block);
        on.arguments().time = integrator.time();
        double time = integrator.failure(lane) == null && block.arrived
                ? now
                : integrator.time()[lane];
        List<Warning> warnings = evolution.withWarnings(lane, new ArrayList<>(block.warnings(lane)));
        return evolution.judge(
                lane, evolution.reporter.read(lane, OptionalDouble.of(time), integrator.steps(lane), warnings));
    }

    @Override
    public void close() {
        on.close();
    }
}
