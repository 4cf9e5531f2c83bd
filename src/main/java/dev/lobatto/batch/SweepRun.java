package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.Description;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Repetition;
import dev.lobatto.job.Snapshot;
import dev.lobatto.job.Starts;
import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plan of a job for every member of a sweep. Each thread has its own solver, which is kept between executions. */
public final class SweepRun extends ExclusivePlan implements SweepPlan {
    /** So many members, evenly spaced, find the size of a sweep that leaves it open. */
    private static final int SAMPLES = 5;

    private static final String SIZE = "size.";

    private final JobPlanner planner;
    private final Job job;

    private final @Nullable Supplier<JobPlanner> whole;
    private final List<BlockSolver> solvers = new ArrayList<>();

    private final Repetition repetition = new Repetition();
    private Batch batch;

    /** The number of members that the solvers were planned for. */
    private int planned;

    /** Whether a cancellation has left a solver in the middle of a solve. */
    private boolean stale;

    private List<Basis> bases;
    private Optional<ComputeCluster> cluster = Optional.empty();

    /** If the planner has breaks that were not asked for, {@code whole} plans without them, for a checkpoint that has none. */
    public SweepRun(JobPlanner planner, Job job, Sweep sweep, @Nullable Supplier<JobPlanner> whole) {
        this.whole = whole;
        this.job = job;
        this.planner = planner;
        this.batch = Batch.of(sweep);
        sweep.names().forEach(name -> planner.model().parameters().indexOf(name, "sweep." + name));
        this.bases = List.copyOf(planner.model().problem().axes().values());
        replan();
    }

    private int threads() {
        return Math.min(
                planner.model().problem().solver().threads(),
                Math.ceilDiv(batch.size(), solvers.getFirst().lanes()));
    }

    @Override
    public List<Member> execute(Inputs inputs, Observer observer) {
        return execute(batch, inputs, observer);
    }

    /** Executes other members. The solvers are planned anew only for a batch so much larger that another route may pay. */
    List<Member> execute(Batch others, Inputs inputs, Observer observer) {
        Objects.requireNonNull(observer, "observer");
        return exclusively(() -> {
            SweepMembers members = new SweepMembers(planner, job, others, inputs);
            Batch own = batch;
            batch = others;
            try {
                if (repetition.isDueForVectors() || stale || others.size() >= 2L * planned) {
                    replan();
                }
                return run(members, inputs, observer, null);
            } finally {
                batch = own;
            }
        });
    }

    @Override
    public List<Member> execute(Inputs inputs, Observer observer, Checkpoints checkpoints) {
        return exclusively(() -> {
            Objects.requireNonNull(observer, "observer");
            Objects.requireNonNull(checkpoints, "checkpoints");
            SweepMembers members = new SweepMembers(planner, job, batch, inputs);
            Description description = new Description(planner.model(), job, Optional.of(batch.sweep()), inputs);
            description.addData(batch.data());
            Supplier<JobPlanner> other = whole;
            return journalled(
                    () -> Journal.open(checkpoints, description, () -> PlanChoices.of(solvers.getFirst())),
                    journal -> {
                        if (PlanChoices.adopt(journal.choices()) || stale) {
                            replan();
                        }
                        return run(members, inputs, observer, journal);
                    },
                    other == null
                            ? null
                            : () -> {
                                try (SweepRun run = new SweepRun(other.get(), job, batch.sweep(), null)) {
                                    run.giveData(batch.data());
                                    return run.execute(inputs, observer, checkpoints);
                                }
                            });
        });
    }

    /** Has later executions give each member its own values of some known fields. */
    public void giveData(Map<String, Values> ofMembers) {
        ofMembers.forEach((name, values) -> batch = batch.data(name, values));
    }

    /** Has later executions compute their members on a cluster, whose processes know nothing of the inputs. */
    public void distribute(ComputeCluster elsewhere) {
        cluster = Optional.of(elsewhere);
    }

    /** Computes, for a {@link ComputeCluster}, the members from {@code first} to before {@code end} at the given sizes. */
    public void compute(List<Integer> sizes, int first, int end, Consumer<Journal.Entry> recipient) {
        exclusively(() -> {
            use(sizes);
            SweepMembers members = new SweepMembers(planner, job, batch, Inputs.none());
            BlockSolver solver = solvers.getFirst();
            for (int from = first; from < end; from += solver.lanes()) {
                members.run(
                                solver,
                                from,
                                Math.min(solver.lanes(), end - from),
                                SweepMembers.Detail.SAVED_FIELDS,
                                _ -> {})
                        .forEach(recipient);
            }
            return end;
        });
    }

    private void use(List<Integer> sizes) {
        List<Basis> wanted = IntStream.range(0, sizes.size())
                .mapToObj(axis -> bases.get(axis).size(sizes.get(axis)))
                .toList();
        if (!wanted.equals(bases)) {
            bases = wanted;
            replan();
        }
    }

    /** Takes the size of each axis and returns it, or returns the stored ones. */
    private List<Integer> transferSizes(Snapshot snapshot) {
        return IntStream.range(0, bases.size())
                .mapToObj(axis -> (int)
                        snapshot.number(SIZE + axis, bases.get(axis).size().orElse(0)))
                .toList();
    }

    private List<Member> run(SweepMembers members, Inputs inputs, Observer observer, @Nullable Journal journal) {
        Sweep sweep = members.sweep();
        Snapshot sizes = Snapshot.toTake();
        if (AdaptiveResolution.isNeeded(planner)) {
            Optional.ofNullable(journal)
                    .flatMap(Journal::snapshot)
                    .ifPresentOrElse(stored -> use(transferSizes(stored)), () -> findSize(members, observer));
            transferSizes(sizes);
        }
        Starts.checkFit(planner.model(), bases, inputs);
        FinishedMembers finished = new FinishedMembers(sweep, observer, journal, sizes);
        if (cluster.isPresent()) {
            new ClusterRun(planner, job, sweep, bases, solvers.getFirst().lanes())
                    .run(cluster.get(), finished, observer);
        } else {
            int threads = members.areConfined() ? 1 : threads();
            addSolvers(threads);
            Dispatcher dispatcher =
                    new Dispatcher(members, observer, solvers.subList(0, Math.min(threads, solvers.size())), finished);
            try {
                dispatcher.run();
            } finally {
                stale = dispatcher.hasCutShort();
            }
        }
        return finished.members();
    }

    private static boolean isCancelled(Observer observer) {
        return Thread.currentThread().isInterrupted() || observer.isCancelled();
    }

    private void replan() {
        planned = Math.max(planned, batch.size());
        boolean sized = bases.stream().allMatch(basis -> basis.size().isPresent());
        BlockSolver first =
                repetition.planning(() -> sized ? planner.plan(bases, planned) : new AdaptiveResolution(planner));
        release();
        solvers.add(first);
        stale = false;
    }

    /** Fewer threads are better than none if the memory does not reach. */
    private void addSolvers(int threads) {
        Runtime runtime = Runtime.getRuntime();
        while (solvers.size() < threads && runtime.totalMemory() - runtime.freeMemory() < runtime.maxMemory() / 2) {
            solvers.add(repetition.planning(() -> planner.plan(bases, planned)));
        }
    }

    /** All members share the largest size that a few of them need, so that they share a grid and fill the lanes. */
    private void findSize(SweepMembers members, Observer observer) {
        TreeSet<Integer> samples = new TreeSet<>();
        for (int sample = 0; sample < SAMPLES; sample++) {
            samples.add((int) ((batch.size() - 1L) * sample / (SAMPLES - 1)));
        }
        samples.addAll(extremeMembers(batch.sweep()));
        SweepMembers.Supervisor cancellation = _ -> {
            if (isCancelled(observer)) {
                throw new CancellationException("the sweep was cancelled");
            }
        };
        try (AdaptiveResolution adaptive = new AdaptiveResolution(planner)) {
            List<Basis> largest = new ArrayList<>(adaptive.bases());
            for (int sample : samples) {
                // A member that fails here is reported in its turn.
                boolean sound = new Heartbeat(() -> isCancelled(observer))
                        .during(() -> members.run(adaptive, sample, 1, SweepMembers.Detail.LAST_NUMBERS, cancellation))
                        .getFirst()
                        .failure()
                        .isEmpty();
                for (int axis = 0; sound && axis < largest.size(); axis++) {
                    Basis found = adaptive.bases().get(axis);
                    if (found.size().orElseThrow() > largest.get(axis).size().orElseThrow()) {
                        largest.set(axis, found);
                    }
                }
            }
            if (!largest.equals(bases)) {
                bases = largest;
                replan();
            }
        }
    }

    /** Returns for each parameter a member that has its least value, and one that has its greatest. */
    private static List<Integer> extremeMembers(Sweep sweep) {
        List<String> names = sweep.names();
        int[] members = new int[2 * names.size()];
        double[] extremes = new double[members.length];
        for (int member = 0; member < sweep.size(); member++) {
            Map<String, Double> values = sweep.parameters(member);
            for (int at = 0; at < members.length; at++) {
                double value = values.getOrDefault(names.get(at / 2), 0.0) * (at % 2 == 0 ? -1 : 1);
                // Of equals, the first and the last member are tried anyway.
                if (member == 0 || value > extremes[at] || (value == extremes[at] && at % 2 == 1)) {
                    extremes[at] = value;
                    members[at] = member;
                }
            }
        }
        return Arrays.stream(members).boxed().toList();
    }

    @Override
    void release() {
        solvers.forEach(BlockSolver::close);
        solvers.clear();
    }

    @Override
    public String describe() {
        if (solvers.isEmpty()) {
            return "closed";
        }
        return "sweep: " + batch.size() + " members, " + solvers.getFirst().lanes() + " at a time on each of "
                + threads() + " threads\n" + solvers.getFirst().describe();
    }
}
