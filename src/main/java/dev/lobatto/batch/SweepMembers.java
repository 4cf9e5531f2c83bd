package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal.Entry;
import dev.lobatto.batch.checkpoint.OpenBlock;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BatchArrays;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** The members of one execution of a sweep or a batch, and how a block of them is run. */
final class SweepMembers {
    private final JobPlanner planner;
    private final Job job;
    private final Sweep sweep;
    private final MemberParameters parameters;
    private final BatchArrays arrays;

    /** The shared inputs, with stand-ins for what the members have of their own. */
    private final Inputs inputs;

    /** Refuses a batch or inputs that no member could run with. */
    SweepMembers(JobPlanner planner, Job job, Batch batch, Inputs given) {
        this.planner = planner;
        this.job = job;
        this.sweep = batch.sweep();
        this.parameters = new MemberParameters(planner.model().parameters(), sweep, given.parameters());
        arrays = BatchArrays.of(
                batch,
                planner.model(),
                job instanceof Time time && time.saveEvery().isPresent()
                        ? (int) new SaveTimes(time).stretches() + 1
                        : 1);
        Inputs named = arrays.withStandIns(given);
        for (String name : sweep.names()) {
            // A parameter that is given outright does not follow the one that a continuation moves.
            named = named.parameter(
                    name, Objects.requireNonNull(sweep.parameters(0).get(name)));
        }
        inputs = named;
        planner.check(inputs);
    }

    JobPlanner planner() {
        return planner;
    }

    Sweep sweep() {
        return sweep;
    }

    boolean leaveSnapshots() {
        return ExclusivePlan.leavesSnapshots(job);
    }

    /** Returns whether only the calling thread may run the members. */
    boolean areConfined() {
        return arrays.areConfined();
    }

    /** How much is copied out of a member: the numbers of its result, those of all saved times, or their fields too. */
    enum Detail {
        LAST_NUMBERS,
        SAVED_NUMBERS,
        SAVED_FIELDS
    }

    /** Follows the run of a block, as a {@link Request.Watcher} does, and may keep its state. */
    interface Supervisor {
        void progress(double fraction);

        default Optional<OpenBlock> resumed() {
            return Optional.empty();
        }

        default boolean keepsSnapshots() {
            return false;
        }

        default boolean wantsSnapshot() {
            return false;
        }

        /** Receives the state of the block, and what its members have saved. */
        default void suspend(Snapshot snapshot, List<Entry> members) {}
    }

    /** Returns about how many numbers the solutions of a block hold. */
    static double values(List<Entry> block) {
        double values = 0;
        for (Entry member : block) {
            values += 100;
            for (Solution solution : member.solutions()) {
                for (Field field : ((Outcome) solution).fields().values()) {
                    Domain domain = ((SeriesField) field).domain();
                    values += (double) domain.size(domain.all())
                            * (1 + solution.modes().size());
                }
            }
        }
        return values;
    }

    /**
     * Runs the members from {@code first} on. If the input of one is refused, each is run alone to find out whose. So
     * they are, from their starts, if the state to go on from does not fit this plan.
     */
    List<Entry> run(BlockSolver solver, int first, int count, Detail detail, Supervisor supervisor) {
        List<Entry> finished = new ArrayList<>(count);
        Collector collector = new Collector(
                supervisor,
                detail == Detail.SAVED_FIELDS,
                detail != Detail.LAST_NUMBERS && planner.savesOften(),
                count);
        try {
            List<double[]> values = new ArrayList<>(count);
            for (int member = first; member < first + count; member++) {
                values.add(parameters.of(member));
            }
            for (Attempt attempt : solver.run(new Request(values, inputs, collector, false, arrays, first))) {
                completeTargets(first + finished.size(), attempt);
                finished.add(collector.entry(finished.size(), attempt));
            }
        } catch (LobattoException e) {
            if (count == 1 && collector.resumed().isEmpty()) {
                arrays.blank(first, 0);
                return List.of(Failures.entry(e));
            }
            for (int member = first; member < first + count; member++) {
                finished.addAll(run(solver, member, 1, detail, new Forgetful(supervisor)));
            }
        }
        return finished;
    }

    /** The jobs that can run in lanes save their own fields, as far as they get. */
    private void completeTargets(int member, Attempt attempt) {
        Outcome last = attempt.last();
        if (attempt.failure() != null) {
            int reached = 0;
            while (last != null
                    && reached < arrays.lastTime()
                    && job instanceof Time time
                    && new SaveTimes(time).time(reached) <= last.time().orElseThrow()) {
                reached++;
            }
            arrays.blank(member, reached);
        } else if (job instanceof Eigen || job instanceof Continuation) {
            arrays.save(member, attempt.orThrow());
        }
    }

    /** Passes on the progress, and keeps no state. */
    private record Forgetful(Supervisor supervisor) implements Supervisor {
        @Override
        public void progress(double fraction) {
            supervisor.progress(fraction);
        }
    }

    private static final class Collector implements Request.Watcher {
        private final Supervisor supervisor;
        private final boolean wantsFields;
        private final boolean wantsSaved;
        private final Optional<OpenBlock> resumed;

        /** The solutions of each member; empty until there is one. */
        private final List<List<Solution>> saved = new ArrayList<>();

        private final int count;

        Collector(Supervisor supervisor, boolean wantsFields, boolean wantsSaved, int count) {
            this.wantsFields = wantsFields;
            this.supervisor = supervisor;
            this.wantsSaved = wantsSaved;
            this.count = count;
            this.resumed = supervisor.resumed();
            if (resumed.isPresent()) {
                resumed.get().members().forEach(member -> saved.add(new ArrayList<>(member.solutions())));
            }
        }

        private List<Solution> of(int member) {
            while (saved.size() <= member) {
                saved.add(new ArrayList<>());
            }
            return saved.get(member);
        }

        Entry entry(int member, Attempt attempt) {
            if (attempt.failure() != null) {
                return Failures.entry(attempt.failure(), attempt.last(), of(member));
            } else if (member >= saved.size() || of(member).isEmpty()) {
                return new Entry("", List.of(attempt.orThrow()));
            }
            // The result itself takes the last place, since it may carry more warnings.
            of(member).set(of(member).size() - 1, attempt.orThrow());
            return new Entry("", List.copyOf(of(member)));
        }

        @Override
        public void progress(double fraction) {
            supervisor.progress(fraction);
        }

        @Override
        public boolean wantsSaved() {
            return wantsSaved;
        }

        @Override
        public boolean wantsFields() {
            return wantsFields;
        }

        @Override
        public void saved(int member, Solution solution) {
            List<Solution> own = of(member);
            if (resumed.isEmpty()
                    || own.isEmpty()
                    || solution.time().orElse(Double.POSITIVE_INFINITY)
                            > own.getLast().time().orElse(0)) {
                own.add(solution);
            }
        }

        @Override
        public Optional<Snapshot> resumed() {
            return resumed.flatMap(OpenBlock::snapshot);
        }

        @Override
        public boolean keepsSnapshots() {
            return supervisor.keepsSnapshots();
        }

        @Override
        public boolean wantsSnapshot() {
            return supervisor.wantsSnapshot();
        }

        @Override
        public void snapshot(Snapshot snapshot) {
            supervisor.suspend(
                    snapshot,
                    IntStream.range(0, count)
                            .mapToObj(member -> new Entry("", List.copyOf(of(member))))
                            .toList());
        }
    }
}
