package dev.lobatto.model.geometry;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;

/**
 * One end of an axis that is not periodic.
 *
 * @param outward the direction of the outward normal along the axis, -1 or 1
 */
public record Boundary(int axis, double position, int outward) {
    /** Returns a value on this wall. */
    public ComplexExpr restrict(ComplexExpr value) {
        return restrict(value, axis, Expr.of(position));
    }

    /** Returns a value at a position along an axis. */
    public static ComplexExpr restrict(ComplexExpr value, int axis, Expr position) {
        return value.map(part -> Calculus.at(part, axis, position));
    }
}
