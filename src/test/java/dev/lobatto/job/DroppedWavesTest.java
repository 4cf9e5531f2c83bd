package dev.lobatto.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DroppedWavesTest {
    private static double[] sampled(DoubleUnaryOperator function, int n) {
        return Arrays.stream(Resampling.grid(Basis.fourier(n))).map(function).toArray();
    }

    private static Problem.Builder still(Basis... axes) {
        return Sketch.of("u", "dt(u) = 0", axes);
    }

    private static Solution run(Problem.Builder problem, Inputs inputs) {
        try (var plan = Lobatto.plan(problem.build(), Time.until(1).step(1))) {
            return plan.execute(inputs);
        }
    }

    private static void assertWarns(Solution solution, String phrase) {
        assertTrue(
                solution.warnings().stream().anyMatch(w -> w.message().contains(phrase)),
                solution.warnings()::toString);
    }

    private static void assertQuiet(Solution solution) {
        assertTrue(solution.warnings().isEmpty(), solution.warnings()::toString);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-15, 1, 1e15})
    void aStartThatLosesItsShortestWaveIsAnnouncedInAnyUnit(double unit) {
        Problem.Builder problem = still(Basis.fourier(16));
        String drops = "the initial value of u is under-resolved along x: n = 16 drops";
        assertWarns(
                run(problem, Inputs.of("u", sampled(x -> unit * (Math.sin(x) + 1e-6 * Math.cos(8 * x)), 16))), drops);
        assertWarns(run(problem, Inputs.of("u", x -> unit * (1e9 + Math.cos(8 * x)))), drops);
        assertWarns(run(problem, Inputs.of("u", x -> unit * (1 + Math.sin(8 * x)))), drops);
        assertQuiet(run(problem, Inputs.of("u", x -> unit * (1e9 + Math.sin(2 * x)))));
        assertQuiet(run(problem, Inputs.of("u", sampled(x -> (float) (unit * (300 + Math.sin(x + 1))), 16))));
    }

    @Test
    void theAxisIsNamed() {
        Solution solution =
                run(still(Basis.fourier(6), Basis.fourier(8)), Inputs.of("u", (x, y) -> Math.sin(x) * Math.cos(4 * y)));
        assertWarns(solution, "along y");
        assertEquals(1, solution.warnings().size());
    }

    @Test
    void anImaginaryPartIsMeasuredBesideTheRealOne() {
        Problem.Builder problem = still(Basis.fourier(16)).complex(true);
        assertQuiet(run(problem, Inputs.of("re(u)", Math::sin).start("im(u)", x -> 1e-17 * Math.cos(8 * x))));
        assertWarns(run(problem, Inputs.of("im(u)", x -> Math.cos(8 * x))), "drops");
    }

    @Test
    void dataWarnAtAFixedSizeAndRaiseAnAutomaticOne() {
        Data data = Data.of(sampled(x -> Math.cos(16 * x), 32), sampled(x -> x, 32));
        assertWarns(Sketch.steady(Sketch.of("u", "u = f", Basis.fourier(32)).data("f", data)), "data.f");
        Solution grown = Sketch.steady(
                Sketch.of("u", "u = f", Basis.of(Basis.Family.FOURIER)).data("f", data));
        assertEquals(Math.cos(1.6), grown.field("u").at(0.1), 1e-12);
        assertQuiet(grown);
        assertQuiet(Sketch.steady(Sketch.of("u", "u = 1", Basis.fourier(32)).data("unused", data)));
    }

    @Test
    void collocationKeepsTheWave() {
        Problem.Builder problem = still(Basis.fourier(16)).solver(Solver.auto().dealias(Solver.Dealias.NONE));
        Solution solution = run(problem, Inputs.of("u", x -> Math.sin(x) + 1e-6 * Math.cos(8 * x)));
        assertEquals(1e-6, solution.field("u").at(0), 1e-15);
        assertTrue(solution.warnings().stream().noneMatch(w -> w.message().contains("drops")));
    }

    @Test
    void twoPointsWarnUnlessNothingVariesAlongThem() {
        assertWarns(run(still(Basis.fourier(2)), Inputs.of("u", new double[] {1, -1})), "drops");
        assertWarns(Sketch.steady(Sketch.of("u", "(1 + cos(x)/10)*u = 1", Basis.fourier(2))), "no whole wave");
        assertQuiet(Sketch.steady(Sketch.of("u", "u - dxx(u) = 1", Basis.fourier(2))));
    }
}
