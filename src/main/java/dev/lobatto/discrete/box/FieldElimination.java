package dev.lobatto.discrete.box;

import dev.lobatto.expr.Orders;
import dev.lobatto.linalg.dense.Matrices;
import java.util.ArrayList;
import java.util.List;

/**
 * Removes a field w that one equation gives outright, {@code pivot w + rest = r}, from the other equations: the velocity of a
 * wave, or a vorticity. That equation has all its rows, so the substitution is exact.
 *
 * @param rest the other terms of that equation
 * @param uses the terms in w of each other equation
 */
record FieldElimination(int equation, int variable, double pivot, BoxTerm[] rest, BoxTerm[][] uses) {
    /** Substitutes in a list of terms, from which the equation is taken out. */
    static FieldElimination perform(BoxTerm pivot, List<BoxTerm> terms, Box box) {
        terms.remove(pivot);
        BoxTerm[] rest = BoxTerm.ofBlock(terms, pivot.block());
        terms.removeIf(term -> term.block() == pivot.block());
        List<BoxTerm> used = terms.stream()
                .filter(term -> term.variable() == pivot.variable())
                .toList();
        List<BoxTerm> substituted = new ArrayList<>(terms);
        substituted.removeAll(used);
        for (BoxTerm use : used) {
            for (BoxTerm other : rest) {
                Orders orders = use.orders().plus(other.orders());
                double coefficient = -use.coefficient() * other.coefficient() / pivot.coefficient();
                substituted.add(new BoxTerm(use.block(), other.variable(), orders, coefficient));
            }
        }
        terms.clear();
        terms.addAll(BoxTerm.merge(substituted));

        return new FieldElimination(pivot.block(), pivot.variable(), pivot.coefficient(), rest, box.byBlock(used));
    }

    /**
     * Returns whether this is {@code u - g w = r} with a small g, as in a short step of a wave. Then w would be lost to
     * cancellation, unless r is taken out of u beforehand.
     */
    boolean cancels() {
        return rest.length == 1 && rest[0].orders().total() == 0 && Math.abs(rest[0].coefficient()) > Math.abs(pivot);
    }

    /** Makes the same substitution in the right-hand sides. */
    void forward(Box box, double[] rows) {
        for (BoxTerm[] terms : uses) {
            box.add(terms, -1 / pivot, rows, box.rowsAt(equation), rows);
        }
    }

    /** Finds w from the other fields. */
    void backward(Box box, double[] rows, double[] x) {
        box.add(rest, -1, x, rows);
        Matrices.addMultiple(1 / pivot, rows, box.rowsAt(equation), x, box.layout.offset(variable), box.shape.size());
    }
}
