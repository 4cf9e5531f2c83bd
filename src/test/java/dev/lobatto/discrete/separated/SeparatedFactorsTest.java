package dev.lobatto.discrete.separated;

import static dev.lobatto.discrete.separated.Case.around;
import static dev.lobatto.discrete.separated.Case.unit;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.Posed;
import dev.lobatto.discrete.pencil.Factors.Defect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fast solvers in a cylinder of unit radius and height, with no iteration to make up for a fault. */
class SeparatedFactorsTest {
    private static Posed cylinder(String equation, int heights) {
        return Posed.of(around(unit(18))
                .axis("z", unit(heights))
                .unknown("u")
                .equation(equation)
                .condition("u(walls) = r^2*exp(z)"));
    }

    private static SeparatedFactors factors(Posed posed, double a) {
        SeparatedFactors factors = (SeparatedFactors) posed.pencil().newPreconditioner();
        factors.factor(new double[] {a}, new double[] {1});
        return factors;
    }

    private static void assertSolvesDirectly(Class<? extends KroneckerInverse> solver, String equation, int heights) {
        try (Posed posed = cylinder(equation, heights)) {
            assertInstanceOf(solver, ((SeparatedPencil) posed.pencil()).invert(0, 1, false));
            SeparatedFactors factors = factors(posed, 0);
            double[] x = posed.on().layout().newVector();
            factors.solve(posed.rightSide(), x);
            assertArrayEquals(posed.coefficients((r, z) -> r * r * Math.exp(z)), x, 1e-11);
            assertFalse(factors.needsIteration());
            assertTrue(factors.defect(0).isEmpty());
        }
    }

    @Test
    void diagonalizationTakesAPotentialAlongEachAxis() {
        assertSolvesDirectly(SeparatedSolver.class, "lap(u) - (r^2 + z)*u = (4 + r^2*(1 - r^2 - z))*exp(z)", 16);
    }

    @Test
    void theCapacitanceMatrixTakesAFirstDerivativeAtEvenAndOddSizes() {
        for (int heights : new int[] {16, 17}) {
            assertSolvesDirectly(CapacitanceSolver.class, "lap(u) + 3*dz(u) = 4*(1 + r^2)*exp(z)", heights);
        }
    }

    /** Neumann conditions on a mapped axis give complex modes. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0|u(walls) = q", "0|dn(u)(walls) = dn(q)(walls)", "4*dx(u - q) + y*dy(u - q)|u(walls) = q"})
    void twoMappedAxesAreSolvedDirectly(String advection, String conditions) {
        Basis mapped = Basis.chebyshev(32).withWallLayers(0.3);
        try (Posed posed =
                Posed.of(Sketch.of("u", "lap(u - q) - 3*(u - q) + " + advection + " = 0", conditions, mapped, mapped)
                        .define("q", "exp(x)*y^2"))) {
            SeparatedFactors factors = (SeparatedFactors) posed.pencil().newPreconditioner();
            factors.expectManySolves();
            factors.factor(new double[] {0}, new double[] {1});
            assertFalse(factors.needsIteration());
            double[] x = posed.on().layout().newVector();
            factors.solve(posed.rightSide(), x);
            assertArrayEquals(posed.coefficients((s, y) -> Math.exp(s) * y * y), x, 1e-7);
        }
    }

    @Test
    void aCoefficientThatWasAveragedNeedsAnIteration() {
        try (Posed posed = cylinder("lap(u) + 3*dz(u) - 20*z*u = 0", 16)) {
            assertTrue(factors(posed, 0).needsIteration());
        }
    }

    /** The lowest eigenvalue is the square of the first zero of the Bessel function J0, plus that of pi. */
    @Test
    void aResonanceIsSingular() {
        double lowest = Math.pow(2.404825557695773, 2) + Math.PI * Math.PI;
        try (Posed posed = cylinder("lap(u) = 0", 18)) {
            assertEquals(
                    Defect.Kind.SINGULAR,
                    factors(posed, lowest).defect(0).orElseThrow().kind());
            assertTrue(factors(posed, lowest + 0.01).defect(0).isEmpty());
        }
    }

    @Test
    void aCoefficientThatIsNotFiniteIsNamed() {
        try (Posed posed = cylinder("lap(u) + sqrt(z - 0.5)*u = 0", 8)) {
            SeparatedFactors factors = factors(posed, 0);
            assertEquals(Defect.Kind.NOT_FINITE, factors.defect(0).orElseThrow().kind());
            assertFalse(factors.needsIteration());
        }
    }
}
