package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Parser;
import dev.lobatto.problem.Problem;
import java.util.List;
import java.util.function.Predicate;

/**
 * The axes of a domain, in their order.
 *
 * @param names in their canonical spelling
 */
public record Axes(List<String> names, List<Basis> bases, List<AxisTraits> traits) {
    static Axes of(Problem problem) {
        List<Basis> bases = List.copyOf(problem.axes().values());
        return new Axes(
                problem.axes().keySet().stream().map(Parser::canonical).toList(),
                bases,
                bases.stream().map(AxisTraits::of).toList());
    }

    /** Returns the set of all axes, one bit each. */
    public int all() {
        return (1 << bases.size()) - 1;
    }

    /** Returns the set of the axes that have a trait. */
    public int with(Predicate<AxisTraits> trait) {
        int set = 0;
        for (int axis = 0; axis < traits.size(); axis++) {
            set |= trait.test(traits.get(axis)) ? 1 << axis : 0;
        }
        return set;
    }

    double length(int axis) {
        return bases.get(axis).to() - bases.get(axis).from();
    }
}
