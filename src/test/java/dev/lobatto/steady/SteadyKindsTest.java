package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Steady problems of many shapes, each against a closed form. */
class SteadyKindsTest {
    private static final Basis UNIT = Basis.chebyshev(32).on(0, 1);

    private static void assertExact(Problem.Builder problem, String error, double bound) {
        Solution solution = Sketch.steady(problem.report("error", "max(abs(" + error + "))"));
        assertEquals(0, solution.report("error"), bound);
        assertEquals(List.of(), solution.warnings());
    }

    private static void assertRefused(Class<? extends LobattoException> kind, String phrase, Problem.Builder problem) {
        String message = assertThrows(kind, () -> Sketch.steady(problem)).getMessage();
        assertTrue(message.contains(phrase), message);
    }

    @Test
    void interiorIntegralAndCoupledConditions() {
        assertExact(Sketch.of("u", "dxx(u) = u", "u(x=0.3) = exp(0.3); integ(x*u) = 1", UNIT), "u - exp(x)", 1e-13);
        assertExact(Sketch.of("u", "dxx(u) = u", "integ(dx(u)) = e - 1; mean(u) = e - 1", UNIT), "u - exp(x)", 1e-12);
        assertExact(
                Sketch.of(
                        "u",
                        "dxx(u) - u = -(1 + 4*pi^2)*sin(2*pi*x)",
                        "u(x=0) = u(x=1); dx(u)(x=0) = dx(u)(x=1)",
                        UNIT),
                "u - sin(2*pi*x)",
                1e-13);
    }

    @Test
    void systemsOfMixedOrder() {
        assertExact(
                Sketch.of(
                                "a; b; c",
                                "c = a*b; dx(a) = b; dxxx(b) = a",
                                "a(x=0) = 1; b(x=1) = e; dx(b)(x=0) = 1; c(x=1) = e^2 + dxx(b)(x=0) - 1",
                                UNIT)
                        .initial("a", "1 + 1.7*x")
                        .initial("b", "1 + 1.7*x"),
                "abs(a - exp(x)) + abs(c - exp(2*x))",
                1e-12);
    }

    @Test
    void singularEnds() {
        assertExact(
                Sketch.of("u", "dxx(u) + 2/x*dx(u) + u^5 = 0", "u(x=0) = 1; dx(u)(x=0) = 0", UNIT)
                        .initial("u", "1"),
                "u - 1/sqrt(1 + x^2/3)",
                1e-12);
        assertExact(
                Sketch.of("u", "dx((1 - x^2)*dx(u)) - u = dx((1 - x^2)*exp(x)) - exp(x)", Basis.legendre(24)),
                "u - exp(x)",
                1e-12);
    }

    @Test
    void scalarsAndNonlinearConditions() {
        Problem.Builder mode = Sketch.of("u", "dxx(u) + k*u = 0", "u(walls) = 0; integ(u^2) = 1/2", UNIT)
                .scalar("k")
                .initial("u", "4*x*(1 - x)")
                .initial("k", "9");
        assertExact(mode, "abs(u - sin(pi*x)) + abs(k - pi^2)", 1e-11);
        assertExact(
                Sketch.of("u", "dxx(u) = 0", "u(x=0) = 2; dx(u)(x=1) + u(x=1)^4 = 0", UNIT)
                        .initial("u", "2"),
                "u - 2 + x",
                1e-14);
    }

    @Test
    void newtonOnPeriodicAxesAndInAChannel() {
        assertExact(
                Sketch.of("u", "lap(u) - u^3 - u = lap(q) - q^3 - q", Basis.fourier(16), Basis.fourier(15))
                        .define("q", "2*sin(x)*cos(2*y)"),
                "u - q",
                1e-13);
        assertExact(
                Sketch.of("u", "u*dx(u) - dxx(u) = q*dx(q) - dxx(q)", "mean(u) = 1", Basis.fourier(16))
                        .define("q", "1 + sin(x)"),
                "u - q",
                1e-13);
        // Kovasznay's flow behind a grid, at a Reynolds number of 20.
        Problem.Builder wake = Sketch.of(
                        "u; v; p",
                        "u*dx(u) + v*dy(u) + dx(p) = lap(u)/20; u*dx(v) + v*dy(v) + dy(p) = lap(v)/20; dx(u) + dy(v) = 0",
                        "u(walls) = a; v(walls) = k/(2*pi)*exp(k*x)*sin(2*pi*y); p(x=0, y=0) = 0",
                        Basis.chebyshev(24).on(0, 1),
                        Basis.fourier(8).on(0, 1))
                .parameter("k", "10 - sqrt(100 + 4*pi^2)")
                .define("a", "1 - exp(k*x)*cos(2*pi*y)")
                .initial("u", "1");
        assertExact(wake, "abs(u - a) + abs(p - (1 - exp(2*k*x))/2)", 1e-11);
    }

    @Test
    void complexAndPlainNumbers() {
        assertExact(
                Sketch.of("u", "dxx(u) + 25*u = 0", "u(x=0) = 1; dx(u)(x=1) = 5*i*u(x=1)", UNIT)
                        .complex(true),
                "u - exp(5*i*x)",
                1e-13);
        assertExact(Sketch.of("a; b", "a^2 + b^2 = 25; a - b = 1").initial("a", "9"), "abs(a - 4) + abs(b - 3)", 1e-14);
        assertExact(Sketch.of("w", "w^3 = 1").complex(true).initial("w", "i - 1"), "w - exp(2*pi*i/3)", 1e-15);
    }

    @Test
    void aGuessAtASolutionWithASingularJacobianStands() {
        assertExact(Sketch.of("u", "dxx(u) = u^3", "dn(u)(walls) = 0", UNIT), "u", 0);
    }

    @Test
    void conditionsThatDoNotFitAreNamed() {
        assertRefused(InvalidInputException.class, "too few", Sketch.of("u", "dxxxx(u) = 1", "u(walls) = 0", UNIT));
        assertRefused(InvalidInputException.class, "too many", Sketch.of("u", "dx(u) = 1", "u(walls) = 0", UNIT));
        assertRefused(
                InvalidInputException.class,
                "dependent",
                Sketch.of("u", "dxx(u) = 1", "u(x=0) = 0; 2*u(x=0) = 1", UNIT));
        assertRefused(
                InvalidInputException.class,
                "dependent",
                Sketch.of("u", "dxx(u) = x*u", "u(x=0) = 0; u(x=0) = 1", UNIT));
        assertRefused(
                InvalidInputException.class,
                "for a",
                Sketch.of("a; b", "dxx(a) = 1; dxx(b) = 1", "a(x=0) = 0; b(walls) = 0; dx(b)(x=0) = 0", UNIT));
        assertRefused(
                InvalidInputException.class, "outside the range", Sketch.of("u", "dx(u) = 1", "u(x=2) = 0", UNIT));
        assertRefused(
                SolveFailedException.class,
                "too many",
                Sketch.of("u", "dxx(u) = 1", "u(walls) = 0; mean(u) = 1", UNIT));
    }

    @Test
    void resonanceIsNotAnswered() {
        assertRefused(
                SolveFailedException.class, "resonant", Sketch.of("u", "dxx(u) + pi^2*u = 1", "u(walls) = 0", UNIT));
        assertRefused(
                SolveFailedException.class,
                "mode 3 along x",
                Sketch.of("u", "dxx(u) + 9*u = sin(3*x)", Basis.fourier(16)));
        assertRefused(
                SolveFailedException.class, "no solution", Sketch.of("u", "dxx(u) = 1 + sin(x)", Basis.fourier(16)));
        assertRefused(
                SolveFailedException.class,
                "no solution",
                Sketch.of("u", "dx((2 + sin(x))*dx(u)) = 1", Basis.fourier(32)));
        // x exp(-x^2/2) solves the homogeneous problem.
        assertRefused(
                SolveFailedException.class,
                "no solution",
                Sketch.of("u", "dxx(u) + (3 - x^2)*u = 1", "u(x=0) = 0; dx(u)(x=1) = 0", UNIT));
    }

    @Test
    void anIterateThatRunsOffIsNoSolution() {
        assertRefused(
                SolveFailedException.class,
                "did not converge",
                Sketch.of("a", "tanh(5*a) = 0.9").initial("a", "40"));
    }

    @Test
    void newtonReportsItsHistory() {
        assertRefused(
                SolveFailedException.class,
                "Residuals: 2.0e+00",
                Sketch.of("a", "a^2 + 1 = 0").initial("a", "1"));
    }

    @Test
    void forcingThatTheGridCannotSeeIsReported() {
        for (String forcing : List.of("sin(20*x)", "cos(x) + cos(8*x)")) {
            Solution aliased = Sketch.steady(Sketch.of("u", "u - dxx(u) = " + forcing, Basis.fourier(16)));
            assertEquals(List.of("under-resolved"), Sketch.codes(aliased));
        }
        assertExact(
                Sketch.of("u", "u - dxx(u) = sin(100*x)", Basis.of(Basis.Family.FOURIER)),
                "10001*u - sin(100*x)",
                1e-10);
    }

    @Test
    void aSolutionThatIsNotSmoothEndsWithAWarning() {
        Solution root = Sketch.steady(Sketch.of("u", "u = sqrt(1 + x)", Basis.of(Basis.Family.LEGENDRE)));
        assertEquals(List.of("under-resolved"), Sketch.codes(root));
    }

    @Test
    void aKinkAtAFixedPlaceIsExactOnPieces() {
        Solution kink = Sketch.steady(Sketch.of("u", "u = abs(x)", Basis.of(Basis.Family.LEGENDRE)));
        assertEquals(List.of(), Sketch.codes(kink));
        assertEquals(1e-3, kink.field("u").at(-1e-3), 1e-14);
    }
}
