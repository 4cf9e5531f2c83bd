package dev.lobatto.linalg.krylov;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RecyclingGmresTest {
    private static final int SIZE = 200;

    /** The identity plus a skew part whose entries decay, as a preconditioned advection is. */
    private static void apply(double[] x, double[] y) {
        for (int i = 0; i < SIZE; i++) {
            double above = i + 1 < SIZE ? x[i + 1] * Math.pow(0.7, i) : 0;
            double below = i > 0 ? x[i - 1] * Math.pow(0.7, i - 1) : 0;
            y[i] = x[i] + 30 * (above - below);
        }
    }

    @Test
    void laterSolvesAreAsAccurateAndFarShorter() {
        SplittableRandom random = new SplittableRandom(3);
        RecyclingGmres solver = new RecyclingGmres(RecyclingGmresTest::apply, 150);
        double[] x = new double[SIZE];
        double[] image = new double[SIZE];
        int[] iterations = new int[12];
        for (int solve = 0; solve < iterations.length; solve++) {
            double[] b = random.doubles(SIZE, -1, 1).toArray();
            iterations[solve] = solver.solve(b, x, 1e-6).iterations();
            apply(x, image);
            assertEquals(0, Vectors.norm(Vectors.plus(image, -1, b)) / Vectors.norm(b), 1.001e-6);
        }
        assertTrue(4 * iterations[iterations.length - 1] < iterations[0], iterations[iterations.length - 1] + " steps");
    }
}
