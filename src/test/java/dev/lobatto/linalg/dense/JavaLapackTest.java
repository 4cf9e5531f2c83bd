package dev.lobatto.linalg.dense;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.plan.SolveFailedException;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each routine in Java against the native one. The largest sizes reach LAPACK's blocked and recursive paths. */
class JavaLapackTest {
    @BeforeAll
    static void theReferenceIsNative() {
        assertTrue(Lapack.available(), Lapack.describe());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 9, 90})
    void realEigenpairsAgree(int n) {
        double[] a = random(n, n * n);
        Eigensystem expected = Eigensystem.ofReal(a, n, true);
        Eigensystem found = JavaLapack.eigensystem(a, n, true);
        assertSameValues(expected, JavaLapack.eigensystem(a, n, false));
        assertSameValues(expected, found);
        for (int k = 0; k < n; k++) {
            int twin = nearest(found, expected, k);
            double re = dot(expected.vectorsReal(), k, found.vectorsReal(), twin, n)
                    + dot(expected.vectorsImaginary(), k, found.vectorsImaginary(), twin, n);
            double im = dot(expected.vectorsReal(), k, found.vectorsImaginary(), twin, n)
                    - dot(expected.vectorsImaginary(), k, found.vectorsReal(), twin, n);
            assertEquals(1, Math.hypot(re, im), 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9, 60})
    void complexEigenvaluesAgree(int n) {
        double[] re = random(n, n * n);
        double[] im = random(-n, n * n);
        ComplexMatrix matrix = ComplexMatrix.zero(n, false);
        for (int at = 0; at < n * n; at++) {
            matrix.add(at / n, at % n, re[at], im[at]);
        }
        assertSameValues(Eigensystem.ofComplex(re, im, n, false), QrIteration.of(new Hessenberg(matrix).form));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9, 70})
    void symmetricEigenpairsAgree(int n) {
        double[] a = random(n, n * n);
        SymmetricEigensystem expected = SymmetricEigensystem.of(a, n, true);
        SymmetricEigensystem found = JavaLapack.symmetricEigensystem(a, n, true);
        assertArrayEquals(expected.values(), found.values(), 1e-13);
        assertArrayEquals(
                expected.values(), JavaLapack.symmetricEigensystem(a, n, false).values(), 1e-13);
        for (int k = 0; k < n; k++) {
            assertEquals(1, Math.abs(dot(expected.vectors(), k, found.vectors(), k, n)), 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "3, 8", "8, 3", "60, 55", "120, 40", "40, 120"})
    void singularValuesAndVectorsAgree(int rows, int columns) {
        double[] a = random(rows, rows * columns);
        SingularValues expected = SingularValues.of(a, rows, columns);
        SingularValues found = JavaLapack.singularValues(a, rows, columns);
        assertArrayEquals(expected.values(), found.values(), 1e-13);
        int terms = Math.min(rows, columns);
        double[] first = Matrices.transpose(expected.right(), columns, terms);
        double[] second = Matrices.transpose(found.right(), columns, terms);
        for (int k = 0; k < terms; k++) {
            assertEquals(1, Math.abs(dot(first, k, second, k, columns)), 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "12, 2, 3", "200, 70, 66"})
    void bandSolutionsAgree(int n, int lower, int upper) {
        double[][] solutions = {random(1, n), random(1, n)};
        for (int which = 0; which < 2; which++) {
            Random random = new Random(n);
            try (WideBandLu matrix = new WideBandLu(n, lower, upper, which == 0)) {
                for (int row = 0; row < n; row++) {
                    for (int column = Math.max(0, row - lower); column <= Math.min(n - 1, row + upper); column++) {
                        matrix.set(row, column, random.nextDouble(-1, 1));
                    }
                }
                matrix.factor();
                matrix.solve(solutions[which]);
            }
        }
        assertArrayEquals(solutions[0], solutions[1], 1e-10 * Matrices.largestMagnitude(solutions[0]));
    }

    @Test
    void threadsDoNotDisturbEachOther() {
        double[] a = random(3, 24 * 24);
        double[] alone = JavaLapack.eigensystem(a, 24, true).vectorsReal();
        IntStream.range(0, 200)
                .parallel()
                .forEach(_ -> assertArrayEquals(
                        alone, JavaLapack.eigensystem(a, 24, true).vectorsReal()));
    }

    @Test
    void aMatrixThatIsNotFiniteIsRefused() {
        double[] a = {1, 0, Double.NaN, 1};
        assertThrows(SolveFailedException.class, () -> JavaLapack.eigensystem(a, 2, false));
        assertThrows(SolveFailedException.class, () -> JavaLapack.symmetricEigensystem(a, 2, false));
        assertThrows(SolveFailedException.class, () -> JavaLapack.singularValues(a, 2, 2));
    }

    private static double[] random(long seed, int count) {
        return new Random(seed).doubles(count, -1, 1).toArray();
    }

    private static double dot(double[] a, int row, double[] b, int other, int n) {
        return IntStream.range(0, n)
                .mapToDouble(i -> a[row * n + i] * b[other * n + i])
                .sum();
    }

    private static void assertSameValues(Eigensystem expected, Eigensystem found) {
        assertEquals(expected.order(), found.order());
        for (int k = 0; k < expected.order(); k++) {
            assertEquals(0, distance(found, nearest(found, expected, k), expected, k), 1e-12);
        }
    }

    private static int nearest(Eigensystem among, Eigensystem to, int k) {
        return IntStream.range(0, among.order())
                .boxed()
                .min(Comparator.comparingDouble(j -> distance(among, j, to, k)))
                .orElseThrow();
    }

    private static double distance(Eigensystem first, int j, Eigensystem second, int k) {
        return Math.hypot(first.real()[j] - second.real()[k], first.imaginary()[j] - second.imaginary()[k]);
    }
}
