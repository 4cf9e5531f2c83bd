package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
    @Test
    void bothBackEndsAreRunOnTheSameData() {
        Run run = Run.of("bench", "fft", "4x6@3", "--no-plots");
        List<String> row = List.of(run.out().lines().toList().getLast().split(" +", -1));
        assertTrue(run.exit() == 0 && row.getFirst().equals("4x6@3"), run.toString());
        assertTrue(Double.parseDouble(row.getLast()) < 1e-14, run.out());
    }

    @Test
    void speedIsDrawnAgainstSizeWithJTransforms(@TempDir Path folder) throws IOException {
        String text = BenchCommand.run(
                CommandOptions.parse(List.of("bench", "fft", "3x4", "4x4", "--out", folder.toString())), () -> false);
        String[] row = text.lines().toList().getLast().split(" +", -1);
        assertTrue(text.contains("JTransforms") && Double.parseDouble(row[4]) > 0, text);
        boolean withoutFonts = text.startsWith("No picture") && System.getenv("CI") == null;
        assertTrue(
                withoutFonts
                        || ImageIO.read(folder.resolve("fft-speed.png").toFile())
                                        .getWidth()
                                > 0,
                text);
    }

    @Test
    void wrongWordsAreExplained() {
        Run.of("bench", "--json").ends(2, "bench fft");
        Run.of("bench", "fft", "12y", "--json").ends(2, "'12y' is not a size");
        Run.of("bench", "fft", "compex:8", "--json").ends(2, "complex");
        Run.of("bench", "fft", "0", "--json").ends(2, "length of at least 1");
    }
}
