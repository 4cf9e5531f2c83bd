package dev.lobatto.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A quick, seeded stand-in for tools/fuzz. */
class DamagedInputTest {
    private static final int TRIALS = 300;
    private static final byte[] TELLING = {0, 1, 2, 5, 127, -128, -1, '9', ',', '(', ')', '"', '\n', '^'};

    @ParameterizedTest
    @EnumSource
    void soundInputIsAcceptedAndDamagedInputNeverCrashes(Target target, @TempDir Path folder) throws IOException {
        List<byte[]> seeds = target.seeds(folder);
        assertTrue(target.accepts(seeds.getFirst(), folder));
        Random random = new Random(target.name().hashCode());
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = damaged(seeds.get(trial % seeds.size()), random);
            boolean accepted = assertDoesNotThrow(
                    () -> target.accepts(bytes, folder),
                    () -> Base64.getEncoder().encodeToString(bytes));
            refused += accepted ? 0 : 1;
        }
        assertTrue(refused > TRIALS / 10, "only " + refused + " were refused");
    }

    private static byte[] damaged(byte[] sound, Random random) {
        byte[] bytes = Arrays.copyOf(sound, random.nextInt(10) == 0 ? 1 + random.nextInt(sound.length) : sound.length);
        for (int edit = random.nextInt(3); edit >= 0; edit--) {
            byte value = random.nextBoolean()
                    ? TELLING[random.nextInt(TELLING.length)]
                    : sound[random.nextInt(sound.length)];
            bytes[random.nextInt(bytes.length)] = value;
        }
        return bytes;
    }
}
