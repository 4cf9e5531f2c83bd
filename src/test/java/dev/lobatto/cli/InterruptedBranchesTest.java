package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterruptedBranchesTest {
    /** The unknown is of the order of 1e-9, so the checkpoint must hold its unit. */
    private static final String FORK = """
            unknowns = ["u"]
            equations = ["dt(u) = dxx(u) + r*u - 1e18*u^3"]
            conditions = ["u(walls) = 0"]
            domain.x = { basis = "sincos", range = [0, "pi"]SIZE }
            parameters.r = 0.5
            continuation = { parameter = "r", range = [0.5, 1.5], switch = 1 }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {", n = 16", ""})
    void theBranchesSoFarAreWrittenAndTheRunGoesOnToTheSameEnd(String size) throws IOException {
        Path file = Run.write(folder, FORK.replace("SIZE", size));
        Path out = folder.resolve("broken");
        AtomicInteger asked = new AtomicInteger();
        Run run = Run.of(
                () -> asked.incrementAndGet() > 100,
                List.of("run", file.toString(), "--json", "--out", out.toString()));
        assertEquals(1, run.ends(3, "interrupted", "--resume").number("/points/0/parameter"), 1e-12);
        assertTrue(run.out().contains("the run stopped"), run::out);
        List<String> soFar = Files.readAllLines(out.resolve("branches.csv"));

        Run.file(file, folder.resolve("whole"), "--no-plots").ok();
        List<String> whole = Files.readAllLines(folder.resolve("whole/branches.csv"));
        assertTrue(soFar.size() < whole.size());
        assertEquals(whole.subList(0, soFar.size()), soFar);
        Run.of("run", file.toString(), "--json", "--out", out.toString(), "--no-plots", "--resume")
                .ok();
        assertEquals(whole, Files.readAllLines(out.resolve("branches.csv")));
    }
}
