package dev.lobatto.discrete.box;

import dev.lobatto.expr.Orders;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A number times a derivative of a field, in the rows of a block. In a condition it is taken on the wall. */
record BoxTerm(int block, int variable, Orders orders, double coefficient) {
    /** Returns the term with another number. */
    BoxTerm with(double other) {
        return new BoxTerm(block, variable, orders, other);
    }

    /** Returns whether a derivative can stand in a Helmholtz equation: it is none, or the second along one axis. */
    static boolean isHelmholtz(Orders orders) {
        return orders.total() == 0 || (orders.total() == 2 && Integer.bitCount(orders.axes()) == 1);
    }

    boolean isEven() {
        return (orders.along(0) | orders.along(1) | orders.along(2)) % 2 == 0;
    }

    /** Adds up the terms that differ only in their numbers, and leaves out those that vanish. */
    static List<BoxTerm> merge(List<BoxTerm> terms) {
        Map<BoxTerm, Double> sums = new LinkedHashMap<>();
        terms.forEach(term -> sums.merge(term.with(1), term.coefficient, Double::sum));
        List<BoxTerm> merged = new ArrayList<>();
        sums.forEach((term, sum) -> merged.add(term.with(sum)));
        merged.removeIf(term -> term.coefficient == 0);
        return merged;
    }

    static BoxTerm[] ofBlock(List<BoxTerm> terms, int block) {
        return terms.stream().filter(term -> term.block == block).toArray(BoxTerm[]::new);
    }
}
