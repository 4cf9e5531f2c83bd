package dev.lobatto.discrete.scale;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each unknown is judged on its own scale, and the noise of one that is truly zero is left alone. */
class UnknownScalesTest {
    private static final Basis UNIT = Basis.chebyshev(20).on(0, 1);

    private static Solution assertSound(
            double expected, double error, Problem.Builder problem, Job job, String report) {
        Solution solution = Sketch.solve(problem.report("r", report), job);
        assertEquals(expected, solution.report("r"), error);
        assertEquals(List.of(), solution.warnings());
        return solution;
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-30", "1e19", "1e200"})
    void anUncoupledFieldChangesNothing(String size) {
        String walls = "n(walls) = " + size + "; u(walls) = 0";
        Problem.Builder heat = Sketch.of("n; u", "dt(n) = dxx(n); dt(u) = dxx(u)", walls, UNIT)
                .initial("n", size)
                .initial("u", "sin(pi*x)");
        assertSound(Math.exp(-Math.PI * Math.PI / 2), 1e-8, heat, Time.until(0.5), "u(x=0.5)");
        Problem.Builder cube = Sketch.of("n; d", "n = " + size + "; d^3 = 0.008")
                .initial("n", size)
                .initial("d", "1");
        assertSound(0.2, 1e-14, cube, Steady.state(), "d");
        Problem.Builder stages = Sketch.of("n; u; v", "dt(n) = -n; dt(u) = -v; v^(1/3) = u")
                .initial("n", size)
                .initial("u", "1")
                .initial("v", "1");
        assertSound(1 / Math.sqrt(3), 1e-6, stages, Time.until(1), "u");
        Problem.Builder bratu = Sketch.of("n; u", "dxx(n) = 0; dxx(u) + 10*exp(u) = 0", walls, UNIT);
        assertThrows(SolveFailedException.class, () -> Sketch.steady(bratu));
        Problem.Builder unbalanced = Sketch.of(
                "n; u", "dxx(n) = 0; dxx(u) = 1", "n(walls) = " + size + "; dx(u)(walls) = 0; mean(u) = 0", UNIT);
        assertThrows(SolveFailedException.class, () -> Sketch.steady(unbalanced));
        Problem.Builder layer = Sketch.of(
                "n; c", "dxx(n) = 0; 1e-6*dxx(c) = c", "n(walls) = " + size + "; c(x=0) = 1e-12; c(x=1) = 0", UNIT);
        assertEquals(List.of(Warning.UNDER_RESOLVED), Sketch.codes(Sketch.steady(layer)));
    }

    @Test
    void aSmallFieldHasItsOwnCorners() {
        Problem.Builder problem = Sketch.of(
                "n; u",
                "lap(n) = 0; lap(u) = 0",
                "n(walls) = 1e19; u(x=0) = 1e-20; u(x=1) = 0; u(y=0) = 0; u(y=1) = 0",
                UNIT,
                UNIT);
        assertTrue(Sketch.codes(Sketch.steady(problem)).contains(Warning.CONDITION_MISMATCH));
    }

    /** The force is a gradient, so the pressure takes it all and w is rounding alone. */
    @ParameterizedTest
    @CsvSource({"1, 1", "1e-9, 1e6", "1e9, 1e-8"})
    void aFieldThatIsTrulyZeroIsLeftAloneInAnyUnits(double length, double speed) {
        Problem.Builder shear = Sketch.of(
                        "u; w; p",
                        "dt(u) + u*dx(u) + w*dy(u) + dx(p) = U*L*lap(u) - 2*pi*(U/L)^2*y*sin(2*pi*x/L);"
                                + "dt(w) + u*dx(w) + w*dy(w) + dy(p) = U*L*lap(w) + U^2/L*cos(2*pi*x/L); dx(u) + dy(w) = 0",
                        "u(walls) = 0; w(walls) = 0; mean(p) = 0",
                        Basis.fourier(10).on(0, length),
                        UNIT.on(0, length))
                .parameter("L", length)
                .parameter("U", speed)
                .initial("u", "U*sin(pi*y/L)")
                .initial("w", "0");
        Solution solution = assertSound(
                Math.exp(-Math.PI * Math.PI / 10), 1e-6, shear, Time.until(0.1 * length / speed), "u(x=0, y=L/2)/U");
        assertTrue(solution.steps() < 100, solution.steps() + " steps");
    }

    @Test
    void aVariationIsMeasuredWithoutItsOffset() {
        Problem.Builder heat =
                Sketch.of("T", "dt(T) = dxx(T)", "T(walls) = 300", UNIT).initial("T", "300 + 1e-6*sin(pi*x)");
        assertSound(Math.exp(-Math.PI * Math.PI / 5), 1e-5, heat, Time.until(0.2), "(T(x=0.5) - 300)*1e6");
        Problem.Builder number = Sketch.of("T", "dt(T) = -t*(T - 300)").initial("T", "300.000001");
        assertSound(Math.exp(-2), 1e-5, number, Time.until(2), "(T - 300)*1e6");
        Problem.Builder layer = Sketch.of("T", "1e-6*dxx(T) = T - 300", "T(x=0) = 300.000001; T(x=1) = 300", UNIT);
        assertEquals(List.of(Warning.UNDER_RESOLVED), Sketch.codes(Sketch.steady(layer)));
    }
}
