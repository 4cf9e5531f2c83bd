package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Runs one member, and enlarges each axis that has no size until the solution is resolved along it. Sizes double, but skip
 * those that the known functions or the {@link Convergence} rule out, and stop early where that is only algebraic.
 */
final class AdaptiveResolution implements BlockSolver {
    private static final int FIRST = 32;
    private static final String SIZE = "size.";
    private static final String SETTLED = "size.settled";

    /** A failure may be the fault of the size up to this many grid values, and is believed beyond them. */
    private static final int MOST_AFTER_FAILURE = 1100;

    /** A spectrum that is to reach its tolerance within this many times its size has begun to fall geometrically. */
    private static final int FORESIGHT = 16;

    /** A size is worth reaching, however slow the convergence, if it is this many times the present one or less. */
    private static final int WORTHWHILE_GROWTH = 4;

    /** A rough coefficient fills the matrices of an axis with walls, and beyond this size they take long to factor. */
    private static final int LARGEST_FULL = 513;

    /** Where a known function is seen to break, there is no thin layer to hope for beyond this size. */
    private static final int LARGEST_BROKEN = 8192;

    /** An axis whose automatic size is limited to less than this has transforms that cost as much as full matrices. */
    private static final int SLOW_TRANSFORMS = 10_000;

    private final JobPlanner planner;
    private final boolean nonlinear;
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
        this.nonlinear = planner.model().equations().stream()
                .anyMatch(row -> !row.hasRate()
                        && LinearSplit.of(row.expr(), Expr.STATE).rest().has(Expr.STATE));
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

    /** Doubles a set of axes once, and again as long as they fall short of what is needed and there is room. */
    private List<Basis> enlarged(int axes, double[] needed) {
        List<Basis> finer = doubled(bases, axes);
        while (true) {
            int lacking = 0;
            for (int axis = 0; axis < needed.length; axis++) {
                lacking |= finer.get(axis).size().orElseThrow() < needed[axis] ? 1 << axis : 0;
            }
            List<Basis> next = doubled(finer, axes & lacking);
            if (next.equals(finer) || Domain.gridValues(next) > planner.mostPoints()) {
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
        Outcome finished = null;
        while (true) {
            Round round = new Round(request.watcher(), settled, resumed);
            resumed = Optional.empty();
            boolean room = !settled
                    && !doubled(bases, -1).equals(bases)
                    && 2 * Domain.gridValues(bases) <= planner.mostPoints();
            Attempt attempt =
                    attempt(new Request(request.parameters(), request.inputs(), round, room), round, finished);
            boolean blind = attempt.failure() != null && attempt.last() == null && attempt.unresolved() == 0;
            List<Basis> finer = blind ? doubled(bases, -1) : room ? foreseen(attempt, round) : bases;
            boolean believed = blind && Domain.gridValues(finer) > MOST_AFTER_FAILURE * Math.pow(4, bases.size() - 1);
            Outcome last = attempt.failure() == null ? attempt.last() : null;
            // A run in time or along a branch ends as soon as its size proves too small.
            boolean cutShort = room
                    && attempt.unresolved() != 0
                    && (last == null
                            || last.time().isPresent()
                            || !last.branches().isEmpty());
            if (room && !believed && !finer.equals(bases) && grow(finer)) {
                finished = last == null || cutShort ? finished : last;
                continue;
            }
            if (settled || !(cutShort || (request.watcher().wantsSaved() && planner.savesOften()))) {
                round.release();
                return List.of(attempt.withWarnings(notices(attempt, finished)));
            }
            settled = true;
        }
    }

    /** Runs at the present size. If that is cancelled, the watcher gets the best that there is. */
    private Attempt attempt(Request request, Round round, @Nullable Outcome finished) {
        try {
            return solver.run(request).getFirst();
        } catch (CancellationException e) {
            if (!round.held.isEmpty() && !round.held.getLast().branches().isEmpty()) {
                round.interrupted(round.held.getLast());
            } else if (finished != null) {
                round.interrupted(finished.withWarnings(List.of(new Warning(
                        Warning.UNDER_RESOLVED,
                        "the run was interrupted while the automatic size was growing; this is the result of the last size"
                                + " that was finished, which was not yet large enough"))));
            }
            throw e;
        }
    }

    /** Returns the next sizes, which the known functions and the fall of the spectra point to. */
    private List<Basis> foreseen(Attempt attempt, Round round) {
        int axes = attempt.unresolved();
        double[] needed = round.needed.clone();
        double next = Domain.gridValues(doubled(bases, axes));
        for (int axis = 0; axis < needed.length; axis++) {
            int size = bases.get(axis).size().orElseThrow();
            Convergence law = needed[axis] > size ? null : law(attempt, axis).orElse(null);
            AxisTraits traits = AxisTraits.of(bases.get(axis));
            boolean full = traits.couplesModes() && (nonlinear || Domain.holds(round.roughCoefficients, axis));
            boolean slow = full || traits.largestAutomaticSize() < SLOW_TRANSFORMS;
            boolean broken = Domain.holds(round.broken, axis);
            boolean dear = size >= (slow ? LARGEST_FULL : broken ? LARGEST_BROKEN : Integer.MAX_VALUE)
                    || next > (double) planner.mostPoints() / FORESIGHT;
            if (attempt.last() == null && broken && dear && needed[axis] <= size) {
                axes &= ~(1 << axis);
            } else if (law != null) {
                double growth =
                        law.growthFor(planner.resolution(), planner.model().axisName(axis));
                double room = Math.min(
                        (double) traits.largestAutomaticSize() / size,
                        Math.pow(planner.mostPoints() / Domain.gridValues(bases), 1.0 / Integer.bitCount(axes)));

                boolean near = growth > 1 && growth <= Math.min(room, full ? 2 : WORTHWHILE_GROWTH);
                if (law.algebraic() && dear && !near) {
                    axes &= ~(1 << axis);
                } else if (!law.algebraic() && growth > 2 * WORTHWHILE_GROWTH) {
                    needed[axis] = WORTHWHILE_GROWTH * (size - 1.0);
                }
            }
        }
        return enlarged(axes, needed);
    }

    private Optional<Convergence> law(Attempt attempt, int axis) {
        return attempt.last() == null
                        || !Domain.holds(attempt.unresolved(), axis)
                        || asked.get(axis).size().isPresent()
                ? Optional.empty()
                : Convergence.of(
                        attempt.last(),
                        planner.model().problem().unknowns(),
                        planner.model().axisName(axis));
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
    private List<Warning> notices(Attempt attempt, @Nullable Outcome coarser) {
        List<Warning> notices = new ArrayList<>();
        Outcome last = attempt.last();
        for (int axis = 0; last != null && axis < asked.size(); axis++) {
            if (Domain.holds(attempt.unresolved(), axis)
                    && asked.get(axis).size().isEmpty()) {
                String name = planner.model().axisName(axis);
                Convergence law = law(attempt, axis).orElse(null);
                String cause = "; it may not be smooth";
                if (law != null && law.algebraic()) {
                    cause = String.format(
                            Locale.ROOT,
                            ": it converges only algebraically, with modes that fall as k^-%.1f, because of a singularity or a"
                                    + " very thin layer near %s",
                            law.order(),
                            law.singularity(name));
                } else if (law != null) {
                    double size = law.growthFor(planner.resolution(), name)
                            * bases.get(axis).size().orElseThrow();
                    cause = "; that would take about n = " + Numbers.rough(size);
                }
                double error = coarser != null
                        ? Convergence.difference(
                                coarser, last, planner.model().problem().unknowns())
                        : law != null && law.algebraic() ? law.remainder(name) : 0;
                notices.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        "the automatic size along " + name + " stopped at n = "
                                + bases.get(axis).size().orElseThrow()
                                + " before the solution was resolved" + cause
                                + (error > 0 ? ". Its relative error is estimated at " + Numbers.rough(error) : "")
                                + ". Give n, or a larger solver.tolerance"));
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
        private final double[] needed = new double[asked.size()];
        private int roughCoefficients;
        private int broken;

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

        @Override
        public void needs(int axis, double size) {
            needed[axis] = Math.max(needed[axis], size);
        }

        @Override
        public void rough(int axis, boolean coefficient, boolean inside) {
            roughCoefficients |= coefficient ? 1 << axis : 0;
            broken |= inside ? 1 << axis : 0;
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
