package dev.lobatto.discrete;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.ProductPlan;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One Euler step of length 1 adds a product to its start, which shows exactly what the grid made of it. */
class DealiasingTest {
    private static final Time ONE_STEP = Time.until(1).step(1).scheme(Scheme.EULER);

    private static Field stepped(String product, String start, Basis basis, Solver.Dealias rule) {
        return Sketch.solve(
                        Sketch.of("u", "dt(u) = " + product, basis)
                                .initial("u", start)
                                .solver(Solver.auto().dealias(rule)),
                        ONE_STEP)
                .field("u");
    }

    /** cos(k x)^2 holds cos(2 k x)/2, and cos(k x)^3 holds cos(3 k x)/4. The last column is the mode that they fold onto. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            EXACT,        16, 7, 2, -1
            EXACT,        16, 7, 3, -1
            EXACT,        17, 8, 3, -1
            THREE_HALVES, 16, 7, 2, -1
            THREE_HALVES, 16, 7, 3,  3
            TWO_THIRDS,   16, 5, 2, -1
            TWO_THIRDS,   16, 5, 3,  1
            NONE,         16, 7, 2,  2
            NONE,         15, 7, 2,  1
            """)
    void eachRuleLetsThroughTheAliasesThatItShould(Solver.Dealias rule, int n, int k, int power, int alias) {
        double[] spectrum = stepped("u^" + power, "cos(" + k + "*x)", Basis.fourier(n), rule)
                .spectrum("x");
        for (int mode = 0; mode < spectrum.length; mode++) {
            double exact = mode == k ? (power == 3 ? 1.75 : 1) : mode == 0 && power == 2 ? 0.5 : 0;
            assertEquals(exact + (mode == alias ? Math.pow(0.5, power - 1) : 0), spectrum[mode], 1e-14, "mode " + mode);
        }
    }

    @Test
    void theProductAloneFollowsTheSameRules() {
        double[] u = new double[16 * 3];
        double[] expected = new double[u.length];
        for (int i = 0; i < u.length; i++) {
            // On 16 x 3 points, cos(7 x) y squared keeps only its mean along x.
            double y = i % 3 - 1;
            u[i] = Math.cos(7 * Math.PI * Math.floorDiv(i, 3) / 8) * y;
            expected[i] = y * y / 2;
        }
        double[] product = new double[u.length];
        try (ProductPlan exact = ProductPlan.of(2, Solver.auto(), Basis.fourier(16), Basis.chebyshev(3));
                ProductPlan aliased = ProductPlan.of(
                        2, Solver.auto().dealias(Solver.Dealias.NONE), Basis.fourier(16), Basis.chebyshev(3))) {
            exact.execute(product, u, u);
            assertArrayEquals(expected, product, 1e-14);
            MemorySegment factor = MemorySegment.ofArray(u);
            aliased.execute(MemorySegment.ofArray(product), factor, factor);
            assertArrayEquals(Arrays.stream(u).map(value -> value * value).toArray(), product, 1e-14);
            assertThrows(InvalidInputException.class, () -> exact.execute(product, u));
        }
    }

    @Test
    void chebyshevProductsAreExactOnTheKeptModes() {
        // T_7^3 = (3 T_7 + T_21)/4.
        double[] spectrum = stepped("u^3", "cos(7*acos(x))", Basis.chebyshev(8), Solver.Dealias.EXACT)
                .spectrum("x");
        for (int mode = 0; mode < 8; mode++) {
            assertEquals(mode == 7 ? 1.75 : 0, spectrum[mode], 1e-14);
        }
    }

    @Test
    void anExactDerivativeTakesTwoTransformsAndKeepsItsValue() {
        Problem.Builder burgers =
                Sketch.of("u", "dt(u) = a*u*dx(u)", Basis.fourier(256)).parameter("a", 1);
        String plan = Sketch.describe(burgers, ONE_STEP);
        assertTrue(plan.contains("2 transforms") && plan.contains("384 points"), plan);
        Problem.Builder pair = Sketch.of(
                        "u; v", "dt(u) = u*dx(v) + v*dx(u); dt(v) = u^2*dx(u) + u*dx(v)", Basis.fourier(16))
                .initial("u", "sin(x)")
                .initial("v", "cos(2*x)");
        String expected =
                "abs(u - sin(x) - dx(sin(x)*cos(2*x))) + abs(v - cos(2*x) - sin(x)^2*cos(x) + 2*sin(x)*sin(2*x))";
        assertEquals(0, Sketch.largest(pair, ONE_STEP, expected), 1e-14);
    }
}
