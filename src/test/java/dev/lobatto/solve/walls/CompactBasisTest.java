package dev.lobatto.solve.walls;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompactBasisTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "-0.5, -0.5", "1.5, 0.25"})
    void endRatiosAreThoseOfTheDifferentiatedSeries(double alpha, double beta) {
        Polynomials family = Polynomials.jacobi(alpha, beta);
        double[] series = {0, 0, 0, 0, 0, 0, 0, 1};
        for (int order = 0; order < 9; order++, series = family.derivative(series)) {
            for (int end : new int[] {-1, 1}) {
                double expected = family.evaluate(series, end) / family.values(8, end)[7];
                assertEquals(expected, CompactBasis.endRatio(family, 7, order, end > 0), 1e-13 * Math.abs(expected));
            }
        }
    }

    /** Shen (1994), SIAM J. Sci. Comput. 15, 1489, section 3. */
    @Test
    void clampedEndsGiveShensBiharmonicBasis() {
        CompactBasis basis = new CompactBasis(Dense.of(
                4,
                20,
                (c, k) -> (c < 2 || k % 2 == 0 ? 1 : -1)
                        * CompactBasis.endRatio(Polynomials.legendre(), k, c % 2, c < 2)));
        for (int k = 0; k < 16; k++) {
            double[] expected = {1, 0, -2 * (2 * k + 5.0) / (2 * k + 7), 0, (2 * k + 3.0) / (2 * k + 7)};
            for (int j = 0; j < 5; j++) {
                assertEquals(expected[j], basis.coefficient(k + j, k), 1e-13);
            }
        }
    }

    @Test
    void aModeThatCannotCorrectIsPassedOver() {
        double[] condition = {1, 0, 2};
        CompactBasis basis = new CompactBasis(new Dense(1, 3, condition));
        assertArrayEquals(new double[] {0, 0}, basis.combine(condition), 0);
        assertArrayEquals(new double[] {10, -49}, basis.combine(new double[] {1, 10, 100}), 0);
    }

    @Test
    void dependentConditionsAreRefused() {
        assertThrows(InvalidInputException.class, () -> new CompactBasis(Dense.of(2, 6, (c, k) -> c + 1)));
    }
}
