package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** One execution of a sweep on a cluster, as the process that gathers the results sees it. */
record ClusterRun(JobPlanner planner, Job job, Sweep sweep, List<Basis> bases, int lanes) {
    private static final int BYTES_BESIDE_THE_FIELDS = 500;

    void run(ComputeCluster cluster, FinishedMembers finished, Observer observer) {
        List<Integer> sizes =
                bases.stream().map(basis -> basis.size().orElseThrow()).toList();
        double values = Domain.gridValues(bases) * planner.model().variables().size();
        double frames =
                job instanceof Time time && time.saveEvery().isPresent() ? new SaveTimes(time).stretches() + 1.0 : 1;
        double bytes = frames * (Double.BYTES * values + BYTES_BESIDE_THE_FIELDS);
        var work = new ComputeCluster.Work(sizes, finished.members().size(), sweep.size(), lanes, bytes);
        ResultCodec codec = new ResultCodec(planner.model().problem());
        Consumer<byte[]> recipient = stretch -> {
            finished.add(codec.decode(stretch));
            if (finished.isCheckpointDue()) {
                finished.save(List.of());
            }
            observer.progress((double) finished.members().size() / sweep.size());
        };
        try {
            cluster.run(work, recipient, () -> Thread.currentThread().isInterrupted() || observer.isCancelled());
        } catch (CancellationException e) {
            finished.save(List.of());
            throw e;
        }
    }
}
