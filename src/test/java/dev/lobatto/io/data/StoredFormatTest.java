package dev.lobatto.io.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.cli.Run;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results of format version 1 stay readable, and new results still hold all that they held. */
class StoredFormatTest {
    private static final Path STORED = Path.of("src/test/resources/format-1").toAbsolutePath();

    @TempDir
    Path out;

    @Test
    void aNewResultHasEveryVariableAndColumnOfTheStoredOne() throws IOException {
        Run.file(STORED.resolve("problem.toml"), out, "--no-plots").ok();
        try (FileChannel storedFile = FileChannel.open(STORED.resolve("solution.nc"));
                FileChannel newFile = FileChannel.open(out.resolve("solution.nc"))) {
            Map<String, NetcdfVariable> stored = ClassicNetcdf.variables(storedFile);
            Map<String, NetcdfVariable> written = ClassicNetcdf.variables(newFile);
            assertEquals(14, stored.size());
            for (String name : stored.keySet()) {
                NetcdfVariable old = stored.get(name);
                int count = Element.count(old.shape());
                assertEquals(old.dimensions(), written.get(name).dimensions(), name);
                assertArrayEquals(old.decoded(0, count), written.get(name).decoded(0, count), 1e-13, name);
            }
        }
        assertTrue(header(out).containsAll(header(STORED)));
    }

    @Test
    void aRunContinuesFromTheStoredResultAtAnotherResolution() {
        Run run = Run.file(
                STORED.resolve("problem.toml"),
                out,
                "--no-plots",
                "--set",
                "data.earlier=" + STORED.resolve("solution.nc") + ":u[0]",
                "--set",
                "initial.u=earlier",
                "--set",
                "domain.x.n=13");
        assertEquals(Math.exp(-1.5) * Math.cos(2), run.ok().number("/members/1/report/origin/re"), 1e-13);
    }

    private static List<String> header(Path folder) throws IOException {
        return List.of(
                Files.readAllLines(folder.resolve("report.csv")).getFirst().split(",", -1));
    }
}
