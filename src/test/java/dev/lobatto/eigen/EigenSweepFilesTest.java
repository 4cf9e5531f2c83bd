package dev.lobatto.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EigenSweepFilesTest {
    @Test
    void aMemberThatTurnsComplexKeepsItsImaginaryPart(@TempDir Path folder) throws IOException {
        String damped = """
                unknowns = ["u"]
                equations = ["s^2*u + g*s*u + u = 0"]
                eigen.value = "s"
                sweep.g = [10, 1]
                report.twice = "2*s"
                """;
        Run.solve(folder, damped).ok();
        List<String> lines = Files.readAllLines(folder.resolve("out/report.csv"));
        int column = List.of(lines.getFirst().split(",", -1)).indexOf("twice_im");
        assertEquals(Math.sqrt(3), Double.parseDouble(lines.getLast().split(",", -1)[column]), 1e-14);
    }
}
