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
 * @param cancels whether this is {@code u - g w = r} with so small a g that u/g outweighs the other terms in u, as in a short
 *     step of a wave. Then w would be lost to cancellation, unless r is taken out of u beforehand.
 */
record FieldElimination(int equation, int variable, double pivot, BoxTerm[] rest, BoxTerm[][] uses, boolean cancels) {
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
        boolean cancels = false;
        for (BoxTerm use : used) {
            for (BoxTerm other : rest) {
                Orders orders = use.orders().plus(other.orders());
                double coefficient = -use.coefficient() * other.coefficient() / pivot.coefficient();
                BoxTerm added = new BoxTerm(use.block(), other.variable(), orders, coefficient);
                substituted.add(added);
                cancels |= rest.length == 1 && other.orders().total() == 0 && outweighs(box, added, terms);
            }
        }
        terms.clear();
        terms.addAll(BoxTerm.merge(substituted));

        return new FieldElimination(
                pivot.block(), pivot.variable(), pivot.coefficient(), rest, box.byBlock(used), cancels);
    }

    private static boolean outweighs(Box box, BoxTerm term, List<BoxTerm> others) {
        return SeparableSymbol.typical(box, term)
                > others.stream()
                        .filter(other -> other.block() == term.block() && other.variable() == term.variable())
                        .mapToDouble(other -> SeparableSymbol.typical(box, other))
                        .sum();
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
