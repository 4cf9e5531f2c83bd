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
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Steps meet every jump and every brief feature of the known terms. */
class KnownTimesTest {
    private static Problem.Builder fromRest(String rate) {
        return Sketch.of("u", "dt(u) = " + rate).initial("u", "0").report("u", "u");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exp(-(t - 3000)^2)                          | 86400 | sqrt(pi)
            (1 - u)*1e9*sech(1e9*(t - 1e-3))^2          | 1     | 1 - exp(-2)
            exp(-(t - 3000)^2)*cos(3*(t - 3000))        | 86400 | sqrt(pi)*exp(-9/4)
            max(0, 1 - 1e3*abs(t - 7))                  | 100   | 1e-3
            sqrt(t)                                     | 1     | 2/3
            sin(t)^400                                  | 62.83185307179586 | 2.5050621230640995
            """)
    void aFeatureIsIntegrated(String rate, double end, String exact) {
        assertEquals(0, Sketch.largest(fromRest(rate), Time.until(end), "u/(" + exact + ") - 1"), 1e-6);
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"AUTO", "ARS222", "RK3CN", "RK4", "CNAB2", "SBDF3"})
    void aRectangleIsExactInAnyUnit(Scheme scheme) {
        SplittableRandom random = new SplittableRandom(4);
        for (int trial = 0; trial < 5; trial++) {
            double end = Math.pow(10, random.nextDouble(-12, 12));
            double on = trial == 0 ? 0 : end * random.nextDouble(0.9);
            double off = trial == 1 ? end / 2 : on + end * 1e-6;
            Problem.Builder pulse = fromRest("heaviside(t - a)*heaviside(b - t)")
                    .parameter("a", trial == 1 ? off - end * 1e-6 : on)
                    .parameter("b", off);
            Time time = Time.until(end).scheme(scheme).saveEvery(end / 4);
            assertEquals(0, Sketch.largest(pulse, time, "u/(b - a) - 1"), 1e-9);
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"ARS443", "SBDF3", "ETDRK4"})
    void aWallValueJumps(Scheme scheme) {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) = dxx(u)",
                        "u(x=0) = heaviside(t - 0.5); u(x=1) = 0",
                        Basis.chebyshev(16).on(0, 1))
                .initial("u", "0");
        String error = "u(x=0.5) - 0.5 + 2/pi*exp(-0.3*pi^2)";
        assertEquals(0, Sketch.largest(rod, Time.until(0.8).scheme(scheme), error), 1e-6);
        assertEquals(0, Sketch.largest(rod, Time.until(0.8).scheme(scheme).step(1e-3), error), 1e-3);
    }

    @Test
    void aBriefFluxEntersThroughAWall() {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) = 1e-4*dxx(u)",
                        "dx(u)(x=0) = 0; dx(u)(x=1) = exp(-(t - 3000)^2)",
                        Basis.chebyshev(20).on(0, 1))
                .initial("u", "0");
        assertEquals(0, Sketch.largest(rod, Time.until(86400), "integ(u) - 1e-4*sqrt(pi)"), 1e-8);
    }

    @Test
    void courantStepsMeetAFlash() {
        Problem.Builder fluid = Sketch.of(
                        "u", "dt(u) + u*dx(u) = 1e-3*exp(cos(x) - 100*(t - 300)^2)", Basis.fourier(16))
                .initial("u", "1e-5");
        String error = "(mean(u) - 1e-5)/(1e-4*sqrt(pi)*1.2660658777520084) - 1";
        assertEquals(0, Sketch.largest(fluid, Time.until(1000).cfl(0.5), error), 1e-4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + 1e4*exp(-(t - 307)^2*100)               | 10   | true
            heaviside(t - 102)*heaviside(107 - t)       | 10   | true
            1 + sin(2*pi*t)^2                           | 10   | true
            heaviside(t - 102)                          | 0.1  | false
            sqrt(t)                                     | 1    | false
            exp(-(t - 307)^2)                           | 0.2  | false
            """)
    void aGivenStepThatPassesOverAFeatureWarns(String rate, double step, boolean warns) {
        Solution solution =
                Sketch.solve(fromRest(rate), Time.until(1000).step(step).scheme(Scheme.SBDF2));
        assertEquals(warns ? List.of("long-step") : List.of(), Sketch.codes(solution));
    }

    @Test
    void maxStepBoundsTheChosenSteps() {
        Problem.Builder drift =
                Sketch.of("u", "dt(u) + 1e-3*dx(u) = 0", Basis.fourier(8)).initial("u", "sin(x)");
        for (Time time : List.of(Time.until(1), Time.until(1).cfl(0.5))) {
            long steps = Sketch.solve(drift, time.maxStep(0.002)).steps();
            assertTrue(steps >= 500 && steps < 510, steps + " steps");
        }
        assertThrows(
                InvalidInputException.class,
                () -> Sketch.solve(drift, Time.until(1).step(0.1).maxStep(0.01)));
    }
}
