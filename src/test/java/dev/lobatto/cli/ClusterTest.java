package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.io.ProblemFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The engine's side of a cluster, with a second plan in this process in place of another machine. */
class ClusterTest {
    @TempDir
    Path folder;

    private static Optional<ComputeCluster> secondPlan(ProblemFile file) {
        return Optional.of((work, recipient, _) -> {
            try (var plan = new ClusterWorker(file)) {
                for (int first = work.first(); first < work.end(); first += 2 * work.lanes()) {
                    recipient.accept(plan.compute(work.sizes(), first, Math.min(first + 2 * work.lanes(), work.end())));
                }
            }
        });
    }

    @Test
    void membersComputedElsewhereGiveTheSameFilesAlsoWhenOneFailsAndTheSizeIsOpen() throws IOException {
        Path file = Run.write(
                folder,
                Problems.BLOW_UP
                                .replace(", n = 16", "")
                                .replace("\"a\"", "\"a*(1 + sin(x)/2)\"")
                                .replace("end = 2,", "end = 0.5, save_every = 0.2,")
                        + "sweep.a = [0.1, 9, 0.5, 0.2, 0.3]");
        Run.file(file, folder.resolve("here"), "--no-plots").ends(3, "1 of 5 members failed");

        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        List<String> command = List.of(
                "run",
                file.toString(),
                "--no-plots",
                "--out",
                folder.resolve("there").toString());
        assertEquals(
                3,
                Invocation.run(command, new Terminal(nowhere, nowhere, false, () -> false), ClusterTest::secondPlan));
        for (String name : List.of("solution.nc", "report.csv")) {
            assertEquals(-1, Files.mismatch(folder.resolve("here/" + name), folder.resolve("there/" + name)), name);
        }
    }
}
