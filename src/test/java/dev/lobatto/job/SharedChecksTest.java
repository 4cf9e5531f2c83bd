package dev.lobatto.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the jobs share says the same in each of them. */
class SharedChecksTest {
    private static final Time BRIEF = Time.until(0.01).step(0.001);
    private static final List<Job> JOBS = List.of(Steady.state(), BRIEF);

    private static Problem.Builder relaxing(String forcing) {
        return Sketch.of("u", "dt(u) = dxx(u) - u + " + forcing, Basis.fourier(16))
                .initial("u", "sin(x)/2");
    }

    @Test
    void theDefectIsTheMeanOfTheForcing() {
        Problem.Builder problem = Sketch.of(
                        "u; p", "dt(u) = dx(p) - u; dxx(p) = 0.25 + cos(x)", "mean(p) = 0", Basis.fourier(8))
                .initial("u", "sin(x)");
        String failure = assertThrows(SolveFailedException.class, () -> Sketch.steady(problem))
                .getMessage();
        assertTrue(failure.endsWith("its mean is off by 0.25"), failure);
        String warning = Sketch.solve(problem, BRIEF).warnings().getFirst().message();
        assertTrue(warning.endsWith("a mean of 2.5e-01 removed"), warning);
    }

    @Test
    void aForcingThatTheGridCannotSeeIsFound() {
        for (Job job : JOBS) {
            assertEquals(List.of(), Sketch.codes(Sketch.solve(relaxing("sin(x)"), job)));
            assertEquals(List.of(Warning.UNDER_RESOLVED), Sketch.codes(Sketch.solve(relaxing("sin(23*x)"), job)));
        }
    }

    @Test
    void aMethodMustNameTheOneThatTheDomainTakes() {
        for (Job job : JOBS) {
            Problem.Builder problem = relaxing("sin(x)").solver(Solver.auto().method(Solver.Method.GALERKIN));
            assertEquals(0, Sketch.largest(problem, job, "u - sin(x)/2"), 1e-12);
            problem.solver(Solver.auto().method(Solver.Method.QUASI_INVERSE));
            String refusal = assertThrows(InvalidInputException.class, () -> Sketch.solve(problem, job))
                    .getMessage();
            assertTrue(refusal.contains("quasi-inverse does not apply to"), refusal);
        }
    }
}
