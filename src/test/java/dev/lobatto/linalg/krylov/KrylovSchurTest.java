package dev.lobatto.linalg.krylov;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.SolveFailedException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class KrylovSchurTest {
    @Test
    void aSearchStopsAtTheGapBeforeACrowdWithEveryCopyAboveIt() {
        int n = 3000;
        LinearOperator diagonal = (x, y) -> Arrays.setAll(
                y, i -> x[i] * (i % n == 0 ? 2 : i % n < 3 ? 1.2 : 1 - Math.pow((double) (i % n) / n, 2)));
        KrylovSchur.Result result = KrylovSchur.largest(diagonal, n, 2, 8, 1e-13, 600);
        assertTrue(result.complete() && result.floor() > 1 && result.floor() < 1.2);
        assertArrayEquals(
                new double[] {2, 1.2, 1.2},
                result.pairs().stream().mapToDouble(RitzPair::re).toArray(),
                1e-12);
    }

    /** An upper bidiagonal matrix, whose eigenvalues are its diagonal. */
    private static LinearOperator bidiagonal(double[] re, double[] im, double coupling) {
        int n = re.length;
        return (x, y) -> {
            for (int i = 0; i < n; i++) {
                y[i] = re[i] * x[i] - im[i] * x[n + i] + (i + 1 < n ? coupling * x[i + 1] : 0);
                y[n + i] = re[i] * x[n + i] + im[i] * x[i] + (i + 1 < n ? coupling * x[n + i + 1] : 0);
            }
        };
    }

    @Property(tries = 60, seed = "1")
    void findsTheLargestOfAComplexNonNormalMatrix(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(120);
        int count = 1 + random.nextInt(8);
        double[] re = new double[n];
        double[] im = new double[n];
        for (int i = 0; i < n; i++) {
            double angle = random.nextDouble(7);
            re[i] = Math.cos(angle) / (3 + i);
            im[i] = Math.sin(angle) / (3 + i);
        }
        LinearOperator a = bidiagonal(re, im, 0.01);
        KrylovSchur.Result result = KrylovSchur.largest(a, n, count, 1e-13, 5000);
        assertTrue(result.complete());
        assertEquals(Math.min(n, count), result.pairs().size());
        for (int k = 0; k < result.pairs().size(); k++) {
            RitzPair pair = result.pairs().get(k);
            assertEquals(0, Math.hypot(pair.re() - re[k], pair.im() - im[k]), 1e-12);
            assertEquals(0, residual(a, pair), 1e-12);
        }
    }

    @Test
    void findsEachEigenvalueOfTheCubeAsOftenAsItOccurs() {
        int n = 1000;
        double[] inverse = new double[n];
        Arrays.setAll(inverse, i -> 1 / (Math.pow(1 + i % 10, 2) + square(1 + i / 10 % 10) + square(1 + i / 100)));
        LinearOperator a = bidiagonal(inverse, new double[n], 0);
        List<RitzPair> pairs = KrylovSchur.largest(a, n, 17, 1e-13, 5000).pairs();
        int[] expected = {3, 6, 6, 6, 9, 9, 9, 11, 11, 11, 12, 14, 14, 14, 14, 14, 14};
        for (int k = 0; k < expected.length; k++) {
            assertEquals(expected[k], 1 / pairs.get(k).re(), 1e-11);
            assertEquals(0, residual(a, pairs.get(k)), 1e-12);
            for (int j = 0; j < k; j++) {
                assertEquals(
                        0,
                        Vectors.dot(
                                2 * n,
                                pairs.get(j).vector().get(),
                                pairs.get(k).vector().get()),
                        1e-9);
            }
        }
    }

    @Test
    void survivesLowRank() {
        double[] re = new double[100];
        re[7] = -5;
        re[8] = 2;
        re[9] = 2;
        LinearOperator a = bidiagonal(re, new double[100], 0);
        KrylovSchur.Result result = KrylovSchur.largest(a, 100, 4, 1e-13, 1000);
        assertTrue(result.complete());
        assertArrayEquals(
                new double[] {-5, 2, 2, 0},
                result.pairs().stream().mapToDouble(RitzPair::re).toArray(),
                1e-13);
    }

    @Test
    void saysWhenItRanOut() {
        double[] re = new double[2000];
        Arrays.setAll(re, i -> Math.cos(i / 1000.0));
        assertFalse(
                KrylovSchur.largest(bidiagonal(re, re, 0), 2000, 3, 1e-13, 60).complete());
        assertThrows(
                SolveFailedException.class,
                () -> KrylovSchur.largest(bidiagonal(re, re, Double.NaN), 2000, 3, 1e-13, 60));
    }

    private static int square(int i) {
        return i * i;
    }

    private static double residual(LinearOperator a, RitzPair pair) {
        double[] x = pair.vector().get();
        int n = x.length / 2;
        double[] y = new double[2 * n];
        a.apply(x, y);
        for (int i = 0; i < n; i++) {
            y[i] -= pair.re() * x[i] - pair.im() * x[n + i];
            y[n + i] -= pair.re() * x[n + i] + pair.im() * x[i];
        }
        return Vectors.norm(2 * n, y) / Vectors.norm(2 * n, x);
    }
}
