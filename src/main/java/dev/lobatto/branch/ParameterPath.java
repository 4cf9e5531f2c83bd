package dev.lobatto.branch;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Parser;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Parameters;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * All parameters as functions of the continued one. Those that are written in terms of it follow it, unless they were given
 * a value outright.
 */
final class ParameterPath {
    private final Parameters parameters;
    private final int continued;
    private final double[] start;
    private final List<Integer> moving;

    /** For each moving parameter, the derivative of its formula with respect to each earlier one. */
    private final List<List<Expr>> partials = new ArrayList<>();

    /** Takes the values at the start, and the names of those that were given outright. */
    ParameterPath(Parameters parameters, int continued, double[] values, Set<String> outright) {
        this.parameters = parameters;
        this.continued = continued;
        this.moving = followers(parameters, continued, outright);
        this.start = values.clone();
        for (int k = 0; k < moving.size(); k++) {
            Expr formula = parameters.formula(moving.get(k));
            partials.add(moving.subList(0, k).stream()
                    .map(used -> Calculus.parameterDerivative(formula, used))
                    .toList());
        }
    }

    /** Returns the continued parameter and those that follow it, each after those that it is written in. */
    static List<Integer> followers(Parameters parameters, int continued, Set<String> outright) {
        List<Integer> sorted = new ArrayList<>(List.of(continued));
        Set<Integer> seen = new HashSet<>(sorted);
        outright.forEach(name -> seen.add(parameters.names().indexOf(Parser.canonical(name))));
        for (int index = 0; index < parameters.names().size(); index++) {
            visit(parameters, index, seen, sorted);
        }
        return sorted;
    }

    private static void visit(Parameters parameters, int index, Set<Integer> seen, List<Integer> sorted) {
        if (seen.add(index)) {
            boolean follows = false;
            for (Expr node : Rewriter.nodes(parameters.formula(index), Expr.PARAMETER)) {
                if (node.head() instanceof Head.Parameter used) {
                    visit(parameters, used.index(), seen, sorted);
                    follows |= sorted.contains(used.index());
                }
            }
            if (follows) {
                sorted.add(index);
            }
        }
    }

    /** Returns the value of every parameter; one that does not exist there is NaN. */
    double[] values(double value) {
        double[] values = start.clone();
        values[continued] = value;
        for (int index : moving.subList(1, moving.size())) {
            values[index] = Numeric.value(parameters.formula(index), values);
        }
        return values;
    }

    /** Returns the derivative of every parameter with respect to the continued one. */
    double[] slopes(double value) {
        double[] values = values(value);
        double[] slopes = new double[values.length];
        slopes[continued] = 1;
        for (int k = 1; k < moving.size(); k++) {
            for (int used = 0; used < k; used++) {
                slopes[moving.get(k)] += Numeric.value(partials.get(k).get(used), values) * slopes[moving.get(used)];
            }
        }
        return slopes;
    }
}
