package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of integral equations, shocks and waves between walls. */
class ToolboxExamplesTest {
    @TempDir
    Path out;

    private Run example(String name) {
        Run run = Run.example(name, out, "--no-plots");
        assertEquals(List.of(), run.warnings());
        return run;
    }

    @Test
    void love() {
        assertEquals(1.91903199312695, example("love").report("centre"), 1e-13);
    }

    @Test
    void burgersShock() {
        Run run = example("burgers-shock");
        assertEquals(0.647711543539127, run.report("probe"), 1e-5);
        assertEquals(0.948, run.report("peak"), 0.01);
    }

    @Test
    void organPipe() {
        Run run = example("organ-pipe");
        assertEquals(1, run.report("energy"), 1e-9);
        assertEquals(0, run.report("change"), 1e-7);
    }
}
