package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SinglePrecisionTest {
    private static final Solver SINGLE = Solver.auto().threads(1).precision(Solver.Precision.SINGLE);

    /** A solution by the Cole-Hopf transformation of 2 + exp(-nu t) cos(x). */
    private static final String EXACT = "2*nu*exp(-nu*t)*sin(x)/(2 + exp(-nu*t)*cos(x))";

    private static Problem.Builder burgers(Basis basis) {
        return Sketch.of("u", "dt(u) + u*dx(u) = nu*dxx(u)", basis)
                .parameter("nu", 0.1)
                .initial("u", "2*nu*sin(x)/(2 + cos(x))")
                .report("miss", "max(abs(u - " + EXACT + "))/nu")
                .solver(SINGLE);
    }

    /** Doubles would miss by far less, so the lower bound shows that floats did the work. */
    private static void assertRounding(double miss) {
        assertTrue(miss > 1e-8 && miss < 2e-5, "the solution misses by " + miss);
    }

    private static void assertSound(Solution solution) {
        assertRounding(solution.report("miss"));
        assertEquals(List.of(), solution.warnings());
    }

    @ParameterizedTest
    @EnumSource(names = {"ETDRK4", "ARS443", "SBDF3", "RK4"})
    void aLineIsRightToTheRoundingOfFloats(Scheme scheme) {
        assertSound(Sketch.solve(
                burgers(Basis.fourier(128)), Time.until(0.1).step(0.002).scheme(scheme)));
    }

    @Test
    void aSizeThatIsNotFusedIsRoundedToo() {
        assertSound(Sketch.solve(burgers(Basis.fourier(45)), Time.until(0.5).step(0.01)));
    }

    @Test
    void stepsAndSizesAreChosenAboveTheNoise() {
        Solution adaptive =
                Sketch.solve(burgers(Basis.fourier(128)), Time.until(5).scheme(Scheme.ARS443));
        assertSound(adaptive);
        assertTrue(adaptive.steps() < 60, adaptive.steps() + " steps");

        Solution sized = Sketch.solve(burgers(Basis.of(Basis.Family.FOURIER)), Time.until(1));
        assertSound(sized);
        assertEquals(32, sized.field("u").values().length);
    }

    @Test
    void eachMemberOfABatchHasItsOwnTables() {
        Problem problem = burgers(Basis.fourier(32)).build();
        try (var plan = Lobatto.planSweep(problem, Time.until(0.5).step(0.01), Sweep.linear("nu", 0.1, 0.5, 37))) {
            for (var member : plan.execute()) {
                assertRounding(member.summary().report("miss"));
                assertEquals(List.of(), member.summary().warnings());
            }
        }
    }

    /** Saving after every step keeps the steps from being taken several at a time. */
    @ParameterizedTest
    @EnumSource(names = {"ETDRK4", "ARS443"})
    void stepsInARowHaveTheBitsOfSingleSteps(Scheme scheme) {
        double step = 0x1p-9;
        Time time = Time.until(200 * step).step(step).scheme(scheme);
        Solution inRows = Sketch.solve(burgers(Basis.fourier(128)), time);
        Solution singly = Sketch.solve(burgers(Basis.fourier(128)), time.saveEvery(step));
        assertArrayEquals(singly.field("u").values(), inRows.field("u").values());
        assertEquals(singly.stepError(), inRows.stepError());
        assertEquals(200, inRows.steps());
    }

    @Test
    void anOverflowIsFoundAtItsStep() {
        Problem.Builder growth =
                Sketch.of("u", "dt(u) = u", Basis.fourier(8)).initial("u", "1").solver(SINGLE);
        String message = assertThrows(
                        IncompleteRunException.class,
                        () -> Sketch.solve(growth, Time.until(400).step(0.25)))
                .getMessage();
        assertTrue(message.contains("t = 88.75") && message.contains("3e38"), message);
    }

    @Test
    void theFloatsFollowAParameterThatChanges() {
        Problem problem = Sketch.of("u", "dt(u) = -a*u^2", Basis.fourier(128))
                .parameter("a", 1)
                .initial("u", "1")
                .report("level", "mean(u)")
                .solver(SINGLE)
                .build();
        try (var plan = Lobatto.plan(problem, Time.until(1).step(0.02));
                var stepper = plan.start(Inputs.none())) {
            stepper.advanceTo(0.5);
            stepper.setParameter("a", 3);
            stepper.advanceTo(1);
            assertEquals(1 / (1 + 0.5 + 1.5), stepper.solution(0).report("level"), 1e-6);
        }
    }

    @Test
    void aVortexKeepsItsPressure() {
        Problem.Builder flow = Sketch.of(
                        "u; v; p",
                        "dt(u) + u*dx(u) + v*dy(u) + dx(p) = lap(u)/4; dt(v) + u*dx(v) + v*dy(v) + dy(p) = lap(v)/4;"
                                + " dx(u) + dy(v) = 0",
                        "mean(p) = 0",
                        Basis.fourier(16),
                        Basis.fourier(32))
                .initial("u", "sin(x)*cos(y)")
                .initial("v", "-cos(x)*sin(y)")
                .report("miss", "max(abs(u - exp(-t/2)*sin(x)*cos(y)) + abs(p - exp(-t)*(cos(2*x) + cos(2*y))/4))")
                .solver(SINGLE);
        assertSound(Sketch.solve(flow, Time.until(0.1).step(0.01)));
    }

    @Test
    void unsoundRunsStillWarn() {
        Problem.Builder steep =
                burgers(Basis.fourier(128)).initial("u", "sin(x)").parameter("nu", 0.04);
        assertEquals(
                List.of("under-resolved"),
                Sketch.codes(Sketch.solve(steep, Time.until(1.5).step(0.02))));
        assertEquals(
                List.of("long-step"),
                Sketch.codes(Sketch.solve(
                        steep.parameter("nu", 0.2), Time.until(2).step(0.25).scheme(Scheme.EULER))));
    }

    @Test
    void whatFloatsCannotDoIsNamed() {
        Problem.Builder slow = Sketch.of("u", "dt(u) = dxx(u)", Basis.fourier(8))
                .initial("u", "sin(x)")
                .solver(SINGLE);
        // Each step changes u by less than its rounding.
        Solution stalled = Sketch.solve(slow, Time.until(2e-5).step(2e-8));
        assertEquals(List.of("single-precision"), Sketch.codes(stalled));
        assertTrue(stalled.stepError().orElseThrow() > 2e-5);

        Solution drifting = Sketch.solve(slow, Time.until(2).step(1e-5));
        assertEquals(List.of("single-precision"), Sketch.codes(drifting));
        assertTrue(drifting.warnings().getFirst().message().contains("200000 steps"));

        Problem.Builder resting =
                Sketch.of("u", "dt(u) = dxx(u) + sin(x)", Basis.fourier(8)).initial("u", "sin(x)");
        assertEquals(
                List.of(),
                Sketch.codes(Sketch.solve(resting.solver(SINGLE), Time.until(1).step(0.01))));

        Solution tiny =
                Sketch.solve(slow.initial("u", "1e-25*sin(x)"), Time.until(1).step(0.1));
        assertEquals(List.of("single-precision"), Sketch.codes(tiny));
    }

    private static void assertRefused(String words, Problem.Builder problem, Job job) {
        String message = assertThrows(InvalidInputException.class, () -> Sketch.solve(problem, job))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void theRestIsRefusedByName() {
        Time time = Time.until(1).step(0.1);
        assertRefused("x is a chebyshev axis", burgers(Basis.chebyshev(16)).condition("u(walls) = 0"), time);
        assertRefused(
                "a steady problem",
                Sketch.of("u", "dxx(u) - u = sin(x)", Basis.fourier(8)).solver(SINGLE),
                Steady.state());
        assertRefused("time.tolerance", burgers(Basis.fourier(16)), time.tolerance(1e-9));
        assertRefused("solver.fft", burgers(Basis.fourier(16)).solver(SINGLE.fft(FftBackend.FFTW)), time);
    }
}
