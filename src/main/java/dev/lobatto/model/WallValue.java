package dev.lobatto.model;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import java.util.Optional;

/**
 * A condition that is linear in one normal derivative of one unknown on a wall, and holds no other linear term.
 *
 * @param side -1 for the lower wall and 1 for the upper
 * @param value what the derivative must be
 */
public record WallValue(Term term, int axis, int side, Expr value) {
    /** Reads a condition, if it has that form. */
    public static Optional<WallValue> of(Model model, Expr condition) {
        LinearSplit split = LinearSplit.of(condition, Expr.STATE);
        if (split.terms().size() != 1) {
            return Optional.empty();
        }
        Term term = split.terms().getFirst();
        Jet jet = term.jet();
        int axis = Integer.numberOfTrailingZeros(jet.pinned());
        boolean normal = Integer.bitCount(jet.pinned()) == 1
                && jet.timeOrder() + term.integrated() == 0
                && (jet.orders().axes() & ~jet.pinned()) == 0;
        int side = normal ? model.side(term.node(), axis) : 0;
        return side == 0
                ? Optional.empty()
                : Optional.of(
                        new WallValue(term, axis, side, split.rest().times(-1).over(term.coefficient())));
    }

    public int variable() {
        return term.jet().variable();
    }

    public int order() {
        return term.jet().orders().total();
    }
}
