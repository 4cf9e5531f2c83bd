package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * Runs one member, and enlarges each axis that has no size until the solution is resolved along it. Sizes double, but skip
 * those that a {@link Forecast} rules out, and stop early where it sees no end.
 */
final class AdaptiveResolution implements BlockSolver {
    private static final int FIRST = 32;
    private static final String SIZE = "size.";
    private static final String SETTLED = "size.settled";

    /** A failure may be the fault of the size up to this many grid values, and is believed beyond them. */
    private static final int MOST_AFTER_FAILURE = 1100;

    private final JobPlanner planner;
    private final List<Basis> asked;
    private List<Basis> bases;
    private BlockSolver solver;

    AdaptiveResolution(JobPlanner planner) {
        this.planner = planner;
        this.asked = List.copyOf(planner.model().problem().axes().values());
        for (Row start : planner.model().starts().values()) {
            if (start.expr().has(Expr.NOISE)
                    && planner.model().rows().stream()
                            .anyMatch(row -> row.expr().has(Expr.RATE))) {
                throw new InvalidInputException(
                        start.place(), "noise(...) is resolved at no size; give n for every axis");
            }
        }
        this.bases = first();
        this.solver = planner.plan(bases, 1);
    }

    /** Returns whether a problem leaves the size of an axis open. */
    static boolean isNeeded(JobPlanner planner) {
        return planner.model().problem().axes().values().stream()
                .anyMatch(basis -> basis.size().isEmpty());
    }

    /** Returns the sizes of the last run. */
    List<Basis> bases() {
        return bases;
    }

    private List<Basis> first() {
        List<Basis> first = new ArrayList<>();
        int size = asked.size() == 3 ? FIRST / 2 : FIRST;
        for (Basis basis : asked) {

            first.add(
                    basis.size().isPresent()
                            ? basis
                            : basis.size(AxisTraits.of(basis).sizeWithIntervals(size)));
        }
        return first;
    }

    /** Enlarges each axis to the size that is wished for, or by doubling to one beyond it, as far as there is room. */
    private List<Basis> enlarged(double[] wishes) {
        List<Basis> finer = bases;
        while (true) {
            int lacking = 0;
            for (int axis = 0; axis < wishes.length; axis++) {
                lacking |= finer.get(axis).size().orElseThrow() < wishes[axis] ? 1 << axis : 0;
            }
            List<Basis> next = doubled(finer, lacking);
            for (int axis = 0; axis < wishes.length; axis++) {
                int size = bases.get(axis).size().orElseThrow();
                if (wishes[axis] < 2 * size - 2 && !next.get(axis).equals(finer.get(axis))) {
                    next.set(axis, next.get(axis).size((int) wishes[axis]));
                }
            }
            if (next.equals(finer) || (!finer.equals(bases) && Domain.gridValues(next) > planner.mostPoints())) {
                return finer;
            }
            finer = next;
        }
    }

    private List<Basis> doubled(List<Basis> sizes, int axes) {
        List<Basis> finer = new ArrayList<>(sizes);
        for (int axis = 0; axis < finer.size(); axis++) {
            Basis basis = sizes.get(axis);
            int size = basis.size().orElseThrow();
            int largest = AxisTraits.of(basis).largestAutomaticSize();
            if (Domain.holds(axes, axis) && asked.get(axis).size().isEmpty() && size < largest) {
                finer.set(axis, basis.size(Math.min(largest, 2 * size - size % 2)));
            }
        }
        return finer;
    }

    private void use(List<Basis> sizes) {
        if (!sizes.equals(bases)) {
            BlockSolver next = planner.plan(sizes, 1);
            solver.close();
            solver = next;
            bases = sizes;
        }
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public List<Attempt> run(Request request) {
        Optional<Snapshot> resumed = request.watcher().resumed();
        use(resumed.map(this::sizesIn).orElseGet(this::first));
        boolean settled = resumed.isPresent() && resumed.get().number(SETTLED, 0) != 0;
        Forecast forecast = new Forecast(planner);
        while (true) {
            Round round = new Round(request.watcher(), settled, resumed, forecast);
            resumed = Optional.empty();
            boolean room = !settled
                    && !doubled(bases, -1).equals(bases)
                    && 2 * Domain.gridValues(bases) <= planner.mostPoints();
            Attempt attempt = attempt(new Request(request.parameters(), request.inputs(), round, room), round);
            attempt = forecast.isConfirmed(attempt, bases) ? new Attempt(attempt.last(), null, 0) : attempt;
            boolean blind = attempt.failure() != null && attempt.last() == null && attempt.unresolved() == 0;
            List<Basis> finer =
                    blind ? doubled(bases, -1) : room ? enlarged(forecast.wishes(attempt, bases, solver)) : bases;
            boolean believed = blind && Domain.gridValues(finer) > MOST_AFTER_FAILURE * Math.pow(4, bases.size() - 1);
            Outcome last = attempt.failure() == null ? attempt.last() : null;
            // A run in time or along a branch ends as soon as its size proves too small.
            boolean cutShort = room
                    && attempt.unresolved() != 0
                    && last != null
                    && (last.time().isPresent() || !last.branches().isEmpty());
            if (room && !believed && !finer.equals(bases) && grow(finer)) {
                forecast.passOver(last, cutShort);
                continue;
            }
            boolean again = cutShort || (room && attempt.unresolved() != 0 && last == null);
            if (settled || !(again || (request.watcher().wantsSaved() && planner.savesOften()))) {
                round.release();
                return List.of(attempt.withWarnings(forecast.notices(attempt, bases)));
            }
            settled = true;
        }
    }

    /** Runs at the present size. If that is cancelled, the watcher gets the best that there is. */
    private Attempt attempt(Request request, Round round) {
        try {
            return solver.run(request).getFirst();
        } catch (CancellationException e) {
            if (!round.held.isEmpty() && !round.held.getLast().branches().isEmpty()) {
                round.interrupted(round.held.getLast());
            } else {
                round.forecast
                        .best()
                        .ifPresent(best -> round.interrupted(best.withWarnings(List.of(new Warning(
                                Warning.UNDER_RESOLVED,
                                "the run was interrupted while the automatic size was growing; this is the result of the last"
                                        + " size that was finished, which was not yet large enough")))));
            }
            throw e;
        }
    }

    private List<Basis> sizesIn(Snapshot snapshot) {
        List<Basis> sizes = new ArrayList<>();
        for (int axis = 0; axis < asked.size(); axis++) {
            sizes.add(asked.get(axis).size((int) snapshot.number(SIZE + axis, 0)));
        }
        return sizes;
    }

    private boolean grow(List<Basis> finer) {
        try {
            use(finer);
            return true;
        } catch (InvalidInputException tooLarge) {
            return false;
        }
    }

    @Override
    public String describe() {
        return "size: doubled until the spectrum falls to " + planner.resolution() + "; the plan at present is\n"
                + solver.describe();
    }

    @Override
    public void close() {
        solver.close();
    }

    /** Follows the run at one size. Until the size is settled it holds back the few saved solutions, which may be discarded. */
    private final class Round implements Request.Watcher {
        private final Request.Watcher watcher;
        private final boolean settled;
        private final Optional<Snapshot> resumed;
        private final List<Solution> held = new ArrayList<>();
        private final Forecast forecast;

        Round(Request.Watcher watcher, boolean settled, Optional<Snapshot> resumed, Forecast forecast) {
            this.forecast = forecast;
            this.watcher = watcher;
            this.settled = settled;
            this.resumed = resumed;
        }

        @Override
        public void progress(double fraction) {
            watcher.progress(fraction);
        }

        @Override
        public boolean wantsSaved() {
            return (settled || !planner.savesOften()) && watcher.wantsSaved();
        }

        @Override
        public void saved(int member, Solution solution) {
            held.add(solution);
            if (settled) {
                release();
            }
        }

        @Override
        public void needs(int axis, double size) {
            forecast.needs(axis, size);
        }

        @Override
        public void rough(int axis, boolean coefficient, boolean inside) {
            forecast.rough(axis, coefficient, inside);
        }

        @Override
        public void interrupted(Solution best) {
            watcher.interrupted(best);
        }

        void release() {
            held.forEach(solution -> watcher.saved(0, solution));
            held.clear();
        }

        @Override
        public Optional<Snapshot> resumed() {
            return resumed;
        }

        @Override
        public boolean keepsSnapshots() {
            return watcher.keepsSnapshots();
        }

        @Override
        public boolean wantsSnapshot() {
            return watcher.wantsSnapshot();
        }

        @Override
        public void snapshot(Snapshot snapshot) {
            snapshot.number(SETTLED, settled ? 1 : 0);
            for (int axis = 0; axis < bases.size(); axis++) {
                snapshot.number(SIZE + axis, bases.get(axis).size().orElseThrow());
            }
            watcher.snapshot(snapshot);
        }
    }
}
