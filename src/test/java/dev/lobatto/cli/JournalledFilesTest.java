package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The checkpoint of a command holds no fields that solution.nc holds, nor any that are not to be saved. */
class JournalledFilesTest {
    private static final int MEMBERS = 60;

    /** The first member fails. */
    private static final String HEAT = """
            unknowns = ["u"]
            equations = ["dt(u) = nu*dxx(u) + u/(nu - 1)/1000"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 128 }
            initial.u = "sin(x)"
            time = { end = 0.2, step = 0.1, save_every = 0.1 }
            solver = { tuning = "latency", fft = "java" }
            sweep.nu = { from = 1, to = 2, count = 60 }
            report.peak = "u(x=pi/2)"
            """;

    @TempDir
    Path folder;

    private String problem = HEAT;

    /** Runs until it has been asked so often whether to stop.  */
    private Run run(String out, int patience, String... options) {
        List<String> arguments = new ArrayList<>(List.of(
                "run",
                Run.write(folder, problem).toString(),
                "--json",
                "--resume",
                "--threads",
                "1",
                "--out",
                folder.resolve(out).toString()));
        arguments.addAll(List.of(options));
        AtomicInteger left = new AtomicInteger(patience);
        return Run.of(() -> left.decrementAndGet() < 0, arguments);
    }

    private void assertEndsAsIfLeftAlone(String... options) throws IOException {
        Run resumed = run("broken", Integer.MAX_VALUE, options);
        Run alone = run("alone", Integer.MAX_VALUE, options);
        assertEquals(alone.at("/error"), resumed.at("/error"));
        assertEquals(alone.at("/members"), resumed.at("/members"));
        assertEquals(alone.at("/files"), resumed.at("/files"));
        for (var name : alone.at("/files")) {
            assertEquals(
                    -1,
                    Files.mismatch(folder.resolve("alone/" + name.asText()), folder.resolve("broken/" + name.asText())),
                    name.asText());
        }
    }

    private long checkpointBytes() throws IOException {
        return Files.size(folder.resolve("broken/checkpoint.results"))
                + Files.size(folder.resolve("broken/checkpoint.state"));
    }

    @Test
    void theFieldsAreOnTheDiskOnceAndAreCheckedThere() throws IOException {
        int done = run("broken", MEMBERS, "--no-plots")
                .ends(3, "--resume")
                .at("/members")
                .size();
        Path solution = folder.resolve("broken/solution.nc");
        assertTrue(done > 5 && Files.size(solution) > done * 3L * 128 * Double.BYTES);
        assertTrue(Files.size(folder.resolve("broken/checkpoint.results")) < 1000 + 100L * done);

        byte[] sound = Files.readAllBytes(solution);
        byte[] damaged = sound.clone();
        damaged[damaged.length - 100] ^= 1;
        Files.write(solution, damaged);
        run("broken", MEMBERS, "--no-plots").ends(2, "solution.nc", "damaged");
        assertArrayEquals(damaged, Files.readAllBytes(solution));
        Files.delete(solution);
        run("broken", MEMBERS, "--no-plots").ends(2, "solution.nc", "missing");
        Files.write(solution, sound);

        // A setting that may change does not move the records.
        run("broken", 10, "--no-plots", "--set", "title=" + "long".repeat(2000)).ends(3, "--resume");
        assertEndsAsIfLeftAlone("--no-plots");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "eigen = { value = 's', count = 2 }",
                "parameters.s = 0\ncontinuation = { parameter = 's', range = [0, 1] }"
            })
    void modesAndBranchesResumeToo(String job) throws IOException {
        problem = """
                unknowns = ["u"]
                equations = ["dxx(u) + s*u = a*u"]
                conditions = ["u(walls) = 0"]
                domain.x = { basis = "chebyshev", range = [0, 1], n = 16 }
                solver.tuning = "latency"
                sweep.a = [1, 2, 3]
                report.middle = "u(x=0.3)"
                """ + job;
        int done = 0;
        for (int patience = 1; done == 0; patience += 1 + patience / 2) {
            done = run("broken", patience, "--no-plots")
                    .ends(3, "--resume")
                    .at("/members")
                    .size();
        }
        assertEndsAsIfLeftAlone("--no-plots");
    }

    @Test
    void withoutFieldsTheCheckpointHasNone() throws IOException {
        int done = run("broken", MEMBERS, "--no-plots", "--no-fields")
                .at("/members")
                .size();
        assertTrue(done > 5 && checkpointBytes() < 5000 + 100L * done, checkpointBytes() + " bytes");
        run("broken", MEMBERS, "--no-plots").ends(2, "add --no-fields");
        assertEndsAsIfLeftAlone("--no-plots", "--no-fields");
    }

    @Test
    void aRunMayGiveUpItsFieldsAndKeepsItsPictures() throws IOException {
        run("broken", MEMBERS).ends(3, "--resume");
        assertEndsAsIfLeftAlone("--no-fields");
        assertTrue(Files.exists(folder.resolve("broken/u-sweep.png")));
    }
}
