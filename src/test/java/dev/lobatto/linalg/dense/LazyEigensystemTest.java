package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LazyEigensystemTest {
    private static ComplexMatrix random(int n, boolean real, double unit, double grading) {
        SplittableRandom random = new SplittableRandom(n);
        ComplexMatrix matrix = ComplexMatrix.zero(n, real);
        for (int at = 0; at < n * n; at++) {
            double size = unit * Math.pow(grading, at % n);
            matrix.add(at / n, at % n, size * random.nextDouble(-1, 1), size * random.nextDouble(-1, 1));
        }
        return matrix;
    }

    /** Every pair has a small residual, and the eigenvalues add up to the trace. */
    private static LazyEigensystem assertSolved(ComplexMatrix matrix) {
        int n = matrix.order();
        LazyEigensystem system = new LazyEigensystem(matrix);
        double tolerance = 1e-13 * matrix.sumOfMagnitudes();
        double[] trace = new double[2];
        double[] sum = new double[2];
        for (int k = 0; k < system.values().order(); k++) {
            double a = system.values().real()[k];
            double b = system.values().imaginary()[k];
            trace[0] += a;
            trace[1] += b;
            double[][] x = system.vector(k);
            double size = Matrices.largestMagnitude(x[0]) + Matrices.largestMagnitude(x[1]);
            assertTrue(size > 0);
            for (int i = 0; i < n; i++) {
                matrix.dot(i, x[0], x[1], 0, n, sum);
                assertEquals(a * x[0][i] - b * x[1][i], sum[0], tolerance * size);
                assertEquals(a * x[1][i] + b * x[0][i], sum[1], tolerance * size);
            }
        }
        for (int i = 0; i < n; i++) {
            trace[0] -= matrix.re()[i][i];
            trace[1] -= matrix.im()[i][i];
        }
        assertEquals(0, Matrices.largestMagnitude(trace), tolerance);
        return system;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void randomMatricesOfAnySizeAndUnit(boolean real) {
        for (int n = 1; n <= 24; n++) {
            assertSolved(random(n, real, 1, 1));
            assertSolved(random(n, real, n % 2 == 0 ? 1e-200 : 1e200, 0.4));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCyclicShiftHasTheRootsOfUnity(boolean real) {
        for (int n = 2; n <= 12; n++) {
            ComplexMatrix shift = ComplexMatrix.zero(n, real);
            for (int i = 0; i < n; i++) {
                shift.add((i + 1) % n, i, 1, 0);
            }
            Eigensystem values = assertSolved(shift).values();
            for (int k = 0; k < n; k++) {
                assertEquals(1, Math.cos(n * Math.atan2(values.imaginary()[k], values.real()[k])), 1e-13);
            }
        }
    }

    @Test
    void columnsOfZerosAreLeftOut() {
        ComplexMatrix matrix = random(7, false, 1, 1);
        for (int i = 0; i < 7; i++) {
            matrix.add(i, 2, -matrix.re()[i][2], -matrix.im()[i][2]);
        }
        assertEquals(6, assertSolved(matrix).values().order());
    }

    @Test
    void copiesOfAnEigenvalueHaveIndependentVectorsUnlessItIsDefective() {
        ComplexMatrix matrix = ComplexMatrix.zero(2, true);
        matrix.add(0, 0, 3, 0);
        matrix.add(1, 1, 3, 0);
        LazyEigensystem system = assertSolved(matrix);
        assertEquals(
                0,
                system.vector(0)[0][0] * system.vector(1)[0][0] + system.vector(0)[0][1] * system.vector(1)[0][1],
                1e-12);
        matrix.add(0, 1, 1, 0);
        assertSolved(matrix);
    }

    @ParameterizedTest
    @ValueSource(ints = {9, 330})
    void factorsSolveInJavaAndInLapack(int n) {
        ComplexMatrix matrix = random(n, false, 1, 1);
        double[][] x = {Matrices.tabulate(n, Math::sin), Matrices.tabulate(n, Math::cos)};
        double[][] b = new double[2][n];
        double[] sum = new double[2];
        for (int i = 0; i < n; i++) {
            matrix.dot(i, x[0], x[1], 0, n, sum);
            b[0][i] = sum[0];
            b[1][i] = sum[1];
        }
        new ComplexLu(matrix, 0).solve(b[0], b[1]);
        for (int i = 0; i < n; i++) {
            assertEquals(0, Math.hypot(b[0][i] - x[0][i], b[1][i] - x[1][i]), 1e-11);
        }
    }
}
