package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations as books write them, which the planner must rearrange, against closed forms. */
class TextbookFormsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static double eigenvalue(Problem.Builder problem, Eigen job) {
        return Sketch.solve(problem, job).eigenvalues().getFirst().re();
    }

    @Test
    void aPoleOnAWallCostsNoDigits() {
        Problem.Builder bessel = Sketch.of(
                "u",
                "dxx(u) + dx(u)/x - 4*u/x^2 = -s*u",
                "u(walls) = 0",
                Basis.legendre(32).on(0, 1));
        assertEquals(Math.pow(5.135622301840683, 2), eigenvalue(bessel, Eigen.of("s")), 1e-10);
    }

    @Test
    void aWallWithAPoleNeedsNoCondition() {
        Problem.Builder sphere = Sketch.of(
                        "u",
                        "dt(u) = dxx(u) + 2/x*dx(u)",
                        "u(x=1) = 0",
                        Basis.chebyshev(20).on(0, 1))
                .initial("u", "sin(pi*x)/x");
        assertEquals(
                Math.PI * Math.exp(-0.1 * Math.PI * Math.PI),
                Sketch.solve(sphere, Time.until(0.1)).field("u").at(0),
                1e-6);
    }

    @Test
    void aStartWithAJumpHasNoLimit() {
        Problem.Builder heat =
                Sketch.of("u", "dt(u) = dxx(u)", Basis.fourier(16).on(0, 1)).initial("u", "sin(x)/x^2");
        assertThrows(InvalidInputException.class, () -> Sketch.solve(heat, Time.until(0.1)));
    }

    @Test
    void theEigenvalueMayStandInADenominator() {
        Problem.Builder string = Sketch.of(
                "u",
                "dxx(u) + s^2*u = 0",
                "u(x=0) = 0; dx(u)(x=1) = s^2/(1 - s^2)*u(x=1)",
                Basis.chebyshev(20).on(0, 1));
        double s = Math.abs(eigenvalue(string, Eigen.of("s")));
        assertEquals(s / (1 - s * s), 1 / Math.tan(s), 1e-10);
    }

    @Test
    void newtonLeavesZeroWhereTheEquationBreaksDown() {
        Problem.Builder catenary = Sketch.of(
                "u",
                "u*dxx(u) = 1 + dx(u)^2",
                "u(walls) = cosh(0.5)",
                Basis.chebyshev(20).on(-0.5, 0.5));
        assertEquals(0, Sketch.largest(catenary, Steady.state(), "u - cosh(x)"), 1e-13);
    }

    @Test
    void aSolitaryWaveStaysWhereItWasGuessed() {
        Problem.Builder wave = Sketch.of(
                        "u", "dxx(u) - u + 2*u^3 = 0", Basis.fourier(384).on(-30, 30))
                .initial("u", "1.1*exp(-x^2/2)");
        assertEquals(0, Sketch.largest(wave, Steady.state(), "u - sech(x)"), 1e-10);
    }

    @Test
    void aWeakAsymmetryIsKept() {
        Problem.Builder weak = Sketch.of(
                        "u", "1e-20*(dxx(u) - u^2) = 1e-20*(dxx(v) - v^2)", "u(walls) = 1", Basis.chebyshev(24))
                .define("v", "2 - x^2 + 1e-8*sin(pi*x)")
                .initial("u", "1");
        assertEquals(0, Sketch.largest(weak, Steady.state(), "u - v"), 1e-13);
    }

    @Test
    void aRateMayBeThatOfAProduct() {
        Problem.Builder water = Sketch.of(
                        "h; u", "dt(h) + dx(h*u) = 0; dt(h*u) + dx(h*u^2 + h^2/2) = 0", Basis.fourier(48))
                .initial("h", "1 + 0.1*sin(x)")
                .initial("u", "0");
        assertEquals(0, Sketch.largest(water, Time.until(1), "mean(h*u^2 + h^2) - 1.005"), 1e-8);
    }

    @Test
    void anInviscidChannelTakesOnlyItsNormalVelocity() {
        Problem.Builder flow = Sketch.of(
                        "u; v; p",
                        "dt(u) + u*dx(u) + v*dy(u) + dx(p) = 0; dt(v) + u*dx(v) + v*dy(v) + dy(p) = 0; dx(u) + dy(v) = 0",
                        "v(walls) = 0; mean(p) = 0",
                        Basis.fourier(8),
                        Basis.chebyshev(21).on(0, Math.PI))
                .initial("u", "1 + sin(x)*cos(y)")
                .initial("v", "-cos(x)*sin(y)");
        assertEquals(0, Sketch.largest(flow, Time.until(0.3).step(0.005), "v + cos(x - t)*sin(y)"), 1e-7);
    }

    @Test
    void advectionTakesAConditionWhereItEnters() {
        Problem.Builder outwards =
                Sketch.of("u", "dt(u) + x*dx(u) = 0", Basis.chebyshev(16)).initial("u", "sin(x)");
        assertEquals(0, Sketch.largest(outwards, Time.until(1), "u - sin(x*exp(-t))"), 1e-6);
        Problem.Builder inwards = Sketch.of("u", "dt(u) = x*dx(u)", "u(walls) = sin(x*exp(t))", Basis.chebyshev(20))
                .initial("u", "sin(x)");
        assertEquals(0, Sketch.largest(inwards, Time.until(1), "u - sin(x*exp(t))"), 1e-6);
        Problem.Builder wrong = Sketch.of("u", "dt(u) + dx(u) = 0", "u(x=1) = sin(1 - t)", Basis.chebyshev(16))
                .initial("u", "sin(x)");
        assertTrue(assertThrows(InvalidInputException.class, () -> Sketch.solve(wrong, Time.until(1)))
                .getMessage()
                .contains("leaves"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ARS443", "ETDRK4"})
    void aPotentialKeepsTheMeanThatItIsGiven(Scheme scheme) {
        Problem.Builder problem = Sketch.of(
                        "n; f",
                        "dt(n) = dxx(n) - f*n + g*m; dxx(f) = mean(n^2) - n^2",
                        "mean(f) = 2",
                        Basis.fourier(16))
                .define("m", "exp(-t)*cos(x)")
                .define("g", "2 + exp(-2*t)*cos(2*x)/8")
                .initial("n", "m");
        assertEquals(
                0,
                Sketch.largest(problem, Time.until(0.5).step(0.005).scheme(scheme), "abs(n - m) + abs(f - g)"),
                1e-6);
    }

    @Test
    void anIntegralConditionLeavesNoGrowingMode() {
        Problem.Builder heat = Sketch.of(
                        "u",
                        "dt(u) = dxx(u)",
                        "u(x=0) = 0; integ(u) = exp(-t)*(1 - cos(1))",
                        Basis.chebyshev(20).on(0, 1))
                .initial("u", "sin(x)");
        assertEquals(
                0, Sketch.largest(heat, Time.until(1).step(0.01).scheme(Scheme.ETDRK4), "u - exp(-t)*sin(x)"), 1e-6);
    }

    @Test
    void twoLayersShareOneFreeConstant() {
        Problem.Builder layers = Sketch.of(
                        "q; r; a; b",
                        "dt(q) + dx(a) = 0; dt(r) + dx(b) = 0; q = dxx(a) + b - a; r = dxx(b) + a - b",
                        "mean(a) = 1",
                        Basis.fourier(8))
                .initial("q", "-sin(x)")
                .initial("r", "-sin(x)");
        assertEquals(0, Sketch.largest(layers, Time.until(0.5).step(0.005), "b - 1 - sin(x + t)"), 1e-7);
    }

    @Test
    void anAutomaticSizeFindsAPulseBetweenItsFirstPoints() {
        Problem.Builder source = Sketch.of(
                "u",
                "dxx(u) = exp(-(300*(x - 0.317))^2)*300/sqrt(pi)",
                "u(walls) = 1",
                Basis.of(Basis.Family.CHEBYSHEV));
        assertEquals(1 - 0.683 / 2, Sketch.steady(source).field("u").at(0), 1e-10);
    }

    @Test
    void sinesDoNotHoldAConstantStart() {
        Problem.Builder heat = Sketch.of(
                        "u", "dt(u) = dxx(u)", "u(walls) = 0", Basis.sincos(32).on(0, 1))
                .initial("u", "1");
        assertEquals(List.of("under-resolved"), Sketch.codes(Sketch.solve(heat, Time.until(0.1))));
    }

    @Test
    void aVorticityDecaysInADiskWithoutSlip() {
        Problem.Builder disk = Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", Basis.chebyshev(24).on(0, 1))
                .axis("phi", Basis.fourier(8))
                .unknown("w", "s")
                .equation("dt(w) = lap(w)", "lap(s) = -w")
                .condition("s(r=1) = 0", "dr(s)(r=1) = 0")
                .parameter("k", 5.135622301840683)
                .define("exact", "exp(-k^2*t)*besselj(1, k*r)*cos(phi)")
                .initial("w", "exact");
        assertEquals(0, Sketch.largest(disk, Time.until(0.05).step(1e-4), "w - exact"), 1e-7);
    }

    @Test
    void besselFunctionsMeetTheirTables() {
        Solution values = Sketch.steady(Sketch.of("u", "u = 1")
                .report("small", "besselj(1, 1)")
                .report("large", "besselj(0, 100)")
                .report("high", "besselj(-5, 10)"));
        assertEquals(0.4400505857449335, values.report("small"), 1e-15);
        assertEquals(0.01998585030422312, values.report("large"), 5e-15);
        assertEquals(0.2340615281867936, values.report("high"), 1e-15);
    }

    /** The eigenvalue is minus the first zero of Ai'. */
    @Test
    void aPotentialMayHaveAKink() {
        Problem.Builder well = Sketch.of(
                "u",
                "-dxx(u) + abs(x)*u = s*u",
                "u(walls) = 0",
                Basis.chebyshev(128).on(-8, 8));
        double drift = 1e-3;
        assertEquals(1.018792971647471, eigenvalue(well.solver(Solver.auto().tolerance(drift)), Eigen.of("s")), drift);
    }

    @Test
    void aParameterMayBeComplex() {
        Problem.Builder wave = Sketch.of(
                        "u",
                        "dxx(u) + k2*u = 0",
                        "u(x=0) = 1; dx(u)(x=1) = i*k*u(x=1)",
                        Basis.chebyshev(24).on(0, 1))
                .complex(true)
                .parameter("k2", "k^2")
                .parameter("k", "a + 0.5*i")
                .parameter("a", 3);
        assertEquals(0, Sketch.largest(wave, Steady.state(), "u - exp((3*i - 0.5)*x)"), 1e-13);
    }

    @Test
    void aDummyMayRunToInfinity() {
        Problem.Builder tail = Sketch.of(
                        "u",
                        "u + integ(u(x=s), s, x, inf) = 2*exp(-x)",
                        Basis.laguerre(32).on(0, INFINITY))
                .report("root", "integ(u(x=s)/sqrt(s), s, inf, 0)");
        Solution solution = Sketch.steady(tail);
        assertEquals(-Math.sqrt(Math.PI), solution.report("root"), 1e-9);
        assertEquals(List.of(), Sketch.codes(solution));
        Problem.Builder line = Sketch.of(
                "u",
                "u - integ(exp(-(x - s)^2)*u(x=s), s, -inf, inf)/4 = exp(-x^2) - sqrt(pi/2)/4*exp(-x^2/2)",
                Basis.hermite(48));
        assertEquals(0, Sketch.largest(line, Steady.state(), "u - exp(-x^2)"), 1e-9);
    }

    @Test
    void theFarWeightsOfARationalAxisDoNotMagnifyRounding() {
        Problem.Builder vortex = Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", Basis.rational(64).on(0, INFINITY).scale(3))
                .unknown("w")
                .equation("dt(w) = lap(w)")
                .initial("w", "exp(-r^2)")
                .report("mass", "integ(w)");
        assertEquals(Math.PI, Sketch.solve(vortex, Time.until(0.5)).report("mass"), 1e-6);
    }
}
