package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Past a limit the refusal comes at once; the time limit only keeps a runaway from hanging the tests. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
    private static Problem.Builder forcedBy(String forcing) {
        return Sketch.of("u", "u - dxx(u) = " + forcing, Basis.fourier(16));
    }

    private static void assertRefused(String phrase, Problem.Builder problem, Job job) {
        String reason = assertThrows(InvalidInputException.class, () -> Sketch.solve(problem, job))
                .reason();
        assertTrue(reason.contains(phrase), reason);
    }

    private static Problem.Builder chain(int links, String pattern) {
        Problem.Builder problem = forcedBy("f" + links).define("f0", "sin(x)");
        IntStream.range(0, links).forEach(i -> problem.define("f" + (i + 1), pattern.replace("@", "f" + i)));
        return problem;
    }

    @Test
    void lengthAndDepth() {
        assertRefused("longer than", forcedBy("1+".repeat(600_000) + "1"), Steady.state());
        assertRefused("nested", forcedBy("(".repeat(5000) + "1" + ")".repeat(5000)), Steady.state());
        assertRefused("nested", forcedBy("-".repeat(5000) + "1"), Steady.state());
        assertRefused("nested", forcedBy("x^".repeat(5000) + "1"), Steady.state());
        assertRefused("nested", chain(5000, "sin(@)"), Steady.state());
    }

    @Test
    void growthThroughDefinitionsAndDerivatives() {
        assertRefused("above 24", Sketch.of("u", "d(d(u, x, 20), x, 20) = 1", Basis.fourier(8)), Steady.state());
        assertRefused("grows past", chain(40, "d(exp(@), x, 6)"), Steady.state());
    }

    @Test
    void definitionsThatDoubleAreShared() {
        // Written out, this has 2^60 leaves.
        assertEquals(0, Sketch.largest(chain(60, "sin(@)^2 + cos(@)^2"), Steady.state(), "u - 1"), 1e-14);
    }

    @Test
    void stepsSavesMembersAndGrids() {
        Problem.Builder heat =
                Sketch.of("u", "dt(u) = dxx(u)", Basis.fourier(8)).initial("u", "1");
        assertRefused("steps", heat, Time.until(1).step(1e-15));
        assertRefused("save less often", heat, Time.until(1).saveEvery(1e-9));
        assertRefused("memory", heat.axis("x", Basis.fourier(Integer.MAX_VALUE)), Time.until(1));
        assertRefused("memory", heat.axis("x", Basis.fourier(70_000)).axis("y", Basis.fourier(70_000)), Time.until(1));
        assertThrows(
                InvalidInputException.class,
                () -> Sweep.linear("a", 0, 1, 70_000).times(Sweep.linear("b", 0, 1, 70_000)));
    }

    @Test
    void aVeryLongEquationRuns() {
        // The sum of 2 / (k (k + 1)) (sin^2 + cos^2) telescopes, so this is dt(u) = -2 (1 - 1/1501) u^2.
        String terms = IntStream.rangeClosed(1, 1500)
                .mapToObj(k ->
                        "2/(%d*%d)*u^2*sin(%d*u)^2 + 2/(%d*%d)*u^2*cos(%d*u)^2".formatted(k, k + 1, k, k, k + 1, k))
                .collect(Collectors.joining(" + "));
        Problem.Builder problem =
                Sketch.of("u", "dt(u) + " + terms + " = 0", Basis.fourier(8)).initial("u", "1");
        assertEquals(0, Sketch.largest(problem, Time.until(0.5).step(0.005), "u - 1/(1 + 2*t*1500/1501)"), 1e-9);
    }
}
