package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class BenchCommandTest {
    @Test
    void bothBackEndsAreRunOnTheSameData() {
        Run run = Run.of("bench", "fft", "4x6@3");
        List<String> row = List.of(run.out().lines().toList().getLast().split(" +", -1));
        assertTrue(run.exit() == 0 && row.getFirst().equals("4x6@3"), run.toString());
        assertTrue(Double.parseDouble(row.getLast()) < 1e-14, run.out());
    }

    @Test
    void wrongWordsAreExplained() {
        Run.of("bench", "--json").ends(2, "bench fft");
        Run.of("bench", "fft", "12y", "--json").ends(2, "'12y' is not a size");
        Run.of("bench", "fft", "compex:8", "--json").ends(2, "complex");
        Run.of("bench", "fft", "0", "--json").ends(2, "length of at least 1");
    }
}
