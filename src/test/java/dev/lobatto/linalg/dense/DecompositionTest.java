package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.SolveFailedException;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DecompositionTest {
    @Property(tries = 30, seed = "4")
    void eigenpairsSatisfyTheirEquation(@ForAll @IntRange(min = 0, max = 20) int n, @ForAll long seed) {
        Random random = new Random(seed);
        double[][] m = new double[2][];
        Arrays.setAll(m, i -> random.doubles((long) n * n, -1, 1).toArray());
        double[] zero = new double[n * n];
        assertPairs(Eigensystem.ofReal(m[0], n, true), m[0], zero);
        assertPairs(Eigensystem.ofComplex(m[0], m[1], n, true), m[0], m[1]);
    }

    @Test
    void aCyclicShiftHasTheRootsOfUnity() {
        Eigensystem system = Eigensystem.ofReal(new double[] {0, 1, 0, 0, 0, 1, 1, 0, 0}, 3, false);
        double height = Math.sqrt(3) / 2;
        assertArrayEquals(new double[] {-.5, -.5, 1}, sorted(system.real()), 1e-15);
        assertArrayEquals(new double[] {-height, 0, height}, sorted(system.imaginary()), 1e-15);
        assertEquals(0, system.vectorsReal().length);
    }

    @Test
    void theSecondDifferenceHasSinesForModes() {
        int n = 30;
        double[] a = new double[n * n];
        for (int i = 0; i < n; i++) {
            a[i * n + i] = 2;
            if (i > 0) {
                a[i * n + i - 1] = -1;
            }
        }
        SymmetricEigensystem system = SymmetricEigensystem.of(a, n, true);
        for (int k = 0; k < n; k++) {
            double angle = Math.PI * (k + 1) / (n + 1);
            assertEquals(2 - 2 * Math.cos(angle), system.values()[k], 1e-14);
            double scale = Math.copySign(Math.sqrt(2.0 / (n + 1)), system.vectors()[k * n]);
            for (int i = 0; i < n; i++) {
                assertEquals(scale * Math.sin(angle * (i + 1)), system.vectors()[k * n + i], 1e-13);
            }
        }
    }

    @Property(tries = 30, seed = "5")
    void singularValuesAndVectorsRebuildTheGramMatrix(
            @ForAll @IntRange(min = 1, max = 15) int rows, @ForAll @IntRange(min = 1, max = 15) int columns) {
        double[] a = new Random(rows).doubles((long) rows * columns, -1, 1).toArray();
        SingularValues svd = SingularValues.of(a, rows, columns);
        int terms = Math.min(rows, columns);
        double[] gram = new double[columns * columns];
        for (int k = 0; k < terms; k++) {
            for (int i = 0; i < gram.length; i++) {
                gram[i] += Math.pow(svd.values()[k], 2)
                        * svd.right()[i / columns * terms + k]
                        * svd.right()[i % columns * terms + k];
            }
        }
        assertArrayEquals(
                MatrixProduct.multiply(Matrices.transpose(a, rows, columns), a, columns, rows, columns), gram, 1e-13);
    }

    @Test
    void aMatrixThatIsNotFiniteIsRefused() {
        double[] a = {1, Double.NaN, 0, 1};
        var error = assertThrows(SolveFailedException.class, () -> Eigensystem.ofReal(a, 2, false));
        assertTrue(error.getMessage().contains("not finite"));
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
    }

    private static void assertPairs(Eigensystem system, double[] ar, double[] ai) {
        int n = system.order();
        for (int k = 0; k < n; k++) {
            double re = system.real()[k];
            double im = system.imaginary()[k];
            double squares = 0;
            for (int i = 0; i < n; i++) {
                double residualReal = 0;
                double residualImaginary = 0;
                for (int j = 0; j < n; j++) {
                    int at = i * n + j;
                    double entryReal = ar[at] - (i == j ? re : 0);
                    double entryImaginary = ai[at] - (i == j ? im : 0);
                    double x = system.vectorsReal()[k * n + j];
                    double y = system.vectorsImaginary()[k * n + j];
                    residualReal += entryReal * x - entryImaginary * y;
                    residualImaginary += entryReal * y + entryImaginary * x;
                    squares += (x * x + y * y) / n;
                }
                assertEquals(0, Math.hypot(residualReal, residualImaginary), 1e-13 * (1 + Math.hypot(re, im)));
            }
            assertEquals(1, squares, 1e-13);
        }
    }
}
