package dev.lobatto.model.geometry;

import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Numeric;
import java.util.Optional;

/**
 * One end of an axis that is not periodic.
 *
 * @param outward the direction of the outward normal along the axis, -1 or 1
 */
public record Boundary(int axis, double position, int outward) {
    /** Returns the wall on which a position lies at some values of the parameters, if it lies on one. */
    public static Optional<Boundary> at(Axes axes, int axis, Expr position, double[] parameters) {
        double value = Numeric.valueOrNaN(position, parameters);
        int side = Double.isNaN(value) ? 0 : Ranges.side(axes.bases().get(axis), value);
        return side == 0 ? Optional.empty() : Optional.of(new Boundary(axis, value, side));
    }

    /** Returns a value on this wall. */
    public ComplexExpr restrict(ComplexExpr value) {
        return restrict(value, axis, Expr.of(position));
    }

    /** Returns a value at a position along an axis. */
    public static ComplexExpr restrict(ComplexExpr value, int axis, Expr position) {
        return value.map(part -> Calculus.at(part, axis, position));
    }
}
