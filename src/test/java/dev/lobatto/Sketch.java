package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import java.util.List;

/** Short ways to state and solve problems in tests. Lists are separated by semicolons. */
public final class Sketch {
    private Sketch() {}

    /** Starts a problem on axes named x, y and z. */
    public static Problem.Builder of(String unknowns, String equations, Basis... axes) {
        Problem.Builder builder = Problem.builder().unknown(split(unknowns)).equation(split(equations));
        for (int axis = 0; axis < axes.length; axis++) {
            builder.axis("xyz".substring(axis, axis + 1), axes[axis]);
        }
        return builder;
    }

    /** Starts a problem with conditions. */
    public static Problem.Builder of(String unknowns, String equations, String conditions, Basis... axes) {
        return of(unknowns, equations, axes).condition(split(conditions));
    }

    private static String[] split(String list) {
        return list.split(" *; *", -1);
    }

    public static Solution solve(Problem.Builder problem, Job job) {
        try (var plan = Lobatto.plan(problem.build(), job)) {
            return plan.execute();
        }
    }

    public static Solution steady(Problem.Builder problem) {
        return solve(problem, Steady.state());
    }

    /** Returns the largest magnitude of an expression, such as {@code u - sin(x)}, in the solution. */
    public static double largest(Problem.Builder problem, Job job, String expression) {
        return solve(problem.build().toBuilder().report("largest", "max(abs(" + expression + "))"), job)
                .report("largest");
    }

    public static String describe(Problem.Builder problem, Job job) {
        try (var plan = Lobatto.plan(problem.build(), job)) {
            return plan.describe();
        }
    }

    public static List<String> codes(Solution solution) {
        return solution.warnings().stream().map(Warning::code).distinct().toList();
    }
}
