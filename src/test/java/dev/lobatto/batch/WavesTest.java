package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WavesTest {
    private static ComputeCluster.Work work(int first, int end, int lanes, double bytesEach) {
        return new ComputeCluster.Work(List.of(), first, end, lanes, bytesEach, true, "", 0);
    }

    private static int members(List<int[]> wave) {
        return wave.getLast()[1] - wave.getFirst()[0];
    }

    @Test
    void everyMemberComesOnceAndNoWavePassesItsBytes() {
        Random random = new Random(16);
        for (int trial = 0; trial < 500; trial++) {
            int first = random.nextInt(50);
            int end = first + 1 + random.nextInt(5000);
            int lanes = random.nextBoolean() ? 1 : 8;
            double bytesEach = Math.pow(10, random.nextDouble(1, 9));
            Waves waves = new Waves(work(first, end, lanes, bytesEach), 1e8, random.nextInt(2) * random.nextInt(999));
            int next = first;
            while (waves.hasNext()) {
                int cores = 1 + random.nextInt(1000);
                List<int[]> wave = waves.next(cores);
                assertTrue(wave.size() <= cores && (members(wave) == 1 || members(wave) * bytesEach <= 1e8));
                for (int[] task : wave) {
                    assertEquals(next, task[0]);
                    assertTrue(task[1] > next && (lanes * bytesEach > 1e8 || (next - first) % lanes == 0));
                    next = task[1];
                }
            }
            assertEquals(end, next);
        }
    }

    @Test
    void smallResultsFillAllCoresAndLargerOnesThanExpectedShrinkTheNextWave() {
        Waves waves = new Waves(work(0, 10_000_000, 8, 50), 1e8, 0);
        List<int[]> wave = waves.next(1000);
        assertEquals(1000, wave.size());
        waves.measured(wave, 1e6 * members(wave));
        assertEquals(96, members(waves.next(1000)));
    }
}
