package dev.lobatto.discrete.separated;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/** Short ways to pose and judge problems on unbounded and cylindrical domains. */
final class Case {
    static final double INFINITY = Double.POSITIVE_INFINITY;

    private Case() {}

    /** Returns an equation for u along x. */
    static Problem.Builder along(Basis x, String equation, String... conditions) {
        return Problem.builder().axis("x", x).unknown("u").equation(equation).condition(conditions);
    }

    /** Returns a problem with the given radius, and nothing else yet. */
    static Problem.Builder around(Basis r) {
        return Problem.builder().coordinates(Coordinates.CYLINDRICAL).axis("r", r);
    }

    static Basis unit(int n) {
        return Basis.chebyshev(n).on(0, 1);
    }

    static Solution solve(Problem.Builder problem, Job job) {
        try (ProblemPlan plan = Lobatto.plan(problem.build(), job)) {
            return plan.execute(Inputs.none());
        }
    }

    /** Returns the largest distance of u from an expression. */
    static double error(Problem.Builder problem, Job job, String exact) {
        return solve(problem.report("error", "max(abs(u - (" + exact + ")))"), job)
                .report("error");
    }

    static double error(Problem.Builder problem, String exact) {
        return error(problem, Steady.state(), exact);
    }

    static void assertEigenvalues(Problem.Builder problem, Eigen job, double tolerance, double... expected) {
        Solution solution = solve(problem, job.count(expected.length));
        for (int k = 0; k < expected.length; k++) {
            assertEquals(expected[k], solution.eigenvalues().get(k).re(), tolerance);
        }
    }

    /** Asserts that each doubling of n gains more digits than the last would at any fixed order, down to a level. */
    static void assertConverges(IntToDoubleFunction error, int n, double level) {
        double[] errors = {error.applyAsDouble(n), error.applyAsDouble(2 * n), error.applyAsDouble(4 * n)};
        String found = errors[0] + ", " + errors[1] + ", " + errors[2];
        assertTrue(errors[0] > 1e3 * level && errors[1] < errors[0] / 8 && errors[2] < level, found);
    }

    static String warnings(Problem.Builder problem) {
        return solve(problem, Steady.state()).warnings().stream()
                .map(Warning::message)
                .collect(Collectors.joining("\n"));
    }

    static void assertHolds(String phrase, String text) {
        assertTrue(text.contains(phrase), () -> "no '" + phrase + "' in: " + text);
    }

    static void assertRefused(String phrase, Problem.Builder problem) {
        assertHolds(
                phrase,
                String.valueOf(assertThrows(InvalidInputException.class, () -> solve(problem, Steady.state()))
                        .getMessage()));
    }
}
