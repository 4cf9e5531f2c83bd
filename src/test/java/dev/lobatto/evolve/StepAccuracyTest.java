package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The error of a given step is estimated, and Courant steps follow what advection does not drive. */
class StepAccuracyTest {
    private static final String FLOW = "dx(u) + dy(v) = 0; dt(u) + u*dx(u) + v*dy(u) + dx(p) = nu*lap(u);"
            + "dt(v) + u*dx(v) + v*dy(v) + dy(p) = nu*lap(v) + b;";

    @ParameterizedTest
    @CsvSource({
        "EULER, 0.01",
        "EULER, 0.001",
        "ARS222, 0.2",
        "ARS443, 0.1",
        "ARS443, 0.5",
        "SBDF2, 0.05",
        "SBDF4, 0.05",
        "RK4, 0.3"
    })
    void theEstimateIsNearTheErrorBesideAnyOtherUnknown(Scheme scheme, double step) {
        Problem.Builder oscillator = Sketch.of("u; v; w", "dt(u) = 1e9*v; dt(v) = -1e-9*u; dt(w) = 0")
                .initial("u", "1")
                .initial("v", "0")
                .initial("w", "1e19")
                .report("error", "sqrt((u - cos(t))^2 + (1e9*v + sin(t))^2)");
        Solution solution = Sketch.solve(oscillator, Time.until(100).step(step).scheme(scheme));
        double error = solution.report("error");
        assertEquals(0, Math.log(solution.stepError().orElseThrow() / error), Math.log(3));
        assertEquals(error > 0.03 ? List.of("long-step") : List.of(), Sketch.codes(solution));
    }

    @ParameterizedTest
    @ValueSource(strings = {"step", "cfl", "tolerance"})
    void aMemberInALaneIsAsARunAlone(String control) {
        Problem problem = Sketch.of(
                        "u; v",
                        "dt(u) + 0.01*u*dx(u) = -a*v + heaviside(t - a)*heaviside(a + 0.3 - t); dt(v) = a*u",
                        Basis.fourier(8))
                .parameter("a", 1)
                .initial("u", "sin(x)")
                .initial("v", "0")
                .report("u", "u(x=1)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        Time run = Time.until(9).scheme(Scheme.ARS443);
        Time time =
                control.equals("step") ? run.step(0.07) : control.equals("cfl") ? run.cfl(0.5) : run.tolerance(1e-5);
        try (SweepPlan sweep = Lobatto.planSweep(problem, time, Sweep.over("a", 0.5, 1, 2, 3, 4, 5, 6, 7));
                ProblemPlan alone = Lobatto.plan(problem, time)) {
            for (Member member : sweep.execute()) {
                Solution twin = alone.execute(
                        Inputs.none().parameter("a", member.parameters().getOrDefault("a", 0.0)));
                assertEquals(twin.steps(), member.summary().steps());
                assertEquals(twin.report("u"), member.summary().report("u"), 1e-9);
                assertEquals(
                        twin.stepError().orElse(0), member.summary().stepError().orElse(0), 1e-8);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.3})
    void aLargeRunOfFewStepsHasItsEstimateToo(double step) {
        Problem.Builder wave = Sketch.of("u", "dt(u) + dx(u) = 0", Basis.fourier(1 << 16))
                .initial("u", "sin(x)")
                .report("error", "max(abs(u - sin(x - t)))");
        Solution solution = Sketch.solve(wave, Time.until(50 * step).step(step).scheme(Scheme.RK3CN));

        // Judged by its past, the error constant is taken as 1/6, where that of three Crank-Nicolson substeps is
        // 0.0159.
        assertEquals(step > 0.1 ? 1 : 10.5, solution.stepError().orElseThrow() / solution.report("error"), 0.6);
        assertEquals(step > 0.1 ? List.of("long-step") : List.of(), Sketch.codes(solution));
    }

    @Test
    void errorsThatAreDampedDoNotAddUp() {
        Problem.Builder rod = Sketch.of(
                        "u",
                        "dt(u) - dxx(u) = dt(q) - dxx(q)",
                        "u(walls) = q",
                        Basis.chebyshev(16).on(0, 1))
                .define("q", "cos(6*t)*cos(x)")
                .initial("u", "q")
                .report("error", "max(abs(u - q))");
        Solution solution = Sketch.solve(rod, Time.until(50).step(0.01).scheme(Scheme.SBDF2));
        assertEquals(0, Math.log(solution.stepError().orElseThrow() / solution.report("error")), Math.log(3));
        assertEquals(List.of(), solution.warnings());
    }

    @Test
    void aFieldThatIsTrulyZeroRaisesNoAlarm() {
        Problem.Builder still = Sketch.of(
                        "u; v; b; p",
                        FLOW + "dt(b) = lap(b)",
                        "u(walls) = 0; v(walls) = 0; b(walls) = 0; mean(p) = 0",
                        Basis.fourier(8),
                        Basis.chebyshev(24))
                .parameter("nu", 0.1)
                .initial("u", "0")
                .initial("v", "0")
                .initial("b", "cos(pi*y/2)");
        Solution solution = Sketch.solve(still, Time.until(1).step(0.01));
        assertTrue(solution.stepError().orElseThrow() < 1e-5, solution.stepError()::toString);
        assertTrue(Sketch.solve(still, Time.until(1).cfl(0.5)).steps() < 150);
    }

    /** One plane wave solves the nonlinear equations, and keeps its energy. */
    @ParameterizedTest
    @CsvSource({"0.01, 200, ARS443", "0.2, 200, ARS443", "1e-8, 2000, ARS443", "0.01, 50, SBDF2"})
    void anInternalWaveKeepsItsEnergy(double amplitude, double end, Scheme scheme) {
        Problem.Builder wave = Sketch.of(
                        "u; v; b; p",
                        FLOW + "dt(b) + u*dx(b) + v*dy(b) + v = 0",
                        "mean(p) = 0",
                        Basis.fourier(8),
                        Basis.fourier(8))
                .parameter("nu", 0)
                .parameter("a", amplitude)
                .initial("u", "0")
                .initial("v", "0")
                .initial("b", "a*cos(x + y)");
        assertEquals(
                0,
                Sketch.largest(wave, Time.until(end).cfl(0.5).scheme(scheme), "2*mean(u^2 + v^2 + b^2)/a^2 - 1"),
                0.04);
    }

    /** Between free walls a roll grows at the rate sqrt(R k^2 / q) - q, where q = k^2 + pi^2. */
    @Test
    void convectionGrowsOnTheGradientOfItsBackground() {
        Problem.Builder layer = Sketch.of(
                        "u; v; T; p",
                        FLOW + "dt(T) + u*dx(T) + v*dy(T) = lap(T)",
                        "dy(u)(walls) = 0; v(walls) = 0; T(walls) = 1 - y; mean(p) = 0",
                        Basis.fourier(8).on(0, 2),
                        Basis.chebyshev(16).on(0, 1))
                .parameter("nu", 1)
                .define("b", "4000*T")
                .define("s", "sqrt(2000) - 2*pi^2")
                .initial("u", "0")
                .initial("v", "0")
                .initial("T", "1 - y + 1e-6*sin(pi*y)*cos(pi*x)");
        assertEquals(
                0,
                Sketch.largest(layer, Time.until(0.3).cfl(0.5), "(T(x=0, y=0.5) - 0.5)/(0.5e-6*exp(s*t)) - 1"),
                0.02);
        assertTrue(Sketch.largest(layer, Time.until(20).cfl(1), "mean(v*T)") > 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 32})
    void diffusionAtAPoleIsNoSpeed(int n) {
        Problem.Builder disk = Sketch.of(
                        "c", "dt(c) + 1e-3*(cos(phi)*dr(c) - sin(phi)*d(c, phi)/r) = 0.1*lap(c)", "c(walls) = 0")
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", Basis.chebyshev(n).on(0, 1))
                .axis("phi", Basis.fourier(8))
                .initial("c", "besselj(0, 2.404825557695773*r)")
                .report("centre", "c(r=0, phi=0)");
        Solution solution = Sketch.solve(disk, Time.until(1).cfl(0.5));
        assertEquals(0.56084, solution.report("centre"), 1e-4);
        assertTrue(solution.steps() < 150, solution.steps() + " steps");
    }

    @ParameterizedTest
    @CsvSource({"ARS443, 1", "SBDF2, 1e-12", "RK4, 1e12"})
    void aConstraintThatFailsBetweenSavesIsReported(Scheme scheme, double unit) {
        Problem.Builder potential = Sketch.of(
                        "q; f; w", "dt(q) = a*sin(2*pi*t); dxx(f) = q; dt(w) = 0", "mean(f) = 0", Basis.fourier(8))
                .parameter("a", unit)
                .initial("w", "1e19")
                .initial("q", "a*sin(x)");
        Time time = Time.until(1).step(0.01).scheme(scheme);
        assertEquals(List.of("condition-mismatch"), Sketch.codes(Sketch.solve(potential, time)));
    }

    @ParameterizedTest
    @CsvSource({"1e-12, 1", "1e12, 1", "1, 1e-12", "1, 1e12"})
    void aMismatchIsSeenInAnyUnits(double size, double factor) {
        for (String start : List.of("cos(pi*x/2)", "1.001 - x^2")) {
            Problem.Builder rods = Sketch.of("u; w", "dt(u) = dxx(u); dt(w) = 0", "c*u(walls) = 0", Basis.chebyshev(24))
                    .parameter("a", size)
                    .parameter("c", factor)
                    .initial("u", "a*(" + start + ")")
                    .initial("w", "1e19");
            List<String> codes =
                    Sketch.codes(Sketch.solve(rods, Time.until(0.01).step(1e-3)));
            assertEquals(start.startsWith("1"), codes.contains("condition-mismatch"), start);
        }
    }
}
