package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal.Entry;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Request;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The members of one execution of a sweep, and how a block of them is run. */
record SweepMembers(JobPlanner planner, Sweep sweep, Inputs inputs) {

    /** Returns about how many numbers the solutions of a block hold. */
    static double values(List<Entry> block) {
        double values = 0;
        for (Entry member : block) {
            values += 100;
            for (Solution solution : member.solutions()) {
                for (String name : solution.fieldNames()) {
                    Domain domain = ((SeriesField) solution.field(name)).domain();
                    values += (double) domain.size(domain.all())
                            * (1 + solution.modes().size());
                }
            }
        }
        return values;
    }

    private double[] parameters(int member) {
        Map<String, Double> given = new HashMap<>(inputs.parameters());
        given.putAll(sweep.parameters(member));
        return planner.model().parameters().values(given);
    }

    /** Runs the members from {@code first} on. If the input of one is refused, each is run alone to find out whose. */
    List<Entry> run(BlockSolver solver, int first, int count, boolean observed, DoubleConsumer progress) {
        List<Entry> finished = new ArrayList<>();
        try {
            List<double[]> parameters = new ArrayList<>();
            Collector collector = new Collector(progress, observed && planner.savesOften(), new ArrayList<>());
            for (int member = first; member < first + count; member++) {
                parameters.add(parameters(member));
                collector.saved.add(new ArrayList<>());
            }
            for (Attempt attempt : solver.run(new Request(parameters, inputs, collector, false))) {
                List<Solution> saved = collector.saved.get(finished.size());
                if (attempt.failure() == null) {
                    // The result itself takes the last place, since it may carry more warnings.
                    if (!saved.isEmpty()) {
                        saved.removeLast();
                    }
                    saved.add(attempt.orThrow());
                }
                finished.add(new Entry(Objects.requireNonNullElse(attempt.failure(), ""), List.copyOf(saved)));
            }
        } catch (LobattoException e) {
            if (count == 1) {
                return List.of(new Entry(String.valueOf(e.getMessage()), List.of()));
            }
            for (int member = first; member < first + count; member++) {
                finished.addAll(run(solver, member, 1, observed, progress));
            }
        }
        return finished;
    }

    /** Returns a member whose result, unless it failed, is the last of its saved solutions. */
    Member member(int index, Entry entry) {
        return entry.failure().isEmpty()
                ? new Result(
                        sweep,
                        index,
                        Optional.empty(),
                        entry.solutions().getLast().summary())
                : new Result(sweep, index, Optional.of(entry.failure()), null);
    }

    private record Collector(DoubleConsumer listener, boolean wantsSaved, List<List<Solution>> saved)
            implements Request.Watcher {
        @Override
        public void progress(double fraction) {
            listener.accept(fraction);
        }

        @Override
        public void saved(int member, Solution solution) {
            saved.get(member).add(solution);
        }
    }

    private record Result(
            Sweep sweep,
            int index,
            Optional<String> failure,
            @Nullable Summary numbers) implements Member {
        @Override
        public Map<String, Double> parameters() {
            return sweep.parameters(index);
        }

        @Override
        public Summary summary() {
            if (numbers == null) {
                throw new IllegalStateException("member " + index + " failed: " + failure.orElseThrow());
            }
            return numbers;
        }
    }
}
