package dev.lobatto.discrete.box;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A problem with a chosen solution: each operator and each condition is set equal to itself at that solution, which the
 * symbolic calculus differentiates without any of the numerics under test.
 */
final class ChosenSolution {
    private final Map<String, String> solution = new LinkedHashMap<>();
    private final Problem.Builder builder;

    /** The solution is a list such as {@code u = exp(x); v = y}; operators and conditions are left sides. */
    ChosenSolution(String exact, String operators, String conditions, Basis... axes) {
        for (String entry : exact.split(";", -1)) {
            solution.put(entry.substring(0, entry.indexOf('=')).strip(), entry.substring(entry.indexOf('=') + 1));
        }
        builder = Sketch.of(String.join(";", solution.keySet()), balanced(operators), balanced(conditions), axes);
        solution.forEach((name, value) -> builder.define("exact_" + name, value));
    }

    Problem.Builder builder() {
        return builder;
    }

    /** Starts the named fields from the solution. */
    ChosenSolution starting(String... names) {
        for (String name : names) {
            builder.initial(name, atSolution(name));
        }
        return this;
    }

    double steadyError() {
        return error(Steady.state());
    }

    /** Returns the largest sum of the errors of all fields. */
    double error(Job job) {
        List<String> errors = solution.keySet().stream()
                .map(name -> "abs(" + name + " - exact_" + name + ")")
                .toList();
        return Sketch.largest(builder, job, String.join(" + ", errors));
    }

    String describe() {
        return Sketch.describe(builder, Steady.state());
    }

    private String balanced(String sides) {
        List<String> equations = new ArrayList<>();
        for (String side : sides.split(";", -1)) {
            equations.add(side + " = " + atSolution(side));
        }
        return String.join(";", equations);
    }

    private String atSolution(String text) {
        return text.replaceAll("\\b(" + String.join("|", solution.keySet()) + ")\\b", "exact_$1");
    }
}
