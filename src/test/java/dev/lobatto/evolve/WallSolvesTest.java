package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Time runs between walls that must be solved directly. */
class WallSolvesTest {
    /** The flow q and the pressure gradient g are exact, and the flux of q is 4/3 (1 + t). */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"mean(u) = 2/3*(1 + t)", "integ(u, y)(x=0) = 4/3*(1 + t)", "u(x=1, y=0) = 1 + t"})
    void aChannelAtAGivenFluxFindsItsPressureGradient(String flux) {
        Problem.Builder channel = Sketch.of(
                        "u; w; p",
                        "dt(u) + dx(p) = lap(u) + G - y^2; dt(w) + dy(p) = lap(w); dx(u) + dy(w) = 0",
                        "u(walls) = 0; w(walls) = 0; mean(p) = 0; " + flux,
                        Basis.fourier(4),
                        Basis.chebyshev(8))
                .scalar("G")
                .initial("u", "1 - y^2")
                .initial("w", "0")
                .report("gradient", "G")
                .report("speed", "u(x=2, y=0.5)");
        Time time = Time.until(0.5).step(0.1);
        assertTrue(Sketch.describe(channel, time).contains("bordered by 2 numbers"));
        Solution solution = Sketch.solve(channel, time);
        assertEquals(1 + 2 * 1.5, solution.report("gradient"), 1e-11);
        assertEquals(0.75 * 1.5, solution.report("speed"), 1e-12);
    }

    @Test
    void aStiffIntegralInAnEquationIsABorder() {
        Problem.Builder rod = Sketch.of("u", "dt(u) = dxx(u) - mean(dxx(u)) + 1", "u(walls) = t", Basis.chebyshev(8))
                .initial("u", "1 - x^2");
        Time time = Time.until(1).step(0.25);
        assertTrue(Sketch.describe(rod, time).contains("bordered by 1 number"));
        assertEquals(0, Sketch.largest(rod, time, "u - (1 - x^2 + t)"), 1e-12);
    }

    /** Without its border the equation of v is singular, so the border cannot be eliminated. */
    @Test
    void aBorderOnASingularOperatorIsLeftToTheIteration() {
        Problem.Builder rod = Sketch.of(
                        "u; v",
                        "dt(u) = dxx(u) + 2; dxx(v) + (pi/2)^2*v + c = u",
                        "u(walls) = 0; v(walls) = 0; v(x=0) = 0",
                        Basis.chebyshev(24))
                .scalar("c")
                .initial("u", "1 - x^2")
                .report("c", "c");
        double expected = 8 / (Math.PI * Math.PI);
        assertEquals(expected, Sketch.solve(rod, Time.until(0.2).step(0.1)).report("c"), 1e-10);
    }

    @Test
    void aFieldDrivesItsPotentialOnTwoMappedAxes() {
        Basis mapped = Basis.chebyshev(28).withWallLayers(0.3);
        Problem.Builder cavity = Sketch.of(
                        "u; s",
                        "dt(u) = lap(u) + lap(q)/(1 + t) - lap(lap(q)); lap(s) = u",
                        "u(walls) = lap(q); s(walls) = 0",
                        mapped,
                        mapped)
                .define("q", "(1 + t)*(1 - x^2)*(1 - y^2)")
                .initial("u", "lap(q)");
        assertEquals(0, Sketch.largest(cavity, Time.until(0.5).step(0.25), "s - q"), 1e-7);
    }

    /** Each wave along one periodic axis has a sine of wavenumber zero along the other. */
    @Test
    void shearWavesDecayInAChannelOfThreeDimensions() {
        Problem.Builder channel = Sketch.of(
                        "u; v; w; p",
                        "dt(u) + dx(p) = lap(u); dt(v) + dy(p) = lap(v); dt(w) + dz(p) = lap(w); dx(u) + dy(v) + dz(w) = 0",
                        "u(walls) = 0; v(walls) = 0; w(walls) = 0; mean(p) = 0",
                        Basis.fourier(6),
                        Basis.fourier(6),
                        Basis.chebyshev(16))
                .define("a", "exp(-(1 + pi^2/4)*t)*cos(pi*z/2)")
                .initial("u", "a*sin(y + 1)")
                .initial("v", "a*cos(x + 2)")
                .initial("w", "0");
        assertEquals(
                0,
                Sketch.largest(
                        channel,
                        Time.until(0.02).step(0.001),
                        "abs(u - a*sin(y + 1)) + abs(v - a*cos(x + 2)) + abs(w) + abs(p)"),
                1e-9);
    }

    /** The modes together are more coefficients than one dense matrix may have. */
    @ParameterizedTest
    @EnumSource(names = {"ETDRK4", "STRANG"})
    void exponentialStepsTakeEachPeriodicModeByItself(Scheme scheme) {
        Problem.Builder channel = Sketch.of(
                        "u", "dt(u) + dx(u) = 0.1*lap(u)", "u(walls) = 0", Basis.fourier(72), Basis.chebyshev(18))
                .define("q", "exp(-0.1*(4 + pi^2/4)*t)*sin(2*(x - t))*cos(pi*y/2) + exp(-0.1*pi^2*t)*sin(pi*y)")
                .initial("u", "q");
        assertEquals(0, Sketch.largest(channel, Time.until(1).step(0.5).scheme(scheme), "u - q"), 1e-10);
    }

    @Test
    void adaptiveExponentialStepsFollowTheTolerance() {
        Problem.Builder rod = Sketch.of(
                        "u", "dt(u) - dxx(u) + u^3 = dt(q) - dxx(q) + q^3", "u(walls) = 0", Basis.chebyshev(20))
                .define("q", "(1 - x^2)^2*tanh(10*(t - 1))")
                .initial("u", "q");
        Time time = Time.until(3).scheme(Scheme.ETDRK4).tolerance(1e-8).saveEvery(1.1);
        assertEquals(0, Sketch.largest(rod, time, "u - q"), 1e-7);
    }

    @Test
    void aClockThatDoublesItsStepLandsOnItsGoal() {
        Clock clock = new Clock();
        clock.set(0.3);
        clock.want(0.01);
        clock.aim(1);
        double first = clock.step();
        int steps = 0;
        for (; !clock.hasArrived(); steps++) {
            assertEquals(Math.scalb(first, Math.getExponent(clock.step() / first)), clock.step());
            clock.advance();
            clock.wantPowerOfTwo(steps == 3 ? clock.step() / 3 : 3 * clock.step());
        }
        assertEquals(1, clock.time());
        assertTrue(steps < 20, steps + " steps");
    }
}
