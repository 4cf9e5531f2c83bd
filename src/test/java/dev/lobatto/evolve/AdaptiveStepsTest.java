package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The control of the error through rest, decay, regrowth and jumps. */
class AdaptiveStepsTest {
    private static final Basis UNIT = Basis.chebyshev(20).on(0, 1);

    private static Problem.Builder heat(String more, String start) {
        return Sketch.of("u", "dt(u) = dxx(u) + " + more, "u(walls) = 0", UNIT).initial("u", start);
    }

    private static List<String> check(
            double expected, double error, int steps, Problem.Builder problem, Time job, String report) {
        Solution solution = Sketch.solve(problem.report("r", report), job);
        assertEquals(expected, solution.report("r"), error);
        assertTrue(solution.steps() <= steps, solution.steps() + " steps");
        return Sketch.codes(solution);
    }

    @Test
    void decayIsFollowedThroughToRegrowth() {
        assertEquals(
                List.of(), check(1, 1e-4, 20_000, heat("(pi^2 + t - 8)*u", "sin(pi*x)"), Time.until(16), "u(x=0.5)"));
        Problem.Builder prey = Sketch.of("a; b", "dt(a) = a*(1 - b); dt(b) = b*(a - 1)")
                .initial("a", "40")
                .initial("b", "1");
        assertEquals(List.of(), check(41 - Math.log(40), 1e-3, 20_000, prey, Time.until(120), "a + b - log(a*b)"));
    }

    @Test
    void decayToNothingDoesNotCrawl() {
        assertEquals(List.of(), check(0, 1e-14, 900, heat("0", "sin(pi*x)"), Time.until(100), "u(x=0.5)"));
        assertEquals(List.of(), check(1, 1e-4, 2000, heat("0", "sin(pi*x)"), Time.until(3), "u(x=0.5)*exp(3*pi^2)"));
        Problem.Builder cancelling =
                Sketch.of("u", "dt(u) = a*(1 - exp(u))").parameter("a", 2).initial("u", "1");
        assertEquals(List.of(), check(0, 1e-10, 2000, cancelling, Time.until(1000), "u"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1, 1e12})
    void theFarTailOfAPulseIsNotChased(double size) {
        Problem.Builder filled = Sketch.of("u", "dt(u) = a*exp(-(t - 15)^2)")
                .parameter("a", size)
                .initial("u", "0");
        assertEquals(List.of(), check(Math.sqrt(Math.PI), 1e-7, 700, filled, Time.until(30), "u/a"));
        Problem.Builder string = Sketch.of(
                        "u",
                        "dtt(u) = dxx(u)",
                        "u(x=0) = a*exp(-(4*t - 8)^2); u(x=1) = 0",
                        Basis.chebyshev(48).on(0, 1))
                .parameter("a", size)
                .initial("u", "0")
                .initial("dt(u)", "0");
        assertEquals(List.of(), check(1 - Math.exp(-16), 1e-6, 12_000, string, Time.until(2.5), "u(x=0.5)/a"));
    }

    @Test
    void aFaintPulseSeedsGrowthThoughAStrongOneFollows() {
        Problem.Builder seeded = Sketch.of("u", "dt(u) = u + 1e-20*exp(-(t - 8)^2) + exp(-(t - 54)^2)")
                .initial("u", "0");
        double expected = Math.sqrt(Math.PI) * (1e-20 * Math.exp(52.25) + Math.exp(6.25));
        assertEquals(List.of(), check(1, 1e-5, 5000, seeded, Time.until(60), "u/" + expected));
    }

    @Test
    void aReturnByWayOfASourceIsSound() {
        Problem.Builder forced = heat("sin(pi*x)*(1 + tanh(5*(t - 15)))/2", "sin(pi*x)");
        assertEquals(List.of(), check(1 / (Math.PI * Math.PI), 1e-6, 5000, forced, Time.until(25), "u(x=0.5)"));
        Problem.Builder nerve = Sketch.of(
                        "v; w", "dt(v) = v - v^3/3 - w + heaviside(t - 300)/2; dt(w) = 0.08*(v + 0.7 - 0.8*w)")
                .initial("v", "0")
                .initial("w", "0");
        assertEquals(List.of(), Sketch.solve(nerve, Time.until(400)).warnings());
    }

    @Test
    void aReturnFromNoiseIsWarnedOf() {
        List<String> warned = List.of("amplified-noise");
        assertEquals(warned, Sketch.codes(Sketch.solve(heat("(pi^2 + 5)*u", "sin(2*pi*x)"), Time.until(8))));
        Problem.Builder deep = Sketch.of("u", "dt(u) = (t - 20)*u").initial("u", "1");
        assertEquals(warned, Sketch.codes(Sketch.solve(deep, Time.until(40))));
        Problem.Builder offset = Sketch.of("u", "dt(u) = (t - 9)*(u - 300)").initial("u", "301");
        assertEquals(warned, Sketch.codes(Sketch.solve(offset, Time.until(18))));
        Problem.Builder stuck = Sketch.of("u", "dt(u) = (t - 12)*(u - 300)").initial("u", "301");
        assertEquals(warned, Sketch.codes(Sketch.solve(stuck, Time.until(24))));
    }

    /** The tip is at the sum of 4 cos(b^2 t) / b^4 over the roots of cos b cosh b = -1. */
    @ParameterizedTest
    @ValueSource(ints = {24, 48})
    void aReleasedCantileverDoesNotCrawl(int n) {
        Problem.Builder beam = Sketch.of(
                        "w",
                        "dtt(w) + dxxxx(w) = 0",
                        "w(x=0) = 0; dx(w)(x=0) = 0; dxx(w)(x=1) = 0; dxxx(w)(x=1) = 0",
                        UNIT.size(n))
                .initial("w", "x^2*(3 - x)/6")
                .initial("dt(w)", "0");
        check(0.33032327, 1e-6, 3000, beam, Time.until(0.02), "w(x=1)");
    }

    @Test
    void aMissAtTheWallsStaysNearThem() {
        Problem.Builder soliton = Sketch.of(
                        "A",
                        "i*dt(A) + dxx(A) = -abs(A)^2*A",
                        "A(walls) = 0",
                        Basis.chebyshev(128).on(-10, 10))
                .complex(true)
                .initial("A", "sech(x/sqrt(2))");
        check(Math.cos(0.0005), 1e-5, 1000, soliton, Time.until(0.001), "re(A(x=0))");
    }

    @Test
    void anUnknownLeavesRest() {
        check(
                1 - Math.exp(-1),
                1e-6,
                600,
                Sketch.of("u", "dt(u) = -u + heaviside(t - 1)").initial("u", "0"),
                Time.until(2),
                "u");
        check(1.0 / 21, 1e-7, 3000, Sketch.of("u", "dt(u) = t^20").initial("u", "0"), Time.until(1), "u");
        Problem.Builder triggered = Sketch.of("u; v", "dt(v) = 1; dt(u) = heaviside(v - 1.003)")
                .initial("u", "0")
                .initial("v", "0");
        check(1, 1e-6, 600, triggered, Time.until(2.003), "u");
    }

    @ParameterizedTest
    @EnumSource(names = {"CNAB2", "SBDF2", "SBDF3", "SBDF4"})
    void aMultistepSchemeCrossesAJumpOnAWall(Scheme scheme) {
        Problem.Builder problem = Sketch.of("u", "dt(u) = dxx(u)", "u(x=0) = 0; u(x=1) = heaviside(t - 0.5)", UNIT)
                .initial("u", "0");
        double middle = 0.5 - 2 / Math.PI * Math.exp(-Math.PI * Math.PI / 2);
        check(middle, 1e-5, 9000, problem, Time.until(1).tolerance(1e-7).scheme(scheme), "u(x=0.5)");
    }
}
