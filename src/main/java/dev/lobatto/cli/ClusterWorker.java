package dev.lobatto.cli;

import dev.lobatto.Lobatto;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.io.ProblemFile;
import java.util.ArrayList;
import java.util.List;

/** One core of a cluster, with its own plan for the sweep of a file. */
public final class ClusterWorker implements AutoCloseable {
    private final ProblemFile file;
    private final SweepRun plan;

    public ClusterWorker(ProblemFile file) {
        this.file = file;
        plan = (SweepRun)
                Lobatto.planSweep(file.problem(), file.job(), file.sweep().orElseThrow());
    }

    /** Computes the members from {@code first} to before {@code end}. */
    public byte[] compute(List<Integer> sizes, int first, int end) {
        List<Journal.Entry> entries = new ArrayList<>();
        plan.compute(sizes, first, end, entries::add);
        return new ResultCodec(file.problem()).encode(entries);
    }

    @Override
    public void close() {
        plan.close();
    }
}
