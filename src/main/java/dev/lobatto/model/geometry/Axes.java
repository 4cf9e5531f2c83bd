package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Parser;
import dev.lobatto.problem.Problem;
import java.util.List;
import java.util.function.Predicate;

/**
 * The axes of a domain, in their order.
 *
 * @param names in their canonical spelling
 * @param bases on the ranges that the engine works on
 */
public record Axes(List<String> names, List<Basis> bases, List<AxisTraits> traits, List<Extent> extents) {
    static Axes of(Problem problem, List<Extent> extents) {
        List<Basis> bases = extents.stream().map(Extent::planned).toList();
        return new Axes(
                problem.axes().keySet().stream().map(Parser::canonical).toList(),
                bases,
                bases.stream().map(AxisTraits::of).toList(),
                List.copyOf(extents));
    }

    /** Returns the user's coordinate along an axis. */
    public Expr coordinate(int axis) {
        return extents.get(axis).toUser(Expr.of(new Head.Coordinate(axis)));
    }

    /** Returns how far the user's coordinate moves for a unit step of the engine's. */
    Expr stretch(int axis) {
        return extents.get(axis).stretch();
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
