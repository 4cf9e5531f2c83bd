package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs one member, doubling each axis that has no size until the solution is resolved along it. */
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

    private List<Basis> doubled(int axes) {
        List<Basis> finer = new ArrayList<>(bases);
        for (int axis = 0; axis < finer.size(); axis++) {
            Basis basis = bases.get(axis);
            int size = basis.size().orElseThrow();

            if (Domain.holds(axes, axis)
                    && asked.get(axis).size().isEmpty()
                    && size < AxisTraits.of(basis).largestAutomaticSize()) {
                finer.set(axis, basis.size(2 * size - size % 2));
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
        while (true) {
            Round round = new Round(request.watcher(), settled, resumed);
            resumed = Optional.empty();
            boolean room =
                    !settled && !doubled(-1).equals(bases) && 2 * Domain.gridValues(bases) <= planner.mostPoints();
            Attempt attempt = solver.run(new Request(request.parameters(), request.inputs(), round, room))
                    .getFirst();
            boolean blind = attempt.failure() != null && attempt.last() == null && attempt.unresolved() == 0;
            List<Basis> finer = doubled(blind ? -1 : attempt.unresolved());
            boolean believed = blind && Domain.gridValues(finer) > MOST_AFTER_FAILURE * Math.pow(4, bases.size() - 1);
            if (room && !believed && !finer.equals(bases) && grow(finer)) {
                continue;
            }
            boolean cutShort = room && attempt.unresolved() != 0;
            if (settled || !(cutShort || (request.watcher().wantsSaved() && planner.savesOften()))) {
                round.release();
                return List.of(attempt.withWarnings(notices(attempt)));
            }
            settled = true;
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

    /** A size that could not grow far enough must not pass in silence. */
    private List<Warning> notices(Attempt attempt) {
        List<Warning> notices = new ArrayList<>();
        for (int axis = 0; axis < asked.size(); axis++) {
            if (Domain.holds(attempt.unresolved(), axis)
                    && asked.get(axis).size().isEmpty()) {
                notices.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        "the automatic size along " + planner.model().axisName(axis) + " stopped at n = "
                                + bases.get(axis).size().orElseThrow()
                                + " before the solution was resolved; it may not be"
                                + " smooth. Give n, or a larger solver.tolerance"));
            }
        }
        return notices;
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

        Round(Request.Watcher watcher, boolean settled, Optional<Snapshot> resumed) {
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
