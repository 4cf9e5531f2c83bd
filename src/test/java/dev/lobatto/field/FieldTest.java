package dev.lobatto.field;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.UnboundedFunctions;
import dev.lobatto.field.series.SeriesField;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FieldTest {
    static List<Basis> bases() {
        return List.of(
                Basis.fourier(96).on(-7, 7),
                Basis.chebyshev(40).on(-1, 2),
                Basis.legendre(40).on(-1, 2),
                Basis.jacobi(40, 1, 0.5).on(-1, 2),
                Basis.chebyshev(24).on(-1, 2).withBreaks(0.1, 1),
                Basis.chebyshev(64).on(-1, 2).withLayerAt(0.3, 0.5),
                Basis.legendre(64).on(-1, 2).withWallLayers(1),
                Basis.hermite(64).scale(0.8),
                Basis.laguerre(96).on(-1, Double.POSITIVE_INFINITY).scale(0.1),
                Basis.rational(128).scale(4),
                Basis.rational(128).on(-1, Double.POSITIVE_INFINITY).scale(4));
    }

    @ParameterizedTest
    @MethodSource("bases")
    void derivativesAreThoseOfTheFormula(Basis basis) {
        Field u = solve(Problem.builder().axis("x", basis).equation("u = exp(-x^2)"));
        assertFollows(x -> -2 * x * Math.exp(-x * x), u.derivative("x"), 1e-9);
        assertFollows(x -> (4 * x * x - 2) * Math.exp(-x * x), u.derivative("x", 2), 1e-6);
        assertArrayEquals(
                u.derivative("x", 2).values(), u.derivative("x").derivative("x").values());
        Field slope = solve(Problem.builder().axis("x", basis).equation("u = -2*x*exp(-x^2)"));
        assertArrayEquals(slope.coefficients(), u.derivative("x").coefficients(), 1e-9);
        assertArrayEquals(slope.spectrum("x"), u.derivative("x").spectrum("x"), 1e-9);
    }

    @Test
    void coefficientsBelongToTheDocumentedFunctions() {
        Basis jacobi = Basis.jacobi(30, 1, 0.5).on(0, 2);
        assertEquals(Math.exp(-0.49), Polynomials.jacobi(1, 0.5).evaluate(gaussian(jacobi), -0.3), 1e-13);
        double[] pieces = gaussian(Basis.legendre(24).on(-1, 2).withBreaks(0));
        assertEquals(Math.exp(-0.25), Polynomials.legendre().evaluate(Arrays.copyOf(pieces, 24), 0), 1e-13);
        assertEquals(Math.exp(-1), Polynomials.legendre().evaluate(Arrays.copyOfRange(pieces, 24, 48), 0), 1e-13);
        double[] layered = gaussian(Basis.chebyshev(64).withWallLayers(1));
        assertEquals(
                Math.exp(-0.49), Polynomials.chebyshev().evaluate(layered, Math.log(2.7 / 1.3) / Math.log(3)), 1e-13);
        for (Basis basis : bases()) {
            if (Double.isInfinite(basis.to())) {
                assertEquals(Math.exp(-0.49), UnboundedFunctions.of(basis).evaluate(gaussian(basis), 0, 0.7), 1e-11);
            }
        }
    }

    @Test
    void aProductOfAxesIsRowMajor() {
        Field u = solve(Problem.builder()
                .axis("x", Basis.fourier(6))
                .axis("y", Basis.chebyshev(3))
                .axis("z", Basis.fourier(5))
                .equation("u = 1 + 2*sin(2*x)*y*cos(z) + 3*cos(x)*(2*y^2 - 1)*sin(2*z)"));
        double[] expected = new double[6 * 3 * 5];
        expected[0] = 1;
        expected[(5 * 3 + 1) * 5 + 1] = 2;
        expected[(3 + 2) * 5 + 4] = 3;
        assertArrayEquals(expected, u.coefficients(), 1e-14);
        double mixed = 4 * Math.cos(0.6) * Math.cos(2) - 12 * Math.sin(0.3) * 0.5 * Math.sin(4);
        assertEquals(mixed, u.derivative("x").derivative("y").at(0.3, 0.5, 2), 1e-13);
    }

    @Test
    void sinesAndCosinesStartAtTheirLowestWavenumber() {
        Field sines = wave("4*sin(2*x)", "u(x=0) = 0", "u(x=pi) = 0");
        assertArrayEquals(new double[] {0, 1, 0, 0}, sines.coefficients(), 1e-14);
        assertArrayEquals(new double[] {0, 0, 2, 0}, sines.derivative("x").coefficients(), 1e-14);
        Field quarter = wave("2.25*cos(1.5*x)", "dx(u)(x=0) = 0", "u(x=pi) = 0");
        assertArrayEquals(new double[] {0, 1, 0, 0}, quarter.coefficients(), 1e-14);
        assertArrayEquals(new double[] {0, -1.5, 0, 0}, quarter.derivative("x").coefficients(), 1e-14);
    }

    @Test
    void wallValuesReachTheDerivativesButHaveNoCoefficients() {
        Field lifted = wave("4*sin(2*x)", "u(x=0) = 1", "u(x=pi) = 1 + 3*pi");
        assertFollows(x -> 3 + 2 * Math.cos(2 * x), lifted.derivative("x"), 1e-13);
        assertThrows(IllegalStateException.class, lifted::coefficients);
        assertArrayEquals(new double[] {0, -4, 0, 0}, lifted.derivative("x", 2).coefficients(), 1e-13);

        Field stretched = ((SeriesField) lifted).between(new double[] {0.5, 0.5 + 2 * Math.PI});
        assertFollows(x -> 1.5 + Math.cos(x - 0.5), stretched.derivative("x"), 1e-13);
    }

    @Test
    void aComplexFieldIsReadByItsParts() {
        Field u = solve(
                Problem.builder().axis("x", Basis.fourier(4)).complex(true).equation("u = exp(i*x)"));
        assertThrows(IllegalStateException.class, u::coefficients);
        assertThrows(IllegalStateException.class, u.derivative("x")::values);
        assertFollows(x -> -Math.sin(x), u.derivative("x").real(), 1e-14);
        assertArrayEquals(
                new double[] {0, 1, 0, 0}, u.derivative("x").imaginary().coefficients(), 1e-14);
        assertSame(u, u.derivative("x", 0));
        assertThrows(InvalidInputException.class, () -> u.derivative("y"));
        assertThrows(InvalidInputException.class, () -> u.derivative("x", -1));
        assertThrows(InvalidInputException.class, () -> u.derivative("x", 20).derivative("x", 5));
    }

    private static Field wave(String forcing, String lower, String upper) {
        return solve(Problem.builder()
                .axis("x", Basis.sincos(4))
                .equation("-dxx(u) = " + forcing)
                .condition(lower)
                .condition(upper));
    }

    private static double[] gaussian(Basis basis) {
        return solve(Problem.builder().axis("x", basis).equation("u = exp(-x^2)"))
                .coefficients();
    }

    private static Field solve(Problem.Builder problem) {
        try (ProblemPlan plan = Lobatto.planSteady(problem.unknown("u").build())) {
            return plan.execute().field("u");
        }
    }

    private static void assertFollows(DoubleUnaryOperator exact, Field field, double tolerance) {
        assertArrayEquals(Arrays.stream(field.nodes("x")).map(exact).toArray(), field.values(), tolerance);
        assertEquals(exact.applyAsDouble(0.7), field.at(0.7), tolerance);
    }
}
