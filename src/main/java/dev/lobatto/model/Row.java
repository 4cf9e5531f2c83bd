package dev.lobatto.model;

import dev.lobatto.expr.Expr;
import dev.lobatto.plan.Place;

/**
 * A real equation, condition or start, with the text that it came from.
 *
 * @param expr for an equation or a condition, what must vanish
 */
public record Row(Expr expr, Place place) {
    /** Returns another expression from the same text. */
    public Row with(Expr other) {
        return new Row(other, place);
    }
}
