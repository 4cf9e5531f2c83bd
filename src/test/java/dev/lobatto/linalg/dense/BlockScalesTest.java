package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockScalesTest {
    @Test
    void aWeakCouplingChangesNothingAndAStrongOneIsBroughtToOne() {
        BlockScales scales = new BlockScales(new int[] {5, 5}, new int[] {5, 5});
        double[] weights = {1, 1};
        for (double coupling : new double[] {0x1p-80, 0x1p80}) {
            scales.include(0, 0, 1);
            scales.include(0, 1, coupling);
            scales.include(1, 1, 1);
            assertEquals(coupling > 1, scales.weigh(weights));
            assertArrayEquals(new double[] {1, Math.min(1, 1 / coupling)}, weights);
        }
        assertFalse(scales.weigh(weights), "a matrix of zeros has no pairing");
    }

    @Test
    void aSparseMatrixIsSolvedAsWellInAnyUnits() {
        Random random = new Random(1);
        int n = 12;
        int[] groups = IntStream.range(0, n).map(i -> i / 3).toArray();
        for (int trial = 0; trial < 200; trial++) {
            double[] rowUnits =
                    random.doubles(n, -20, 20).map(e -> Math.pow(10, e)).toArray();
            double[] units =
                    random.doubles(n, -20, 20).map(e -> Math.pow(10, e)).toArray();
            double[] matrix = new double[n * n];
            double[] x = new double[n];
            for (int at = 0; at < matrix.length; at++) {
                int i = at / n;
                int j = at % n;
                boolean tied = groups[j] == groups[i] || groups[j] == (groups[i] + 1) % 4;
                double entry = rowUnits[groups[i]] * (i == j ? 4 : tied ? random.nextDouble(-1, 1) : 0);
                matrix[at] = entry / units[groups[j]];
                x[i] += entry;
            }
            DenseLu factors = DenseLu.factor(matrix, groups, groups);
            factors.solve(x, 0);
            assertTrue(factors.reciprocalCondition() > 1e-6);
            assertTrue(
                    IntStream.range(0, n).allMatch(j -> Math.abs(x[j] / units[groups[j]] - 1) < 1e-12),
                    Arrays.toString(x));
        }
    }
}
