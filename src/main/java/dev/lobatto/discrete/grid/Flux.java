package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import java.util.List;
import java.util.Map;

/** A pointwise expression, the periodic derivative that is taken of it, the symmetries of the result, and the grids whose analysis tests it. */
record Flux(Expr value, Orders derivative, List<Symmetry> symmetries, List<Grid> tests) {
    /**
     * Enters this flux in the share of a row, as a multiple of one of the distinct fluxes, to which it is added if it is
     * new. A reaction term that leaves one field and enters another is thus transformed once.
     */
    void join(List<Flux> distinct, Map<Integer, Double> share) {
        int index = 0;
        while (index < distinct.size() && !isMultipleOf(distinct.get(index))) {
            index++;
        }
        if (index == distinct.size()) {
            distinct.add(this);
        }
        share.put(index, factor() / distinct.get(index).factor());
    }

    private boolean isMultipleOf(Flux other) {
        return bare().equals(other.bare())
                && derivative.packed() == other.derivative.packed()
                && symmetries.equals(other.symmetries)
                && tests.equals(other.tests)
                && Double.isFinite(factor() / other.factor());
    }

    private Expr bare() {
        return value.isMultiple() ? value.arguments().getFirst() : value;
    }

    private double factor() {
        return value.isMultiple() ? value.weight(0) : 1;
    }
}
