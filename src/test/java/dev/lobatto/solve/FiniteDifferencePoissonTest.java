package dev.lobatto.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.linalg.krylov.ConjugateGradient;
import dev.lobatto.linalg.krylov.KrylovResult;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FiniteDifferencePoissonTest {
    @Property(tries = 60, seed = "1")
    void itInvertsTheStencil(@ForAll long seed) {
        Random random = new Random(seed);
        int rank = random.nextInt(1, 4);
        Shape shape = new Shape(random.ints(rank, 1, 20).toArray());
        double[] spacings = random.doubles(rank, 0.1, 1).toArray();
        double shift = random.nextInt(-1, 2) * 3.3;
        double[] exact = random.doubles(shape.size()).toArray();
        double[] f = Arrays.stream(exact).map(u -> -shift * u).toArray();
        WallValues walls = WallValues.ZERO;
        for (int axis = 0; axis < rank; axis++) {
            int n = shape.extent(axis);
            int step = shape.inner(axis);
            double[] low = random.doubles(shape.size() / n).toArray();
            double[] high = random.doubles(shape.size() / n).toArray();
            walls = walls.with(Face.low(axis), low).with(Face.high(axis), high);
            for (int i = 0; i < f.length; i++) {
                int onFace = i / (n * step) * step + i % step;
                double before = shape.index(i, axis) == 0 ? low[onFace] : exact[i - step];
                double after = shape.index(i, axis) == n - 1 ? high[onFace] : exact[i + step];
                f[i] += (before - 2 * exact[i] + after) / (spacings[axis] * spacings[axis]);
            }
        }
        try (var plan = FiniteDifferencePoisson.plan(shape.extents(), spacings, shift, 2, PlanningEffort.QUICK)) {
            double[] u = new double[f.length];
            double[] given = f.clone();
            plan.execute(f, walls, u);
            assertArrayEquals(exact, u, 1e-11, plan::describe);
            assertArrayEquals(given, f);
        }
    }

    @Test
    void itsErrorIsOfSecondOrder() {
        assertEquals(2, Math.log(error(31) / error(63)) / Math.log(2), 0.01);
    }

    @Test
    void asAPreconditionerItsIterationsDoNotGrow() {
        int coarse = iterations(15);
        int fine = iterations(127);
        assertTrue(fine <= coarse + 1 && fine < 15, coarse + " and " + fine);
    }

    /** Returns the error at the centre of the unit square, for u = sin(pi x) sin(pi y). */
    private static double error(int n) {
        double h = 1.0 / (n + 1);
        double[] u = new double[n * n];
        Arrays.setAll(
                u,
                i -> -2
                        * Math.PI
                        * Math.PI
                        * Math.sin(Math.PI * h * (1 + Math.floorDiv(i, n)))
                        * Math.sin(Math.PI * h * (1 + i % n)));
        try (var plan = FiniteDifferencePoisson.plan(new int[] {n, n}, new double[] {h, h})) {
            plan.execute(u, u);
        }
        return u[u.length / 2] - 1;
    }

    /** Solves -lap(u) + 50 x u = 1 by conjugate gradients. */
    private static int iterations(int n) {
        double h = 1.0 / (n + 1);
        LinearOperator operator = (u, image) -> Arrays.setAll(image, i -> {
            double neighbours = (i % n > 0 ? u[i - 1] : 0)
                    + (i % n < n - 1 ? u[i + 1] : 0)
                    + (i >= n ? u[i - n] : 0)
                    + (i + n < u.length ? u[i + n] : 0);
            return (4 * u[i] - neighbours) / (h * h) + 50 * h * (1 + i % n) * u[i];
        });
        double[] ones = new double[n * n];
        Arrays.fill(ones, 1);
        try (var plan = FiniteDifferencePoisson.plan(new int[] {n, n}, new double[] {h, h})) {
            LinearOperator preconditioner = (r, z) -> {
                plan.execute(r, z);
                Arrays.setAll(z, i -> -z[i]);
            };
            KrylovResult result =
                    new ConjugateGradient(n * n).solve(operator, preconditioner, ones, new double[n * n], 1e-8, 50);
            assertTrue(result.converged());
            return result.iterations();
        }
    }
}
