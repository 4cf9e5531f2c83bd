package dev.lobatto.basis.family;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.tensor.AxisMatrix;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitJacobiTest {
    private static final int SIZE = 500;
    private static final int DEGREE = 300;
    private static final double[] SERIES =
            new SplittableRandom(1).doubles(DEGREE + 1, -1, 1).toArray();

    @Test
    void chebyshevProductsAreToeplitzPlusHankel() {
        AxisMatrix product = new UnitJacobi(-0.5, -0.5).multiplication(SERIES, 200);
        for (int row = 1; row < 200; row++) {
            for (int column = 0; column < 200; column++) {
                double toeplitz = SERIES[Math.abs(row - column)] * (row == column ? 2 : 1);
                double hankel = row + column > DEGREE ? 0 : SERIES[row + column];
                assertEquals((toeplitz + hankel) / 2, product.at(row, column), 1e-15);
            }
        }
    }

    /** In the orthonormal polynomials the matrix is f(J) for the Jacobi matrix J, which Clenshaw's sum applies stably. */
    @ParameterizedTest
    @CsvSource({"0, 0", "1.5, 1.5", "3.5, 3.5", "7.5, 7.5", "3.5, -0.5", "0.3, 2.1"})
    void everyFamilyKeepsItsDigits(double a, double b) {
        int length = SIZE + DEGREE + 2;
        double[] diagonal =
                Tables.of(length, k -> a == b ? 0 : (b * b - a * a) / ((2 * k + a + b) * (2 * k + a + b + 2)));
        double[] beside = Tables.of(length, k -> {
            double sum = 2 * k + a + b;
            return k == 0 ? 0 : 2 / sum * Math.sqrt(k * (k + a) * (k + b) * (k + a + b) / (sum * sum - 1));
        });
        double[] norms = new double[SIZE];
        norms[0] = 1;
        for (int k = 1; k < SIZE; k++) {
            norms[k] = norms[k - 1]
                    * Math.sqrt(k * (k + b) * (2 * k + a + b - 1) / ((k + a) * (k + a + b) * (2 * k + a + b + 1)));
        }
        AxisMatrix product = new UnitJacobi(a, b).multiplication(SERIES, SIZE);
        for (int column : new int[] {0, 1, 40, 299, SIZE - 1}) {
            double[] later = new double[length];
            double[] current = new double[length];
            for (int j = DEGREE; j >= 0; j--) {
                double[] next = new double[length];
                for (int k = 0; k < length - 1; k++) {
                    double moved = diagonal[k] * current[k]
                            + beside[k + 1] * current[k + 1]
                            + (k == 0 ? 0 : beside[k] * current[k - 1]);
                    next[k] = (j == 0 ? 1 : 2) * moved - later[k] + (k == column ? SERIES[j] : 0);
                }
                later = current;
                current = next;
            }
            for (int row = 0; row < SIZE; row++) {
                assertEquals(current[row], product.at(row, column) * norms[row] / norms[column], 1e-12);
            }
        }
    }
}
