package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stops real processes at random moments, and compares the files after resuming with those of a run left alone. */
public class KillTest {
    private static final String FLAME = """
            unknowns = ["u"]
            equations = ["dt(u) + u*dx(u) + dxx(u) + a*dxxxx(u) = 0"]
            [domain]
            x = { basis = "fourier", range = [0, 22], n = 64 }
            [parameters]
            a = 1
            [initial]
            u = "cos(2*pi*x/22)*(1 + sin(2*pi*x/22))"
            [report]
            energy = "mean(u^2)"
            [time]
            scheme = "sbdf3"
            step = 0.01
            checkpoint_seconds = 0.02
            """;
    private static final String LONG_RUN = FLAME + "end = 2500\nsave_every = 2.5\n";
    private static final String SWEEP =
            FLAME + "end = 30\nsave_every = 20\n[sweep]\na = { from = 0.8, to = 1.2, count = 403 }\n";

    @TempDir
    Path folder;

    private static Process launch(Path file, Path out, String... prefix) throws IOException {
        List<String> command = new ArrayList<>(List.of(prefix));
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of("run", file.toString(), "--out", out.toString(), "--no-plots", "--resume"));
        return new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(file.resolveSibling("errors.txt").toFile())
                .start();
    }

    /** Waits until the process has written a checkpoint of its own, beyond the empty one of its start. */
    private static void awaitProgress(Process process, Path out) throws IOException, InterruptedException {
        Path state = out.resolve("checkpoint.state");
        Object seen = null;
        for (int changes = 0; changes < 2 && process.isAlive(); Thread.sleep(2)) {
            try {
                Object now = Files.getLastModifiedTime(state);
                changes += now.equals(seen) ? 0 : 1;
                seen = now;
            } catch (NoSuchFileException notYet) {
                seen = null;
            }
        }
    }

    /** Kills a run of a problem three times, once politely, and checks the files that it finally leaves. */
    public static void assertSurvivesKills(Path folder, String problem) throws IOException, InterruptedException {
        Path file = Run.write(folder, problem);
        Path out = folder.resolve("killed");
        Random random = new Random(problem.length());
        int kills = 0;
        while (kills < 3) {
            Process process = launch(file, out);
            awaitProgress(process, out);
            Thread.sleep(random.nextInt(60));
            if (kills == 1) {
                process.destroy();
            } else {
                process.destroyForcibly();
            }
            process.waitFor();
            if (!Files.exists(out.resolve("checkpoint.state"))) {
                break;
            }
            kills++;
        }
        assertTrue(kills > 0, "the run was too short to kill");
        assertEndsAsIfLeftAlone(file, out);
    }

    private static void assertEndsAsIfLeftAlone(Path file, Path out) throws IOException, InterruptedException {
        if (Files.exists(out.resolve("checkpoint.state"))) {
            assertEquals(0, launch(file, out).waitFor(), Files.readString(file.resolveSibling("errors.txt")));
        }
        Path alone = file.resolveSibling("alone");
        assertEquals(0, launch(file, alone).waitFor());
        for (String name : List.of("solution.nc", "report.csv")) {
            assertArrayEquals(Files.readAllBytes(alone.resolve(name)), Files.readAllBytes(out.resolve(name)), name);
        }
        assertFalse(Files.exists(out.resolve("checkpoint.state")) || Files.exists(out.resolve("checkpoint.results")));
    }

    @Test
    void multistepRun() throws IOException, InterruptedException {
        assertSurvivesKills(folder, LONG_RUN);
    }

    @Test
    void sweep() throws IOException, InterruptedException {
        assertSurvivesKills(folder, SWEEP);
    }

    @Test
    void aDiskThatFillsCostsNothing() throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "a limit on file size needs a shell");
        Path file = Run.write(folder, LONG_RUN + "[solver]\nfft = \"java\"\n");
        Path out = folder.resolve("full");
        assertEquals(
                3,
                launch(file, out, "/bin/bash", "-c", "ulimit -f 200; exec \"$@\"", "limit")
                        .waitFor());
        String message = Files.readString(folder.resolve("errors.txt"));
        assertTrue(message.contains("cannot be written") && message.contains("--resume"), message);
        assertTrue(Files.size(out.resolve("checkpoint.results")) > 1000);
        Run.of("run", file.toString(), "--out", out.toString()).ends(2, "interrupted run", "--resume");
        Run.of("run", file.toString(), "--out", out.toString(), "--resume", "--set", "a=2")
                .ends(2, "parameters.a");
        assertEndsAsIfLeftAlone(file, out);
        Run.of("run", file.toString(), "--out", out.toString(), "--resume").ends(2, "has finished");
    }
}
