package dev.lobatto.batch.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.cli.Run;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockedFileTest {
    /** Another process, which says whether it gets the file. */
    static final class Rival {
        public static void main(String[] arguments) throws IOException {
            System.out.print(LockedFile.open(Path.of(arguments[0])).isPresent());
        }
    }

    @Test
    void aRefusalInThisProcessLeavesTheLockInPlace(@TempDir Path folder) throws IOException, InterruptedException {
        Path file = folder.resolve("lock");
        try (var _ = LockedFile.open(file).orElseThrow()) {
            assertTrue(LockedFile.open(folder.resolve("./lock")).isEmpty());
            assertEquals(
                    "false",
                    Run.java(Rival.class.getName(), file.toString()).ok().out());
        }
        LockedFile.open(file).orElseThrow().close();
    }
}
