package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The form of a condition on one face of a box.
 *
 * @param axis the axis that is normal to the face
 * @param upper whether the face is at its upper end
 * @param orders for each field on the face, the orders of its normal derivatives
 */
public record WallCondition(int axis, boolean upper, Map<Integer, SortedSet<Integer>> orders) {
    /** Reads a condition that varies along every axis but one. */
    public static WallCondition of(Model model, Row row) {

        int axis = Integer.numberOfTrailingZeros(~row.expr().axes());
        Map<Integer, SortedSet<Integer>> orders = new TreeMap<>();
        SortedSet<Integer> sides = new TreeSet<>();
        for (Expr node : Rewriter.nodes(Calculus.expand(row.expr()), Expr.STATE | Expr.RATE)) {
            if (node.head() instanceof Jet jet && jet.pinned() == 1 << axis) {
                sides.add(model.side(node, axis));
                orders.computeIfAbsent(jet.variable(), key -> new TreeSet<>())
                        .add(jet.orders().along(axis));
            }
        }
        if (sides.size() != 1 || sides.contains(0)) {
            throw new InvalidInputException(
                    row.place(),
                    "with several polynomial axes, a condition along a line or a plane must lie on one wall, as in u("
                            + model.axisName(axis) + "="
                            + model.bases().get(axis).from()
                            + ") = 0; for ends that are joined use a fourier axis");
        }
        return new WallCondition(axis, sides.first() > 0, orders);
    }

    /** Returns the highest normal derivative of a field, or -1 if the condition does not hold it. */
    public int order(int field) {
        SortedSet<Integer> own = orders.get(field);
        return own == null ? -1 : own.last();
    }

    /** Returns whether the condition holds several normal derivatives of a field, as Robin's does. */
    public boolean isMixed(int field) {
        SortedSet<Integer> own = orders.get(field);
        return own != null && own.size() > 1;
    }
}
