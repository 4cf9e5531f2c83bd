package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.io.data.DataFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FloatFieldsTest {
    private static final int N = 512;
    private static final int MEMBERS = 3;

    @TempDir
    Path folder;

    private Path solve(String precision) {
        Path file = Run.write(folder, """
                unknowns = ["u"]
                equations = ["dt(u) = nu*dxx(u)"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = %d }
                initial.u = "sin(x)"
                time = { end = 1, step = 0.25 }
                sweep.nu = { from = 1, to = 3, count = %d }
                solver.precision = "%s"
                """.formatted(N, MEMBERS, precision));
        Run.file(file, folder.resolve(precision), "--no-plots").ok();
        return folder.resolve(precision).resolve("solution.nc");
    }

    @Test
    void fieldsAndTheirStatisticsAreStoredAsFloats() throws IOException {
        Path single = solve("single");
        // The members, their mean and their spread, and the fill values of those three variables.
        long floats = (MEMBERS + 2L) * N + 3;
        assertEquals(Files.size(solve("double")) - floats * Float.BYTES, Files.size(single));
        double[] last =
                DataFile.read(single, "u", List.of(2), List.of("x")).parts().getFirst();
        double[] mean =
                DataFile.read(single, "u_mean", List.of(), List.of("x")).parts().getFirst();
        assertTrue(last.length == N && mean.length == N);
        for (int j = 0; j < N; j++) {
            double sine = Math.sin(2 * Math.PI * j / N);
            assertEquals(Math.exp(-3) * sine, last[j], 3e-8);
            assertEquals((Math.exp(-1) + Math.exp(-2) + Math.exp(-3)) / 3 * sine, mean[j], 1e-7);
        }
    }
}
