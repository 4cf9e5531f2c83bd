package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.Description;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Request;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** The plan of a job for every member of a sweep. Each thread has its own solver, which is kept between executions. */
public final class SweepRun implements SweepPlan {
    /** So many members, evenly spaced, find the size of a sweep that leaves it open. */
    private static final int SCOUTS = 5;

    private final JobPlanner planner;
    private final Job job;
    private final Sweep sweep;
    private final List<BlockSolver> solvers = new ArrayList<>();
    private final Turnstile turnstile = new Turnstile(this::release);
    private List<Basis> bases;
    private Optional<Cluster> cluster = Optional.empty();

    /** Plans the job. */
    public SweepRun(JobPlanner planner, Job job, Sweep sweep) {
        this.job = job;
        this.planner = planner;
        this.sweep = sweep;
        sweep.names().forEach(name -> planner.model().parameters().indexOf(name, "sweep." + name));
        this.bases = List.copyOf(planner.model().problem().axes().values());
        replan();
    }

    private int threads() {
        return Math.min(
                planner.model().problem().solver().threads(),
                Math.ceilDiv(sweep.size(), solvers.getFirst().lanes()));
    }

    @Override
    public List<Member> execute(Inputs inputs, Observer observer) {
        return turnstile.pass(() -> {
            Members members = prepare(checked(inputs), observer);
            return dispatch(members, observer, new Ledger(observer));
        });
    }

    @Override
    public List<Member> execute(Inputs inputs, Observer observer, Checkpoints checkpoints) {
        return turnstile.pass(() -> {
            Description description = new Description(planner.model(), job, Optional.of(sweep), checked(inputs));
            try (Journal journal =
                    Journal.open(checkpoints, description, planner.model().problem())) {
                if (PlanChoices.adopt(journal.choices())) {
                    replan();
                }
                Members members = prepare(inputs, observer);
                Ledger ledger = new Ledger(members, observer, journal, () -> PlanChoices.of(solvers.getFirst()));
                try {
                    return dispatch(members, observer, ledger);
                } catch (CancellationException e) {
                    ledger.save();
                    throw e;
                }
            }
        });
    }

    /** Has later executions compute their members on a cluster, whose processes know nothing of the inputs. */
    public void outsource(Cluster elsewhere) {
        cluster = Optional.of(elsewhere);
    }

    /** Computes, for a {@link Cluster}, the members from {@code first} to before {@code end} at the given sizes. */
    public byte[] compute(List<Integer> sizes, int first, int end) {
        return turnstile.pass(() -> {
            List<Basis> wanted = IntStream.range(0, sizes.size())
                    .mapToObj(axis -> bases.get(axis).size(sizes.get(axis)))
                    .toList();
            if (!wanted.equals(bases)) {
                bases = wanted;
                replan();
            }
            return new Outsourcer(new Members(planner, sweep, Inputs.none())).compute(solvers.getFirst(), first, end);
        });
    }

    private List<Member> dispatch(Members members, Observer observer, Ledger ledger) {
        if (cluster.isPresent()) {
            return new Outsourcer(members)
                    .dispatch(cluster.get(), job, bases, solvers.getFirst().lanes(), ledger, observer);
        }
        addSolvers();
        return new Dispatcher(members, observer, solvers, ledger).run();
    }

    private Inputs checked(Inputs inputs) {
        planner.check(inputs);
        for (String name : inputs.parameters().keySet()) {
            planner.model().parameters().indexOf(name, "parameters." + name);
            if (sweep.names().contains(name)) {
                throw new InvalidInputException(
                        "sweep." + name, "'" + name + "' is swept, so it cannot be given a value too");
            }
        }
        return inputs;
    }

    private Members prepare(Inputs inputs, Observer observer) {
        Members members = new Members(planner, sweep, inputs);
        if (Refiner.isNeeded(planner)) {
            findSize(members, inputs, observer);
        }
        return members;
    }

    private void replan() {
        boolean sized = bases.stream().allMatch(basis -> basis.size().isPresent());
        BlockSolver first = sized ? planner.plan(bases, sweep.size()) : new Refiner(planner);
        release();
        solvers.add(first);
    }

    /** Fewer threads are better than none if the memory does not reach. */
    private void addSolvers() {
        Runtime runtime = Runtime.getRuntime();
        while (solvers.size() < threads() && runtime.totalMemory() - runtime.freeMemory() < runtime.maxMemory() / 2) {
            solvers.add(planner.plan(bases, sweep.size()));
        }
    }

    /** All members share the largest size that a few of them need, so that they share a grid and fill the lanes. */
    private void findSize(Members members, Inputs inputs, Observer observer) {
        TreeSet<Integer> scouts = new TreeSet<>();
        for (int scout = 0; scout < SCOUTS; scout++) {
            scouts.add((int) ((sweep.size() - 1L) * scout / (SCOUTS - 1)));
        }
        try (Refiner refiner = new Refiner(planner)) {
            List<Basis> largest = new ArrayList<>(refiner.bases());
            for (int scout : scouts) {
                boolean sound;
                try {
                    Request request =
                            new Request(List.of(members.parameters(scout)), inputs, new Silent(observer), false);
                    sound = refiner.run(request).getFirst().failure() == null;
                } catch (LobattoException reportedInItsTurn) {
                    sound = false;
                }
                for (int axis = 0; sound && axis < largest.size(); axis++) {
                    Basis found = refiner.bases().get(axis);
                    largest.set(
                            axis,
                            found.size().orElseThrow()
                                            > largest.get(axis).size().orElseThrow()
                                    ? found
                                    : largest.get(axis));
                }
            }
            if (!largest.equals(bases)) {
                bases = largest;
                replan();
            }
        }
    }

    private record Silent(Observer observer) implements Request.Watcher {
        @Override
        public void progress(double fraction) {
            if (observer.isCancelled()) {
                throw new CancellationException("the sweep was cancelled");
            }
        }

        @Override
        public boolean wantsSaved() {
            return false;
        }

        @Override
        public void saved(int member, Solution solution) {}
    }

    private void release() {
        solvers.forEach(BlockSolver::close);
        solvers.clear();
    }

    @Override
    public String describe() {
        if (solvers.isEmpty()) {
            return "closed";
        }
        return "sweep: " + sweep.size() + " members, " + solvers.getFirst().lanes() + " at a time on each of "
                + threads() + " threads\n" + solvers.getFirst().describe();
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void close() {
        turnstile.close();
    }

    @Override
    public String toString() {
        return describe();
    }
}
