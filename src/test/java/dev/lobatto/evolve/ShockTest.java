package dev.lobatto.evolve;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShockTest {
    private static final Solver ENO = Solver.auto().shocks(Solver.Shocks.ENO);
    private static final String SQUARE = "heaviside(x - 2.01) - heaviside(x - 4.01)";

    private static Problem.Builder ring(int n, Solver solver) {
        return Problem.builder().axis("x", Basis.fourier(n).on(0, 2 * PI)).solver(solver);
    }

    private static Solution run(Problem.Builder problem, Time time) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), time)) {
            return plan.execute(Inputs.none());
        }
    }

    private static Solution burgers(int n, Solver solver, Time time) {
        return run(ring(n, solver).unknown("u").equation("dt(u) + u*dx(u) = 0").initial("u", "0.3 + sin(x)"), time);
    }

    /** Follows the characteristic back by bisection, in the frame of the shock. */
    private static double exact(double x, double t) {
        double y = Math.IEEEremainder(x - 0.3 * t, 2 * PI);
        double low = 0;
        double high = t > 1 ? Math.acos(-1 / t) : PI;
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            low = middle + t * Math.sin(middle) < Math.abs(y) ? middle : low;
            high = low == middle ? high : middle;
        }
        return 0.3 + Math.signum(y) * Math.sin(low);
    }

    private static double error(Field u, double t, double distance) {
        double[] x = u.nodes("x");
        double[] values = u.values();
        double error = 0;
        for (int j = 0; j < x.length; j++) {
            if (Math.abs(Math.IEEEremainder(x[j] - PI - 0.3 * t, 2 * PI)) > distance) {
                error = Math.max(error, Math.abs(values[j] - exact(x[j], t)));
            }
        }
        return error;
    }

    @Test
    void aMovingShockIsSharpAndTheRestConvergesFast() {
        double[] errors = new double[2];
        for (int i = 0; i < 2; i++) {
            int n = 64 << (2 * i);
            Solution solution = burgers(n, ENO, Time.until(2).step(1e-3));
            assertEquals(List.of(), solution.warnings());
            assertEquals(0, error(solution.field("u"), 2, 2 * PI / n), 0.04);
            errors[i] = error(solution.field("u"), 2, 1.5);
        }
        assertTrue(errors[1] < 1e-6 && errors[1] < errors[0] / 100, Arrays.toString(errors));
    }

    @Test
    void aSmoothSolutionKeepsItsDigits() {
        assertEquals(0, error(burgers(256, ENO, Time.until(0.4).step(1e-3)).field("u"), 0.4, 0), 1e-11);
    }

    @Test
    void adaptiveStepsPassThroughTheBreaking() {
        assertEquals(0, error(burgers(128, ENO, Time.until(3).tolerance(1e-6)).field("u"), 3, 1), 1e-4);
    }

    @Test
    void aSquareWaveComesRoundWithoutOvershoot() {
        Field u = run(
                        ring(128, ENO)
                                .unknown("u")
                                .equation("dt(u) + dx(u) = 0")
                                .initial("u", SQUARE),
                        Time.until(2 * PI))
                .field("u");
        assertEquals(1, Arrays.stream(u.values()).max().orElseThrow(), 0.01);
        assertEquals(0, Arrays.stream(u.values()).min().orElseThrow(), 0.01);
        assertEquals(1, u.at(2.06), 0.01);
        assertEquals(0, u.at(1.96), 0.01);
    }

    @Test
    void aDamBreakHasTheMiddleStateOfItsRiemannProblem() {
        // Depths 2 and 1: 2 (sqrt(2) - sqrt(h)) = (h - 1) sqrt((h + 1)/(2 h)) at h = 1.4538409.
        Problem.Builder water = ring(256, ENO)
                .unknown("h", "q")
                .equation("dt(h) + dx(q) = 0", "dt(q) + dx(q^2/h + h^2/2) = 0")
                .initial("h", "1 + " + SQUARE)
                .initial("q", "0");
        Field h = run(water, Time.until(0.6).step(2e-3)).field("h");
        assertEquals(1.4538409, h.at(4.2), 2e-3);
        assertEquals(1.4538409, h.at(4.76), 1e-2);
        assertEquals(1, h.at(4.86), 1e-2);
    }

    @ParameterizedTest
    @CsvSource({"EXPONENTIAL, 0.999450834440384", "RAISED_COSINE, 0.5", "LANCZOS, 0.6366197723675814", "FEJER, 0.5"})
    void filtersScaleEachModeOfTheResult(Solver.Filter filter, double factor) {
        Problem.Builder still = ring(16, Solver.auto().filter(filter))
                .unknown("u")
                .equation("dt(u) + dx(u) = 0")
                .initial("u", "1 + cos(4*x)")
                .report("u", "u(x=1)");
        assertEquals(1 + factor, run(still, Time.until(1)).report("u"), 1e-12);
    }

    @Test
    void anExponentialFilterKeepsAShockFromSpoilingTheRest() {
        Time time = Time.until(2).step(1e-3);
        assertTrue(error(burgers(256, Solver.auto(), time).field("u"), 2, 1) > 0.01);
        Solver filtered = Solver.auto().filter(Solver.Filter.EXPONENTIAL);
        assertEquals(0, error(burgers(256, filtered, time).field("u"), 2, 1), 1e-4);
    }

    @Test
    void refusesWhatItCannotTreat() {
        Problem.Builder plane = ring(32, ENO)
                .axis("y", Basis.fourier(32))
                .unknown("u")
                .equation("dt(u) = dx(u)")
                .initial("u", "0");
        assertTrue(assertThrows(InvalidInputException.class, () -> run(plane, Time.until(1)))
                .getMessage()
                .contains("one Fourier axis"));
        assertThrows(InvalidInputException.class, () -> burgers(16, ENO, Time.until(1)));
        assertThrows(InvalidInputException.class, () -> burgers(64, ENO.filter(Solver.Filter.FEJER), Time.until(1)));
    }
}
