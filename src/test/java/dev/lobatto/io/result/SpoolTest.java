package dev.lobatto.io.result;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    @Test
    void arraysBeyondTheRoomWaitOnTheDiskAndAllComeBackInOrder(@TempDir Path parent) throws IOException {
        Random random = new Random(1);
        List<double[]> arrays = IntStream.of(60, 30, 40_000, 1, 1 << 14)
                .mapToObj(length -> random.doubles(length).toArray())
                .toList();
        try (ResultFolder folder = ResultFolder.claim(parent.resolve("out"), false);
                Spool spool = new Spool(folder, 100)) {
            for (double[] values : arrays) {
                spool.add(values);
            }
            assertEquals(
                    3 * Integer.BYTES + (40_001L + (1 << 14)) * Double.BYTES,
                    Files.size(folder.staging().resolve("spool")));
            for (double[] values : arrays) {
                assertArrayEquals(values, spool.take());
            }
        }
        assertFalse(Files.exists(parent.resolve("out")));
    }
}
