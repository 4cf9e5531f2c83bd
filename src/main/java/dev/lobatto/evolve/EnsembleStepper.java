package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BatchArrays;
import dev.lobatto.job.GridFields;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Stepper;
import dev.lobatto.problem.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * The {@link Stepper}: keeps the caller's time, and deals blocks of members out to solvers. There is one solver for each thread
 * that a call has been long enough to use. Blocks get their own only where they would otherwise factor at every turn.
 */
final class EnsembleStepper implements Stepper {
    /** An advance is shared among threads from so many steps of one coefficient on, which take about as long as waking one. */
    private static final double WORK_FOR_THREADS = 5e4;

    /** The part of the heap that solvers may take merely to save time. */
    private static final double HEAP_FOR_SOLVERS = 0.125;

    /** What a solver holds beside its vectors: its code, its expressions and its checks. */
    private static final double BYTES_BESIDE_THE_VECTORS = 2e5;

    /** The rounding that adds up in a caller's sum of times is allowed for up to this part of the last advance. */
    private static final double MOST_DRIFT = 1e-6;

    private static final int IDLE = 0;
    private static final int BUSY = 1;
    private static final int CLOSED = 2;

    private static final Request.Watcher UNWATCHED = new Request.Watcher() {
        @Override
        public void progress(double fraction) {}

        @Override
        public boolean wantsSaved() {
            return false;
        }

        @Override
        public void saved(int member, Solution solution) {}
    };

    private final Splitting splitting;
    private final Model model;
    private final Supplier<Evolution> planning;
    private final MemberSettings settings;
    private final Inputs pastTheStart;
    private final int members;
    private final boolean modal;
    private final List<BlockStepper> solvers = new ArrayList<>();
    private final MemberBlock[] blocks;
    private final Discretization on;
    private final GridFields grid;
    private final int affordable;
    private final Crew crew;
    private final Crew.Task turn = (_, solver) -> serve(solver);
    private final Map<String, Variable> variables = new HashMap<>();
    private final AtomicInteger status = new AtomicInteger();

    private double now;

    /** How far from the present a time may lie and still be meant as the present. */
    private double doubt;

    /** Whether an advance was cut short, so that some members have not reached the present. */
    private boolean behind;

    private long advances;
    private long changes;
    private double goal;
    private double span;
    private Thread caller = Thread.currentThread();

    /** Starts the members; {@code planning} makes one more solver. */
    EnsembleStepper(Splitting splitting, Batch batch, BatchArrays arrays, Inputs inputs, Supplier<Evolution> planning) {
        this.splitting = splitting;
        this.planning = planning;
        model = splitting.structure().model();
        members = batch.size();
        settings = new MemberSettings(splitting, batch, inputs);
        Inputs given = inputs;
        for (Variable variable : model.variables()) {
            given = given.startAtPoints(variable.label(), _ -> 0);
        }
        pastTheStart = given;
        Evolution first = planning.get();
        on = first.on;
        modal = first.modal;
        now = first.job.start();
        grid = new GridFields(on);
        blocks = new MemberBlock[Math.ceilDiv(members, on.lanes())];
        crew = new Crew(Math.min(blocks.length, model.problem().solver().threads()));
        double bytes = first.bytes + BYTES_BESIDE_THE_VECTORS;
        affordable = (int)
                Math.clamp(HEAP_FOR_SOLVERS * (double) Runtime.getRuntime().maxMemory() / bytes, 1, blocks.length);
        solvers.add(new BlockStepper(first, settings, pastTheStart));
        try {
            Memory.require(blocks.length * (modal ? first.bytesOfState() : bytes), "this ensemble");
            begin(arrays, inputs);
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    private void begin(BatchArrays arrays, Inputs inputs) {
        float[] weights = RoughestState.weights(on.domain());
        int wanted = solversWanted(1);
        for (int index = 0; index < blocks.length; index++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the start was interrupted");
            } else if (index == solvers.size() && index < wanted) {
                solvers.add(new BlockStepper(planning.get(), settings, pastTheStart));
            }
            int first = index * on.lanes();
            MemberBlock block = new MemberBlock(first, Math.min(on.lanes(), members - first), on, weights);
            blocks[index] = block;
            solver(index)
                    .start(
                            block,
                            new Request(
                                    settings.parameters(first, block.count), inputs, UNWATCHED, false, arrays, first));
        }
    }

    /** Iterative solvers learn from their member, so each keeps to one. */
    private int solversWanted(int threads) {
        return !modal ? blocks.length : settings.differInMatrices() ? affordable : Math.min(threads, affordable);
    }

    private void addSolvers(int wanted) {
        while (solvers.size() < wanted) {
            solvers.forEach(BlockStepper::shelve);
            BlockStepper solver = new BlockStepper(planning.get(), settings, pastTheStart);
            solvers.add(solver);
            solver.prepare(new Request(settings.parameters(0, 1), pastTheStart, UNWATCHED, false));
        }
    }

    private BlockStepper solver(int block) {
        return solvers.get(block % solvers.size());
    }

    private void enter() {
        int found = status.compareAndExchange(IDLE, BUSY);
        if (found != IDLE) {
            throw new IllegalStateException(
                    found >= CLOSED ? "the stepper is closed" : "the stepper is in use; it serves one call at a time");
        }
    }

    private void leave() {
        if (status.addAndGet(-BUSY) == CLOSED) {
            solvers.forEach(BlockStepper::close);
        }
    }

    @Override
    public int members() {
        return members;
    }

    @Override
    public double time() {
        return now;
    }

    @Override
    public void advanceTo(double time) {
        enter();
        try {
            double rounding = Math.max(doubt, Clock.ROUNDINGS_IN_A_TIME * Math.ulp(now));
            if (!(time >= now - rounding && Double.isFinite(time))) {
                throw new InvalidInputException(
                        "time", "the stepper has reached t = " + now + ", and cannot advance to " + time);
            } else if (time > now + rounding) {
                settings.requireTimes(now, time);
                double drift = Math.min(doubt + Math.ulp(time), MOST_DRIFT * (time - now));
                travel(time);
                doubt = drift;
            } else {
                catchUp();
                now = time;
            }
            if (hasFailed()) {
                throw new SolveFailedException(
                        (members == 1 ? "" : "every member has failed; the first: ") + blocks[0].failures[0]);
            }
        } finally {
            leave();
        }
    }

    private boolean hasFailed() {
        for (MemberBlock block : blocks) {
            if (!block.hasFailed()) {
                return false;
            }
        }
        return true;
    }

    private void catchUp() {
        if (behind) {
            travel(now);
        }
    }

    private void travel(double time) {
        double work = (double) blocks.length
                * on.layout().count()
                * Math.max(1, (time - now) * solver(0).pace());
        int threads = work < WORK_FOR_THREADS && modal ? 1 : crew.size();
        addSolvers(solversWanted(threads));
        span = behind ? Double.NaN : time - now;
        goal = time;
        caller = Thread.currentThread();
        advances++;
        boolean arrived = false;
        try {
            while (!arrived) {
                if (caller.isInterrupted()) {
                    throw new CancellationException("the advance was interrupted");
                }
                crew.share(solvers.size(), threads, turn);
                arrived = true;
                for (MemberBlock block : blocks) {
                    arrived &= !isUnderWay(block);
                }
            }
        } finally {
            behind = !arrived;
            now = arrived && !hasFailed() ? time : latest();
        }
    }

    /** Returns the furthest time that a member has reached, of those that have not failed if there are any. */
    private double latest() {
        double latest = now;
        boolean failed = hasFailed();
        for (MemberBlock block : blocks) {
            latest = failed || !block.hasFailed() ? Math.max(latest, block.latest) : latest;
        }
        return Math.min(latest, goal);
    }

    private boolean isUnderWay(MemberBlock block) {
        return !block.hasFailed() && (block.advance != advances || !block.arrived);
    }

    /** Gives each block of a solver a turn. */
    private void serve(int solver) {
        for (int index = solver; index < blocks.length && !caller.isInterrupted(); index += solvers.size()) {
            MemberBlock block = blocks[index];
            if (isUnderWay(block)) {
                solvers.get(solver).advance(block, advances, goal, span, caller);
            }
        }
    }

    private Variable variable(String name, Values values, boolean isTarget) {
        Variable variable = variables.get(name);
        if (variable == null) {
            variable = GridFields.named(model, name, name);
            variables.put(name, variable);
        }
        GridFields.require(values, (long) members * grid.points(variable), name, isTarget);
        return variable;
    }

    @Override
    public void read(String field, Values target) {
        enter();
        try {
            Variable variable = variable(field, target, true);
            catchUp();
            for (int index = 0; index < blocks.length; index++) {
                solver(index).read(blocks[index], variable, target);
            }
        } finally {
            leave();
        }
    }

    @Override
    public void write(String field, Values source) {
        enter();
        try {
            Variable variable = variable(field, source, false);
            if (!splitting.isDifferential(variable.index())) {
                throw new InvalidInputException(
                        field,
                        "this has no time derivative, so it follows from the other fields and cannot be written");
            }
            catchUp();
            for (int index = 0; index < blocks.length; index++) {
                solver(index).write(blocks[index], variable, source, now);
            }
        } finally {
            leave();
        }
    }

    @Override
    public void setParameter(String name, double value) {
        setParameter(name, new double[] {value});
    }

    @Override
    public void setParameter(String name, Values values) {
        GridFields.require(values, members, "parameters." + name, false);
        setParameter(name, MemberSettings.copy(values, new double[0]));
    }

    private void setParameter(String name, double[] values) {
        enter();
        try {
            MemberSettings.Assignment assignment = settings.with(name, values);
            BitSet changed = settings.changedBy(assignment);
            Map<Variable, Values> lifted = new LinkedHashMap<>();
            if (!changed.isEmpty()) {
                beforeChange();
                model.lifts().keySet().stream()
                        .map(model.variables()::get)
                        .forEach(variable -> holdIfLifted(variable, changed, lifted));
                disturb();
            }
            settings.adopt(assignment);
            lifted.forEach((variable, held) -> {
                for (int index = 0; index < blocks.length; index++) {
                    solver(index).writePlain(blocks[index], variable, held);
                }
            });
        } finally {
            leave();
        }
    }

    /** A state holds a field less its lift, so the field would jump with a wall value if it were not written again. */
    private void holdIfLifted(Variable variable, BitSet changed, Map<Variable, Values> lifted) {
        if (settings.symbols(List.of(model.lift(variable))).intersects(changed)) {
            Values held = Values.of(new double[Math.multiplyExact(members, grid.points(variable))]);
            for (int index = 0; index < blocks.length; index++) {
                solver(index).readPlain(blocks[index], variable, held);
            }
            lifted.put(variable, held);
        }
    }

    @Override
    public void setData(String name, Values values) {
        enter();
        try {
            int part = KnownFields.part(model.problem(), name);
            GridFields.require(
                    values, (long) members * KnownFields.gridValues(model.problem(), name), "data." + name, false);
            beforeChange();
            solver(0).tryField(part, values, members);
            settings.setField(part, values);
            disturb();
        } finally {
            leave();
        }
    }

    /** The known functions that are about to go are checked a last time, at ever fewer of the changes. */
    private void beforeChange() {
        catchUp();
        boolean due = Long.bitCount(++changes) == 1;
        for (int index = 0; due && index < blocks.length; index++) {
            if (blocks[index].attempts > blocks[index].attemptsAtAliases) {
                solver(index).checkAliases(blocks[index]);
            }
        }
    }

    private void disturb() {
        for (MemberBlock block : blocks) {
            block.disturbed = true;
            block.summary = null;
        }
    }

    @Override
    public Solution solution(int member) {
        Objects.checkIndex(member, members);
        enter();
        try {
            catchUp();
            return new Attempt(outcome(member), failure(member).orElse(null), 0).orThrow();
        } finally {
            leave();
        }
    }

    private Outcome outcome(int member) {
        int index = member / on.lanes();
        return solver(index).outcome(blocks[index], member % on.lanes(), now);
    }

    @Override
    public Optional<String> failure(int member) {
        Objects.checkIndex(member, members);
        return Optional.ofNullable(blocks[member / on.lanes()].failures[member % on.lanes()]);
    }

    @Override
    public List<Warning> warnings() {
        enter();
        try {
            Map<String, Warning> first = new LinkedHashMap<>();
            for (MemberBlock block : blocks) {
                List<Warning> summary = block.summary == null ? summarize(block) : block.summary;
                block.summary = summary;
                summary.forEach(warning -> first.putIfAbsent(warning.code(), warning));
            }
            return List.copyOf(first.values());
        } finally {
            leave();
        }
    }

    private List<Warning> summarize(MemberBlock block) {
        Map<String, Warning> first = new LinkedHashMap<>();
        for (int member = block.first; member < block.first + block.count; member++) {
            for (Warning warning : outcome(member).warnings()) {
                String whose = members == 1 ? "" : "member " + member + ": ";
                first.putIfAbsent(warning.code(), new Warning(warning.code(), whose + warning.message()));
            }
        }
        return List.copyOf(first.values());
    }

    /** A stepper that is closed during a call is released when that ends. */
    @Override
    public void close() {
        if (status.getAndUpdate(found -> found | CLOSED) == IDLE) {
            solvers.forEach(BlockStepper::close);
        }
    }

    @Override
    public String toString() {
        return "a stepper of " + members + (members == 1 ? " member" : " members") + " at t = " + Numbers.brief(now);
    }
}
