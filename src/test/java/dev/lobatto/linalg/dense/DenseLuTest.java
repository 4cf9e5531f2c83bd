package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseLuTest {
    @Property(tries = 60, seed = "1")
    void solutionsLeaveResidualsOfRoundingSize(
            @ForAll @IntRange(min = 1, max = 40) int n, @ForAll long seed, @ForAll boolean lapack) {
        Random random = new Random(seed);
        double[] a = random.doubles((long) n * n, -1, 1).toArray();
        double[] b = random.doubles(n, -1, 1).toArray();
        double[] original = a.clone();
        DenseLu lu = DenseLu.factor(a, n, lapack);
        assertArrayEquals(original, a);

        double[] padded = new double[n + 3];
        System.arraycopy(b, 0, padded, 2, n);
        lu.solve(padded, 2);
        double[] x = Arrays.copyOfRange(padded, 2, n + 2);
        assertArrayEquals(b, MatrixProduct.multiply(a, x, n, n, 1), 1e-13 * Matrices.largestMagnitude(x));

        double[] inverse = lu.inverse();
        double tolerance = 1e-13 * Matrices.largestMagnitude(inverse);
        assertArrayEquals(Matrices.identity(n), MatrixProduct.multiply(a, inverse, n, n, n), tolerance);
    }

    @ParameterizedTest
    @ValueSource(ints = {9, 401})
    void theConditionOfTheSecondDifferenceIsThatOfTheory(int n) {
        double[] a = new double[n * n];
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(i - 1, 0); j <= Math.min(i + 1, n - 1); j++) {
                a[i * n + j] = i == j ? -2 : 1;
            }
        }
        DenseLu lu = DenseLu.factor(a, n);
        assertEquals(1, lu.reciprocalCondition() * (n + 1) * (n + 1) / 2, 1e-9);
    }

    @Test
    void badScalingIsNotBadConditioning() {
        DenseLu lu = DenseLu.factor(new double[] {2e100, 1e200, 1e-200, 3e-100}, 2);
        double[] x = {3e100, 4e-200};
        lu.solve(x, 0);
        assertEquals(1, x[0], 1e-15);
        assertEquals(1, x[1] * 1e100, 1e-15);
        assertTrue(lu.reciprocalCondition() > 0.05);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void singularMatricesFactorAndSaySo(boolean lapack) {
        double[][] singular = {{0, 0, 0, 0}, {1, 2, 2, 4}, {1, 0, 1, 0}, {1, Double.NaN, 0, 1}, {1, 0, 0, 1 / 0.0}};
        for (double[] a : singular) {
            assertEquals(0, DenseLu.factor(a, 2, lapack).reciprocalCondition(), Arrays.toString(a));
        }
        double[] nearly = {.1, .2, .3, .4, .5, .6, .7, .8, .9};
        assertTrue(DenseLu.factor(nearly, 3, lapack).reciprocalCondition() < 1e-15);
    }
}
