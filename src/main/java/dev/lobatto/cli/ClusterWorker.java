package dev.lobatto.cli;

import dev.lobatto.batch.ComputeCluster.Parcel;
import dev.lobatto.batch.ComputeCluster.Work;
import dev.lobatto.batch.Failures;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.result.Contents;
import dev.lobatto.io.result.Part;
import dev.lobatto.job.Outcome;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One core of a cluster, with its own plan for the sweep of a file. It sends back no more than is wanted. */
public final class ClusterWorker implements AutoCloseable {
    private final ProblemFile file;
    private final SweepRun plan;

    public ClusterWorker(ProblemFile file) {
        this.file = file;
        plan = PlannedFile.planSweep(file, file.problem());
    }

    /**
     * Computes the members from {@code first} to before {@code end}.
     *
     * @param abandoned says that the result is not wanted any more, as when another attempt has finished
     */
    public Parcel compute(Work work, int first, int end, BooleanSupplier abandoned) throws IOException {
        boolean inParts = !work.staging().isEmpty();
        Contents contents = new Contents(file, inParts || work.sendsFields(), inParts, Version.name());
        try (Part part = inParts ? new Part(Path.of(work.staging()), contents, first) : null) {
            Packer packer = new Packer(work, contents, part, first);
            plan.compute(work.sizes(), first, end, entry -> {
                if (abandoned.getAsBoolean()) {
                    throw new CancellationException();
                }
                packer.add(entry);
            });
            return new Parcel(new ResultCodec(file.problem()).encode(packer.entries), part == null ? "" : part.seal());
        }
    }

    @Override
    public void close() {
        plan.close();
    }

    /** Passes each member to the part, if there is one, and keeps what is to be sent of it. */
    private static final class Packer {
        final List<Journal.Entry> entries = new ArrayList<>();
        private final Work work;
        private final Contents contents;
        private final @Nullable Part part;
        private int member;
        private boolean outlined;

        /** The next sound member stands in for one of the sample that fails. */
        private boolean owesSample;

        Packer(Work work, Contents contents, @Nullable Part part, int first) {
            this.work = work;
            this.contents = contents;
            this.part = part;
            member = first;
        }

        void add(Journal.Entry entry) {
            if (part != null) {
                part.add(entry.failure(), Failures.saved(entry));
            }
            owesSample |= work.sampleStride() > 0 && (member % work.sampleStride() == 0 || member == work.end() - 1);
            boolean sampled = owesSample && entry.failure().isEmpty();
            owesSample &= !sampled;
            member++;
            entries.add(entry.map((solution, last) -> sampled && last ? solution : needed(solution)));
        }

        private Solution needed(Solution solution) {
            if (work.sendsFields() && !(contents.file().job() instanceof Continuation)) {
                return solution;
            }
            Outcome remainder = contents.remainder((Outcome) solution, !outlined);
            outlined |= ((Outcome) solution).isWhole();
            return remainder;
        }
    }
}
