package dev.lobatto.fuzz;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.ResultCodec;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.zip.CRC32C;

/** The two files of a checkpoint, reached behind their checksums. */
final class StoredRun {
    private static final Problem PROBLEM = Problem.builder()
            .axis("x", Basis.fourier(4))
            .unknown("u")
            .equation("dt(u) = dxx(u) - u^2")
            .initial("u", "1 + sin(x)")
            .report("level", "mean(u)")
            .build();
    private static final Time TIME =
            Time.until(1).step(0.05).scheme(Scheme.SBDF3).saveEvery(0.25);

    private StoredRun() {}

    /** Stops a run after so many saved times, or soon in any case, since a damaged state may never reach its end. */
    private static void run(Checkpoints checkpoints, int savedTimes) {
        int[] seen = new int[2];
        try (ProblemPlan plan = Lobatto.plan(PROBLEM, TIME)) {
            Observer observer = new Observer() {
                @Override
                public void saved(Solution solution) {
                    seen[0]++;
                }

                @Override
                public boolean isCancelled() {
                    return seen[0] >= savedTimes || seen[1]++ > 30;
                }
            };
            plan.execute(Inputs.none(), observer, checkpoints);
        } catch (CancellationException asAsked) {
            // The checkpoint is what is wanted.
        }
    }

    /** Returns the state file of a run that was stopped, without its checksum. */
    static byte[] state(Path folder) throws IOException {
        Checkpoints checkpoints = Checkpoints.in(folder).everySeconds(0);
        checkpoints.discard();
        run(checkpoints, 3);
        Files.copy(checkpoints.files().get(1), folder.resolve("sound"), REPLACE_EXISTING);
        byte[] bytes = Files.readAllBytes(checkpoints.files().getFirst());
        return Arrays.copyOf(bytes, bytes.length - Long.BYTES);
    }

    static void resumeFrom(byte[] state, Path folder) throws IOException {
        Checkpoints checkpoints = Checkpoints.in(folder);
        CRC32C checksum = new CRC32C();
        checksum.update(state);
        ByteBuffer file =
                ByteBuffer.allocate(state.length + Long.BYTES).put(state).putLong(checksum.getValue());
        Files.write(checkpoints.files().getFirst(), file.array());
        Files.copy(folder.resolve("sound"), checkpoints.files().get(1), REPLACE_EXISTING);
        run(checkpoints.resume(), 10);
    }

    /** Returns a solution in the form that the file of results holds it in. */
    static byte[] solutions() {
        try (ProblemPlan plan = Lobatto.plan(PROBLEM, TIME)) {
            return new ResultCodec(PROBLEM).encode(List.of(new Journal.Entry("", List.of(plan.execute()))));
        }
    }

    static void readSolutions(byte[] bytes) {
        try {
            for (Journal.Entry entry : new ResultCodec(PROBLEM).decode(bytes.clone())) {
                for (Solution solution : entry.solutions()) {
                    solution.fieldNames()
                            .forEach(name -> solution.field(name).real().values());
                    solution.reportNames().forEach(solution::complexReport);
                }
            }
        } catch (UncheckedIOException damaged) {
            throw new InvalidInputException(String.valueOf(damaged.getMessage()));
        }
    }
}
