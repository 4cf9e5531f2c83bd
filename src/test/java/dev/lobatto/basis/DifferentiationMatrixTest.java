package dev.lobatto.basis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DifferentiationMatrixTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9, 16})
    void fourierMatricesMatchTheirClosedForms(int n) {
        DifferentiationMatrix first = DifferentiationMatrix.fourier(n, 1);
        DifferentiationMatrix second = DifferentiationMatrix.fourier(n, 2);
        DifferentiationMatrix square = first.times(first);
        boolean even = n % 2 == 0;
        assertEquals(0, first.get(0, 0), 0);
        assertEquals(1, DifferentiationMatrix.fourier(n, 0).get(0, 0), 1e-15);
        assertEquals(-(n * n + (even ? 2 : -1)) / 12.0, second.get(0, 0), 1e-13);
        assertEquals(even ? -(n - 1) * (n - 2) / 12.0 : second.get(0, 0), square.get(0, 0), 1e-13);
        for (int i = 1; i < n; i++) {
            double sign = Math.pow(-1, i);
            double sine = Math.sin(Math.PI * i / n);
            double cosine = Math.cos(Math.PI * i / n);
            assertEquals(sign * (even ? cosine : 1) / (2 * sine), first.get(i, 0), 1e-14);
            assertEquals(-sign * (even ? 1 : cosine) / (2 * sine * sine), second.get(i, 0), 1e-13);
            assertEquals(second.get(i, 0) + (even ? sign * n / 4 : 0), square.get(i, 0), 1e-13);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void differentiatesToAnyOrder(int order) {
        double[] x = Quadrature.radau(24, 0.3, 0).nodes();
        double tolerance = 2e-15 * Math.pow(200, order);
        assertArrayEquals(
                wave(x, order), DifferentiationMatrix.polynomial(x, order).times(wave(x, 0)), tolerance);
        double[] t = IntStream.range(0, 12).mapToDouble(j -> Math.PI * j / 6).toArray();
        assertArrayEquals(
                wave(t, order), DifferentiationMatrix.fourier(12, order).times(wave(t, 0)), 2e-11);
    }

    @Test
    void chebyshevCornerAndDirichletEigenvalues() {
        double[] x = Quadrature.lobatto(33, -0.5, -0.5).nodes();
        assertEquals(
                (2 * 32 * 32 + 1) / 6.0, DifferentiationMatrix.polynomial(x, 1).get(32, 32), 1e-10);
        double[] spectrum =
                DifferentiationMatrix.polynomial(x, 2).without(0, 32).eigenvalues();
        for (int k = 1; k <= 6; k++) {
            assertEquals(-Math.pow(k * Math.PI / 2, 2), spectrum[2 * k - 2], 1e-10);
            assertEquals(0, spectrum[2 * k - 1], 0);
        }
        assertArrayEquals(
                new double[9],
                DifferentiationMatrix.polynomial(new double[] {0, 1, 3}, 3).entries());
    }

    @Test
    void interpolatesThroughThousandsOfNodesOnAnyInterval() {
        double[] x = Arrays.stream(Quadrature.gauss(3000, 0, 0).nodes())
                .map(node -> 500 * node)
                .toArray();
        double[] points = {-500, -3.3, x[17], 499.9};
        assertArrayEquals(wave(points, 0), Interpolation.through(x).evaluate(wave(x, 0), points), 1e-11);
        assertEquals(1e18, Interpolation.through(2, 0, 1, -1).evaluate(new double[] {8, 0, 1, -1}, 1e6), 1e4);
    }

    @Test
    void refusesBadInput() {
        assertThrows(InvalidInputException.class, () -> Interpolation.through(0.0, -0.0));
        assertThrows(InvalidInputException.class, () -> Interpolation.through(0, Double.NaN));
        assertThrows(
                InvalidInputException.class,
                () -> Interpolation.through(
                        IntStream.range(0, 2000).asDoubleStream().toArray()));
        assertThrows(InvalidInputException.class, () -> DifferentiationMatrix.fourier(8, -1));
        assertThrows(InvalidInputException.class, () -> DifferentiationMatrix.fourier(8, 1000));
        assertThrows(
                InvalidInputException.class,
                () -> DifferentiationMatrix.fourier(8, 1).without(8));
    }

    private static double[] wave(double[] x, int order) {
        return Arrays.stream(x)
                .map(t -> Math.pow(2, order) * Math.sin(2 * t + 1 + order * Math.PI / 2))
                .toArray();
    }
}
