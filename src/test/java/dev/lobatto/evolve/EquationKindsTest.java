package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Equations of many shapes, each against a closed form, with no hint to the planner. */
class EquationKindsTest {
    private static final Time ACCURATE = Time.until(0.5).tolerance(1e-10);

    private static void assertExact(Problem.Builder problem, Time time, String error, double bound) {
        Solution solution = Sketch.solve(problem.report("error", "max(abs(" + error + "))"), time);
        assertEquals(0, solution.report("error"), bound);
        assertEquals(List.of(), solution.warnings());
    }

    /** Returns {@code operator(u) = operator(q)}, whose solution is q. */
    private static String manufactured(String operator) {
        return operator + " = " + operator.replace("u", "q");
    }

    private static Problem.Builder periodic(String operator) {
        return Sketch.of("u", manufactured(operator), Basis.fourier(32))
                .define("q", "2 + cos(2*t)*sin(x) + t*cos(2*x)/3")
                .initial("u", "q");
    }

    @Test
    void variableDiffusionOnAPeriodicAxisIsNotLimitedByStability() {
        Problem.Builder problem = periodic("dt(u) - dx((20 + 15*sin(x))*dx(u))");
        assertExact(problem, Time.until(0.5).step(0.005), "u - q", 1e-4);
        assertExact(problem, ACCURATE, "u - q", 1e-8);
    }

    @Test
    void coefficientsOfTheRate() {
        assertExact(periodic("(2 + sin(x))*dt(u) - dxx(u)"), ACCURATE, "u - q", 1e-8);
        assertExact(periodic("(1 + t)*dt(u) - dxx(u)"), ACCURATE, "u - q", 1e-8);
        assertExact(periodic("dt(u^2) + dx(u)"), ACCURATE, "u - q", 1e-8);
        assertExact(periodic("dt(u - dxx(u)) + u*dx(u) + dx(u)"), ACCURATE, "u - q", 1e-8);
    }

    @Test
    void nonlocalTerms() {
        assertExact(periodic("dt(u) - dxx(u) + mean(u^2)*u + sin(x)*u(x=1) + integ(u)"), ACCURATE, "u - q", 1e-8);
    }

    @Test
    void explicitKeepsATermOutOfTheSolve() {
        Problem.Builder decay = Sketch.of("u", "dt(u) + explicit(u) = 0").initial("u", "1");
        Time oneStep = Time.until(0.25).step(0.25).scheme(Scheme.EULER);
        assertEquals(0.75, Sketch.solve(decay, oneStep).field("u").at(), 1e-15);
        assertEquals(
                0.8,
                Sketch.solve(Sketch.of("u", "dt(u) + u = 0").initial("u", "1"), oneStep)
                        .field("u")
                        .at(),
                1e-15);
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"AUTO", "RK4", "ETDRK4", "SBDF4"})
    void secondOrderInTime(Scheme scheme) {
        Problem.Builder kink = Sketch.of("u", manufactured("dtt(u) + dt(u)/10 - dxx(u) + sin(u)"), Basis.fourier(16))
                .define("q", "cos(2*t + 1)*sin(x)")
                .initial("u", "q")
                .initial("dt(u)", "dt(q)");
        assertExact(kink, ACCURATE.scheme(scheme), "abs(u - q) + abs(dtt(u) - dtt(q))", 1e-7);
        Problem.Builder string = Sketch.of(
                        "u",
                        "dtt(u) = dxx(u)",
                        "u(x=0) = sin(-t); dx(u)(x=1) = cos(1 - t)",
                        Basis.legendre(14).on(0, 1))
                .initial("u", "sin(x)")
                .initial("dt(u)", "-cos(x)");
        assertExact(string, ACCURATE.scheme(scheme), "u - sin(x - t)", 1e-7);
    }

    @Test
    void complexFieldWithWalls() {
        Problem.Builder well = Sketch.of(
                        "u",
                        "i*dt(u) = -dxx(u)",
                        "u(walls) = 0",
                        Basis.chebyshev(20).on(0, Math.PI))
                .complex(true)
                .initial("u", "sin(x) + i*sin(2*x)");
        assertExact(well, ACCURATE, "u - sin(x)*exp(-i*t) - i*sin(2*x)*exp(-4*i*t)", 1e-7);
    }

    @Test
    void nonlinearConstraint() {
        Problem.Builder mixed = Sketch.of(
                        "u; m",
                        "m = u^3 - u - dxx(u); dt(u) - dxx(m) = dt(q) - dxx(q^3 - q - dxx(q))",
                        Basis.fourier(16))
                .define("q", "cos(t)*sin(x)/2")
                .initial("u", "q");
        assertExact(mixed, ACCURATE, "abs(u - q) + abs(m - (q^3 - q - dxx(q)))", 1e-7);
    }

    @Test
    void nonlinearAndDynamicConditions() {
        Problem.Builder rod = Sketch.of(
                        "u",
                        manufactured("dt(u) - dxx(u)"),
                        "dx(u)(x=1) + u(x=1)^4 = dx(q) + q^4; dt(u)(x=0) - dx(u)(x=0) = dt(q) - dx(q)",
                        Basis.chebyshev(16).on(0, 1))
                .define("q", "1 + cos(x + t)/2")
                .initial("u", "q");
        assertExact(rod, ACCURATE, "u - q", 1e-8);
    }

    @Test
    void scalarsHoldAFluxOrEvolve() {
        Problem.Builder pipe = Sketch.of("u", "dt(u) = dxx(u) + G", "u(walls) = 0; mean(u) = 2/3", Basis.chebyshev(12))
                .scalar("G")
                .initial("u", "1 - x^2");
        assertExact(pipe, ACCURATE, "abs(u - 1 + x^2) + abs(G - 2)", 1e-9);
        Problem.Builder coupled = Sketch.of("u", "dt(u) = dxx(u) + s", "dt(s) = -mean(u)", Basis.fourier(8))
                .scalar("s")
                .initial("u", "sin(x)")
                .initial("s", "1");
        assertExact(coupled, ACCURATE, "abs(u - sin(t) - exp(-t)*sin(x)) + abs(s - cos(t))", 1e-8);
    }

    @Test
    void plainNumbers() {
        Problem.Builder orbit = Sketch.of("a; b", "dtt(a) = -a/r^3; dtt(b) = -b/r^3")
                .define("r", "sqrt(a^2 + b^2)")
                .initial("a", "1")
                .initial("b", "0")
                .initial("dt(a)", "0")
                .initial("dt(b)", "1");
        assertExact(orbit, Time.until(7).tolerance(1e-11), "abs(a - cos(t)) + abs(b - sin(t))", 1e-8);
    }

    private static Problem.Builder channel(Basis along, Basis across, String conditions, String stream) {
        return Sketch.of(
                        "p; u; v",
                        "dt(v) + u*dx(v) + v*dy(v) + dy(p) - lap(v) = dt(b) + a*dx(b) + b*dy(b) + dy(q) - lap(b);"
                                + "dx(u) + dy(v) = 0;"
                                + "dt(u) + u*dx(u) + v*dy(u) + dx(p) - lap(u) = dt(a) + a*dx(a) + b*dy(a) + dx(q) - lap(a)",
                        conditions + "; p(x=0.5, y=0.25) = q",
                        along,
                        across)
                .define("a", "dy(" + stream + ")")
                .define("b", "-dx(" + stream + ")")
                .define("q", "(1 + t)*cos(x)*cos(y) + 3")
                .initial("u", "a")
                .initial("v", "b");
    }

    @Test
    void channelsInEveryArrangement() {
        String error = "abs(u - a) + abs(v - b) + abs(p - q)";
        Time time = Time.until(0.1).tolerance(1e-10);
        String noSlip = "u(walls) = a; v(walls) = b";
        assertExact(
                channel(Basis.fourier(10), Basis.chebyshev(18), noSlip, "cos(t)*sin(x + 1)*exp(y/2) + y^2"),
                time,
                error,
                1e-6);
        assertExact(
                channel(Basis.legendre(18), Basis.fourier(9), noSlip, "cos(t)*sin(y + 1)*exp(x/2)"), time, error, 1e-6);
        String sides = "u(x=0) = 0; u(x=pi) = 0; dx(v)(x=0) = 0; dx(v)(x=pi) = 0";
        String lids = "; u(y=-1) = a; u(y=1) = a; v(y=-1) = b; v(y=1) = b";
        assertExact(
                channel(Basis.sincos(8), Basis.chebyshev(18), sides + lids, "cos(t)*sin(x)*exp(y/2)"),
                time,
                error,
                1e-6);
        String slip = "; v(y=0) = 0; v(y=pi) = 0; dy(u)(y=0) = 0; dy(u)(y=pi) = 0";
        assertExact(
                channel(Basis.sincos(8), Basis.sincos(9), sides + slip, "cos(t)*sin(x)*sin(2*y)"), time, error, 1e-6);
    }

    @Test
    void channelWithTwoPeriodicAxes() {
        Problem.Builder stokes = Sketch.of(
                        "u; v; w; p",
                        "dt(u) + dx(p) - lap(u) = dt(a) + dx(q) - lap(a); dt(v) + dy(p) - lap(v) = dt(b) + dy(q) - lap(b);"
                                + "dt(w) + dz(p) - lap(w) = dt(c) + dz(q) - lap(c); dx(u) + dy(v) + dz(w) = 0",
                        "u(walls) = 0; v(walls) = 0; w(walls) = 0; mean(p) = 0",
                        Basis.fourier(8),
                        Basis.chebyshev(12),
                        Basis.fourier(7))
                .define("s", "exp(-t)*(1 - y^2)^2*sin(x + z)")
                .define("a", "dy(s)")
                .define("b", "-dx(s) + dz(s)/2")
                .define("c", "-dy(s)/2")
                .define("q", "t*y*cos(z)")
                .initial("u", "a")
                .initial("v", "b")
                .initial("w", "c");
        assertExact(stokes, Time.until(0.1).tolerance(1e-10), "abs(u - a) + abs(w - c) + abs(p - q)", 1e-6);
    }

    @Test
    void streamFunctionWithBothConditions() {
        Problem.Builder flow = Sketch.of(
                        "w; s",
                        "dt(w) - lap(w) = dt(lap(q)) - lap(lap(q)); lap(s) = w",
                        "s(walls) = 0; dy(s)(walls) = 0",
                        Basis.fourier(8),
                        Basis.chebyshev(12))
                .define("q", "cos(t)*sin(x)*(1 - y^2)^2")
                .initial("w", "lap(q)");
        assertExact(flow, ACCURATE, "s - q", 1e-8);
    }

    @Test
    void aViscosityThatDependsOnTheFlowKeepsThePressureAtItsTime() {
        String momentum = "dt(U) + d(P, A) - dx((2 + U^2)*dx(U))/9 - dyy(U)/9";
        String along = momentum.replace("A", "x");
        String across = momentum.replace("A", "y");
        Problem.Builder flow = Sketch.of(
                        "u; v; p",
                        along.replace("U", "u").replace("P", "p") + " = "
                                + along.replace("U", "a").replace("P", "q") + ";"
                                + across.replace("U", "v").replace("P", "p") + " = "
                                + across.replace("U", "b").replace("P", "q")
                                + "; dx(u) + dy(v) = 0",
                        "mean(p) = 0",
                        Basis.fourier(16),
                        Basis.fourier(16))
                .define("a", "cos(3*t)*sin(x)*cos(y)")
                .define("b", "-cos(3*t)*cos(x)*sin(y)")
                .define("q", "sin(5*t + x)")
                .initial("u", "a")
                .initial("v", "b")
                .report("error", "max(abs(p - q) + abs(dt(u) - dt(a)))");
        assertEquals(0, Sketch.solve(flow, Time.until(0.1).step(0.01)).report("error"), 2e-5);
    }

    @Test
    void aPendulumTakesItsConstraintOnTheVelocities() {
        Problem.Builder onPositions = Sketch.of("a; b; L", "dtt(a) = -L*a; dtt(b) = -L*b - 1; a^2 + b^2 = 1");
        String reason = assertThrows(InvalidInputException.class, () -> Sketch.solve(onPositions, ACCURATE))
                .reason();
        assertTrue(reason.contains("velocities"), reason);
        Problem.Builder onVelocities = Sketch.of(
                        "a; b; p; q; L", "dt(a) = p; dt(b) = q; dt(p) = -L*a; dt(q) = -L*b - 1; a*p + b*q = 0")
                .initial("a", "1")
                .initial("b", "0")
                .initial("p", "0")
                .initial("q", "0");
        // Let go from the horizontal, it reaches the bottom after K(1/2) with a speed of sqrt(2).
        assertExact(
                onVelocities,
                Time.until(1.8540746773013719).step(1e-3),
                "abs(a) + abs(b + 1) + abs(p + sqrt(2))",
                1e-5);
    }

    @Test
    void aStepFarTooLongIsReported() {
        Problem.Builder growth = Sketch.of("u", "dt(u) = 30*u").initial("u", "1");
        Time coarse = Time.until(1).step(0.25);
        assertEquals(List.of("long-step"), Sketch.codes(Sketch.solve(growth, coarse.scheme(Scheme.EULER))));
        assertExact(growth, coarse, "u/exp(30) - 1", 1e-13);
    }

    @Test
    void quarterWaves() {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) = dxx(u)",
                        "u(x=0) = 0; dx(u)(x=2) = 0",
                        Basis.sincos(9).on(0, 2))
                .initial("u", "sin(3*pi*x/4)");
        assertExact(rod, ACCURATE, "u - exp(-9*pi^2*t/16)*sin(3*pi*x/4)", 1e-13);
    }

    @Test
    void courantStepsFollowTheSpeed() {
        Problem.Builder advection = Sketch.of("u", "dt(u) + c*(1 + t)*dx(u) = 0", Basis.fourier(64))
                .parameter("c", 10)
                .initial("u", "sin(x)")
                .report("error", "max(abs(u - sin(x - c*(t + t^2/2))))");
        Solution solution = Sketch.solve(advection, Time.until(2).cfl(0.5));
        double least = 10 * 4 / (2 * Math.PI / 64) / 0.5;
        assertTrue(solution.steps() >= least && solution.steps() < 1.3 * least, solution.steps() + " steps");
        assertEquals(0, solution.report("error"), 1e-5);
    }

    @Test
    void sizeIsFoundForTheSteepestMoment() {
        Problem.Builder burgers = Sketch.of("u", "dt(u) + u*dx(u) = 0.1*dxx(u)", Basis.of(Basis.Family.FOURIER))
                .initial("u", "sin(x)");
        Solution atOne = Sketch.solve(burgers, Time.until(1).tolerance(1e-11));
        assertEquals(0.891480135604578, atOne.field("u").at(2.5), 1e-9);
        Solution smoothAgain = Sketch.solve(burgers, Time.until(40));
        assertTrue(smoothAgain.field("u").values().length >= 128);
        assertEquals(List.of(), smoothAgain.warnings());
    }

    @Test
    void forcingStartsAFlowFromRest() {
        Problem.Builder ramp = Sketch.of(
                        "u", "dt(u) = dxx(u) + (6*t^5 + t^6)*sin(x) + heaviside(t - 1)", Basis.fourier(8))
                .initial("u", "0");
        Solution solution = Sketch.solve(ramp, Time.until(2));
        assertEquals(64 * Math.sin(1) + 1, solution.field("u").at(1), 1e-5);
        assertTrue(solution.steps() < 3000, solution.steps() + " steps");
    }
}
