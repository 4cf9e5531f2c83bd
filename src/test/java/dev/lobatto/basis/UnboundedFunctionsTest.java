package dev.lobatto.basis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class UnboundedFunctionsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static List<Basis> families(int n) {
        return List.of(
                Basis.hermite(n).scale(0.7),
                Basis.laguerre(n).on(-1, INFINITY).scale(0.4),
                Basis.rational(n).scale(3),
                Basis.rational(n).on(-1, INFINITY).scale(3));
    }

    @Test
    void smallRulesAreTheClassicalOnes() {
        Quadrature hermite = UnboundedFunctions.of(Basis.hermite(3)).quadrature();
        assertArrayEquals(new double[] {-Math.sqrt(1.5), 0, Math.sqrt(1.5)}, hermite.nodes(), 1e-15);
        assertEquals(2 * Math.sqrt(Math.PI) / 3, hermite.weights()[1], 1e-15);
        Quadrature laguerre = UnboundedFunctions.of(Basis.laguerre(2)).quadrature();
        assertArrayEquals(new double[] {2 - Math.sqrt(2), 2 + Math.sqrt(2)}, laguerre.nodes(), 1e-15);
        assertEquals((2 + Math.sqrt(2)) / 4 * Math.exp(2 - Math.sqrt(2)), laguerre.weights()[0], 1e-15);
    }

    @Test
    void rulesIntegrateDecayingFunctions() {
        for (Basis basis : families(120)) {
            double whole = UnboundedFunctions.of(basis).quadrature().integrate(x -> Math.exp(-(x + 1) * (x + 1)));
            assertEquals(Math.sqrt(Math.PI) / (basis.from() == -1 ? 2 : 1), whole, 1e-11, basis.toString());
        }
        assertEquals(
                Math.PI, UnboundedFunctions.of(Basis.rational(4)).quadrature().integrate(x -> 1 / (1 + x * x)), 1e-14);
    }

    /** The weight alone underflows at the outer nodes, and the polynomial alone overflows. */
    @Test
    void aThousandFunctionsAreOrthonormal() {
        for (Basis basis : List.of(Basis.hermite(1000), Basis.laguerre(1000))) {
            UnboundedFunctions functions = UnboundedFunctions.of(basis);
            Quadrature rule = functions.quadrature();
            double[] products = new double[1000];
            for (int j = 0; j < rule.size(); j++) {
                double[] values = functions.derivatives(0, rule.nodes()[j]);
                double weight = rule.weights()[j];
                Arrays.setAll(products, k -> products[k] + weight * values[k] * values[999]);
            }
            products[999] -= 1;
            assertArrayEquals(new double[1000], products, 1e-12, basis.toString());
            for (double far : new double[] {1e4, 1e12, 1e300, INFINITY}) {
                assertArrayEquals(new double[1000], functions.derivatives(2, far), 1e-300);
            }
        }
    }

    @Test
    void hermiteFunctionsSolveTheirEquationFarOut() {
        UnboundedFunctions functions = UnboundedFunctions.of(Basis.hermite(1001));
        double value = functions.derivatives(0, 44.5)[1000];
        assertTrue(Math.abs(value) > 0.01);
        assertEquals((44.5 * 44.5 - 2001) * value, functions.derivatives(2, 44.5)[1000], 1e-10);
    }

    @Property(tries = 20, seed = "6")
    void transformsUndoEachOtherAndAgreeWithSums(@ForAll @IntRange(min = 2, max = 90) int n) {
        double[] series = new SplittableRandom(n).doubles(n, -1, 1).toArray();
        for (Basis basis : families(n)) {
            UnboundedFunctions functions = UnboundedFunctions.of(basis);
            try (PolynomialTransform transform = functions.planTransform()) {
                double[] values = transform.toValues(series);
                assertEquals(functions.evaluate(series, 0, transform.nodes()[n / 2]), values[n / 2], 1e-12);
                assertArrayEquals(series, transform.toCoefficients(values), 1e-12, basis.toString());
            }
        }
    }

    @Test
    void derivativesConvergeSpectrally() {
        for (int family = 0; family < 4; family++) {
            double coarse = thirdDerivativeError(families(24).get(family));
            double fine = thirdDerivativeError(families(128).get(family));
            assertTrue(fine < 1e-5 && fine < 1e-3 * coarse, family + ": " + coarse + " then " + fine);
        }
    }

    private static double thirdDerivativeError(Basis basis) {
        UnboundedFunctions functions = UnboundedFunctions.of(basis);
        double[] matrix = functions.differentiationMatrix(3).entries();
        try (PolynomialTransform transform = functions.planTransform()) {
            double[] x = transform.nodes();
            return IntStream.range(x.length / 8, x.length)
                    .mapToDouble(i -> IntStream.range(0, x.length)
                                    .mapToDouble(j -> matrix[i * x.length + j] * Math.exp(-x[j] * x[j] / 2))
                                    .sum()
                            - x[i] * (3 - x[i] * x[i]) * Math.exp(-x[i] * x[i] / 2))
                    .map(Math::abs)
                    .max()
                    .orElseThrow();
        }
    }

    @Test
    void refusals() {
        assertThrows(InvalidInputException.class, () -> UnboundedFunctions.of(Basis.chebyshev(8)));
        assertThrows(InvalidInputException.class, () -> UnboundedFunctions.of(Basis.of(Basis.Family.HERMITE)));
        assertThrows(
                InvalidInputException.class,
                () -> UnboundedFunctions.of(Basis.laguerre(8)).derivatives(0, -1));
        assertThrows(InvalidInputException.class, () -> Basis.hermite(8).scale(0));
        assertThrows(InvalidInputException.class, () -> Basis.laguerre(8).on(0, 1));
        assertThrows(
                InvalidInputException.class,
                () -> Basis.chebyshev(8).withLayerAt(-1, 0.1).on(0, 1));
    }
}
