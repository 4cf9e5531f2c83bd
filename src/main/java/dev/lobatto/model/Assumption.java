package dev.lobatto.model;

import dev.lobatto.expr.Expr;
import dev.lobatto.model.geometry.Axes;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.plan.Place;
import java.util.List;
import java.util.function.Predicate;

/**
 * Something that a plan takes to be true, and that other values of the parameters could make false: that a position is
 * a wall, or that a flow enters there. {@link Parameters#values} checks each one.
 *
 * @param place the equation or condition that relies on it
 * @param subjects the expressions whose parameters decide it
 * @param holds takes the value of every parameter
 * @param otherwise what is wrong if it does not hold, and the remedy
 */
public record Assumption(Place place, List<Expr> subjects, Predicate<double[]> holds, String otherwise) {
    /** Returns the assumption that a position stays on a wall; {@code because} says why it must. */
    public static Assumption onWall(Axes axes, Boundary wall, Expr position, Place place, String because) {
        return new Assumption(
                place,
                List.of(position),
                values -> Boundary.at(axes, wall.axis(), position, values)
                        .filter(found -> found.outward() == wall.outward())
                        .isPresent(),
                "this position leaves the wall at " + axes.names().get(wall.axis()) + " = " + wall.position() + ", but "
                        + because
                        + "; to move the wall itself, write the range with the same parameters as the position");
    }
}
