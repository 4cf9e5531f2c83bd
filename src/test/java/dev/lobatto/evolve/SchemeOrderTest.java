package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Measures the order of every scheme from its first step, against manufactured solutions. */
class SchemeOrderTest {
    private static int orderOf(Scheme scheme) {
        return switch (scheme) {
            case EULER -> 1;
            case RK3CN, ARS222, CNAB2, SBDF2, STRANG, PROJECTION -> 2;
            case ARS443, SBDF3 -> 3;
            case AUTO, SBDF4, RK4, ETDRK4 -> 4;
        };
    }

    private static double slope(Problem.Builder problem, Time time, String error, double step) {
        double coarse = Sketch.largest(problem, time.step(step), error);
        double fine = Sketch.largest(problem, time.step(step / 2), error);
        assertTrue(fine > 1e-14, "the error " + fine + " is lost in rounding");
        return Math.log(coarse / fine) / Math.log(2);
    }

    /** The solution is q; the forcing is its residual, differentiated symbolically. */
    private static Problem.Builder forcedBurgers() {
        return Sketch.of(
                        "u",
                        "dt(u) + u*dx(u) - 0.3*dxx(u) + dx(u) = dt(q) + q*dx(q) - 0.3*dxx(q) + dx(q)",
                        Basis.fourier(12))
                .define("q", "cos(2*t)*sin(x) + 0.5*sin(1 + 3*t)*cos(2*x)")
                .initial("u", "q");
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void nonlinearForcedEquation(Scheme scheme) {
        assertEquals(orderOf(scheme), slope(forcedBurgers(), Time.until(1).scheme(scheme), "u - q", 1.0 / 100), 0.2);
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"CNAB2", "SBDF2", "SBDF3", "SBDF4"})
    void multistepKeepsItsOrderWhenSavesChangeTheStep(Scheme scheme) {
        Time uneven = Time.until(1).scheme(scheme).saveEvery(0.3137);
        assertEquals(orderOf(scheme), slope(forcedBurgers(), uneven, "u - q", 1.0 / 150), 0.3);
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void flowWithPressureAtTheTimeOfItsVelocity(Scheme scheme) {
        Problem.Builder flow = Sketch.of(
                        "u; v; p",
                        "dx(u) + dy(v) = 0;"
                                + "dt(u) + u*dx(u) + v*dy(u) + dx(p) - lap(u)/5 = dt(a) + a*dx(a) + b*dy(a) + dx(q) - lap(a)/5;"
                                + "dt(v) + u*dx(v) + v*dy(v) + dy(p) - lap(v)/5 = dt(b) + a*dx(b) + b*dy(b) + dy(q) - lap(b)/5",
                        "mean(p) = 0",
                        Basis.fourier(8),
                        Basis.fourier(7))
                .define("s", "cos(3*t)*sin(x)*sin(y) + sin(2*t)*cos(x + 2*y)/3")
                .define("a", "dy(s)")
                .define("b", "-dx(s)")
                .define("q", "exp(t)*cos(x - y)")
                .initial("u", "a")
                .initial("v", "b");
        assertEquals(
                orderOf(scheme),
                slope(flow, Time.until(0.5).scheme(scheme), "abs(u - a) + abs(p - q)", 1.0 / 100),
                0.25);
    }

    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void wallsThatMove(Scheme scheme) {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "dt(u) - dxx(u)/50 + u^2 = dt(q) - dxx(q)/50 + q^2",
                        "u(x=-1) = q; dx(u)(x=1) + u(x=1) = dx(q) + q",
                        Basis.chebyshev(6))
                .define("q", "cos(3*t)*x^3 + sin(2*t)*(x - x^2)")
                .initial("u", "q");
        assertEquals(orderOf(scheme), slope(problem, Time.until(1).scheme(scheme), "u - q", 1.0 / 160), 0.3);
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"EULER", "RK3CN", "ARS222", "ARS443", "CNAB2", "SBDF3"})
    void nonlinearDiffusionIsImplicit(Scheme scheme) {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "dt(u) - dx((1 + u^2)*dx(u))/50 = dt(q) - dx((1 + q^2)*dx(q))/50",
                        "u(walls) = q",
                        Basis.chebyshev(8))
                .define("q", "cos(3*t)*(1 - x^2)")
                .initial("u", "q");
        assertEquals(orderOf(scheme), slope(problem, Time.until(0.5).scheme(scheme), "u - q", 1.0 / 60), 0.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(-3*x)*cos(18*t - 3*x)", "cos(6*t)*cos(x)", "sin(x + 5*t)"})
    void stiffDiffusionKeepsTheThirdOrderAtMovingWalls(String exact) {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) - dxx(u) = dt(q) - dxx(q)",
                        "u(walls) = q",
                        Basis.chebyshev(40).on(0, 1))
                .define("q", exact)
                .initial("u", "q");
        assertEquals(3, slope(rod, Time.until(0.5), "u - q", 1.0 / 400), 0.25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"u^3 = dt(q) - dxx(q) + q^3", "2*u*dx(u) = dt(q) - dxx(q) + 2*q*dx(q)"})
    void explicitUnknownsKeepTheThirdOrderAtMovingWalls(String terms) {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) - dxx(u) + " + terms,
                        "u(walls) = q",
                        Basis.chebyshev(40).on(0, 1))
                .define("q", "0.5 + sin(3*t + 2*x)")
                .initial("u", "q");
        assertEquals(3, slope(rod, Time.until(0.5), "u - q", 1.0 / 200), 0.25);
    }

    @Test
    void rk3cnIsOfThirdOrderInTheExplicitTermsAlone() {
        Problem.Builder logistic = Sketch.of("u", "dt(u) = -u^2*cos(t)").initial("u", "1");
        assertEquals(3, slope(logistic, Time.until(1).scheme(Scheme.RK3CN), "u - 1/(1 + sin(t))", 0.01), 0.1);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void adaptiveStepsFollowTheTolerance(Scheme scheme) {
        Problem.Builder bernoulli = Sketch.of("u", "dt(u) + u + u^2 = 0").initial("u", "5");
        String error = "u*(1.2*exp(t) - 1) - 1";
        double loose = Sketch.largest(bernoulli, Time.until(3).scheme(scheme).tolerance(1e-4), error);
        double tight = Sketch.largest(bernoulli, Time.until(3).scheme(scheme).tolerance(1e-7), error);
        // An error per step of tol leaves a global one of tol^(p / (p + 1)).
        double order = orderOf(scheme);
        assertTrue(tight < 6 * Math.pow(1e-7, order / (order + 1)), "error " + tight);
        assertTrue(tight < loose / 15, loose + " and " + tight);
    }
}
