package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** One execution of a sweep on a cluster, as the process that gathers the results sees it. */
record ClusterRun(JobPlanner planner, Job job, Sweep sweep, List<Basis> bases, int lanes) {
    /** Other machines may have wider vectors than this one, and a stretch should fill those too. */
    private static final int WIDEST_LANES = 8;

    /** What is sent of a state beside its reports and coefficients, without its fields and with them. */
    private static final int BYTES_OF_A_BARE_STATE = 32;

    private static final int BYTES_BESIDE_THE_FIELDS = 500;

    /** Guesses for a continuation, which stand until its results have been measured. */
    private static final int POINTS_OF_A_DIAGRAM = 200;

    private static final int LANDMARKS_OF_A_DIAGRAM = 16;

    /** The pictures show no more members than this, and keep no more bytes of them. */
    private static final int MOST_SAMPLES = 1024;

    private static final double MOST_BYTES_OF_SAMPLES = 1 << 25;

    /** The observer must be a {@link ComputeCluster.Client}. */
    void run(ComputeCluster cluster, FinishedMembers finished, Observer observer) {
        ComputeCluster.Client client = (ComputeCluster.Client) observer;
        ResultCodec codec = new ResultCodec(planner.model().problem());
        Consumer<ComputeCluster.Parcel> recipient = parcel -> {
            List<Journal.Entry> entries = codec.decode(parcel.entries());
            int first = finished.members().size();
            if (!parcel.part().isEmpty()) {
                client.admit(parcel.part(), first, first + entries.size());
            }
            finished.add(entries);
            if (finished.isCheckpointDue()) {
                finished.save(List.of());
            }
            observer.progress((double) finished.members().size() / sweep.size());
        };
        try {
            cluster.run(
                    work(client, finished.members().size()),
                    recipient,
                    () -> Thread.currentThread().isInterrupted() || observer.isCancelled());
        } catch (CancellationException e) {
            finished.save(List.of());
            throw e;
        }
    }

    private ComputeCluster.Work work(ComputeCluster.Client client, int first) {
        double bare = BYTES_OF_A_BARE_STATE
                + 2.0 * Double.BYTES * planner.model().problem().reports().size();
        double fields = Double.BYTES
                * Domain.gridValues(bases)
                * planner.model().variables().size()
                * (job instanceof Eigen ? 2 : 1);
        double ofResult = switch (job) {
            case Eigen eigen -> eigen.count() + 1;
            case Continuation _ -> POINTS_OF_A_DIAGRAM;
            default -> 1;
        };
        double states = job instanceof Time time && time.saveEvery().isPresent()
                ? new SaveTimes(time).stretches() + 1.0
                : ofResult;
        boolean sendsFields = client.wantsAllFields();
        boolean thinned = !sendsFields || job instanceof Continuation;
        int stride = thinned && client.acceptSample() ? sampleStride(ofResult * fields) : 0;
        double whole = (stride > 0 ? ofResult / stride : 0)
                + (!sendsFields ? 0 : job instanceof Continuation ? LANDMARKS_OF_A_DIAGRAM : states);
        return new ComputeCluster.Work(
                bases.stream().map(basis -> basis.size().orElseThrow()).toList(),
                first,
                sweep.size(),
                lanes == 1 ? 1 : lanes * Math.ceilDiv(WIDEST_LANES, lanes),
                states * bare + whole * (fields + BYTES_BESIDE_THE_FIELDS),
                sendsFields,
                client.staging().map(Path::toString).orElse(""),
                stride);
    }

    /** A power of two, as that of the pictures of a local run is. */
    private int sampleStride(double bytesEach) {
        double samples = Math.clamp(MOST_BYTES_OF_SAMPLES / bytesEach, 1, MOST_SAMPLES);
        int stride = 1;
        while (Math.ceilDiv(sweep.size(), stride) > samples) {
            stride *= 2;
        }
        return stride;
    }
}
