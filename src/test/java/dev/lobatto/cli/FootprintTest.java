package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FootprintTest {
    /**
     * A field takes 23.9 MB. The heap has room for six and for the program, but not for seven, and this collector leaves no
     * gaps. The forcing is no sum of products and the walls disagree, so the solve is transformed, lifted and refined.
     */
    @Test
    void aBoxIsSolvedAndWrittenInSixCopiesOfItsField(@TempDir Path folder) throws IOException, InterruptedException {
        Path problem = Run.write(folder, """
                unknowns = ["u"]
                equations = ["lap(u) = 1/(4 + x*y + z)"]
                conditions = ["u(x=-1) = 1", "u(x=1) = 0", "u(y=-1) = 0", "u(y=1) = 0", "u(z=-1) = 0", "u(z=1) = 0"]
                domain.x = { basis = "chebyshev", range = [-1, 1], n = 144 }
                domain.y = { basis = "chebyshev", range = [-1, 1], n = 144 }
                domain.z = { basis = "chebyshev", range = [-1, 1], n = 144 }
                """);
        Path out = folder.resolve("out");
        Run run = Run.java(
                "-XX:+UseSerialGC",
                "-Xmn3m",
                "-Xmx158m",
                Main.class.getName(),
                "run",
                problem.toString(),
                "--no-plots",
                "--out",
                out.toString());
        assertEquals(0, run.exit(), run.err());
        assertTrue(Files.size(out.resolve("solution.nc")) > 8 * 144 * 144 * 144);
        assertTrue(Run.of("explain", problem.toString()).out().contains("memory: about 143.3 MB"));
    }
}
