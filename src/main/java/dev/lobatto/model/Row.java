package dev.lobatto.model;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.Set;
import java.util.function.ToIntFunction;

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

    /** Returns the derivatives that the row holds once it is written out. */
    public Set<Jet> jets() {
        return Rewriter.jets(expanded());
    }

    Expr expanded() {
        try {
            return Calculus.expand(expr);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(place, e.reason());
        }
    }

    /** Returns the highest of an order over those derivatives, or 0 if there are none. */
    public int highest(ToIntFunction<Jet> order) {
        return jets().stream().mapToInt(order).max().orElse(0);
    }

    public boolean hasRate() {
        return expr.has(Expr.RATE);
    }

    /** Returns whether the row holds a variable, or any derivative of it. */
    public boolean holds(int variable) {
        return jets().stream().anyMatch(jet -> jet.variable() == variable);
    }

    /** Returns whether the row holds a variable under no derivative in space, so that it feels an added constant. */
    public boolean holdsValueOf(int variable) {
        return jets().stream()
                .anyMatch(jet -> jet.variable() == variable && jet.orders().total() == 0);
    }
}
