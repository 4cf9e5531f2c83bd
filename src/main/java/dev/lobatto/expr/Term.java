package dev.lobatto.expr;

/**
 * A linear term: a coefficient times a derivative of an unknown, perhaps under integral signs.
 *
 * @param coefficient free of the unknowns that the term is linear in
 * @param node the derivative: a node whose head is a {@link Jet}
 * @param integrated the set of axes along which the whole product is integrated
 */
public record Term(Expr coefficient, Expr node, int integrated) {
    /** Returns the derivative. */
    public Jet jet() {
        return (Jet) node.head();
    }

    /** Returns the position along a pinned axis. */
    public Expr position(int axis) {
        return node.arguments().get(jet().pinIndex(axis));
    }

    public Term withCoefficient(Expr other) {
        return new Term(other, node, integrated);
    }

    /** Returns the term with another derivative at the same position. */
    public Term withJet(Jet other) {
        return new Term(coefficient, Expr.of(other, node.arguments()), integrated);
    }

    public Expr toExpr() {
        Expr product = coefficient.times(node);
        for (int axis = 0; axis < Orders.AXES; axis++) {
            if ((integrated >> axis & 1) != 0) {
                product = Expr.of(new Head.Integral(axis), product);
            }
        }
        return product;
    }
}
