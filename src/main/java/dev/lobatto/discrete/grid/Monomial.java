package dev.lobatto.discrete.grid;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A product of derivatives of fields, times a factor that is the same everywhere. A term of any other form has no
 * derivatives listed and is all factor.
 *
 * @param jets in the order of their codes
 */
record Monomial(Expr factor, List<Jet> jets) {
    private static final Comparator<Jet> BY_CODE = Comparator.comparingLong(Jet::code);

    static Monomial of(Expr factor, List<Jet> jets) {
        List<Jet> sorted = new ArrayList<>(jets);
        sorted.sort(BY_CODE);
        return new Monomial(factor, sorted);
    }

    Monomial times(Monomial other) {
        List<Jet> all = new ArrayList<>(jets);
        all.addAll(other.jets);
        return of(other.factor.equals(Expr.ONE) ? factor : factor.times(other.factor), all);
    }

    /** Returns the product with another derivative in one place. */
    Monomial with(int place, Jet jet) {
        List<Jet> all = new ArrayList<>(jets);
        all.set(place, jet);
        return of(factor, all);
    }

    /** Returns the sum of the orders of the derivatives. */
    Orders orders() {
        Orders sum = Orders.NONE;
        for (Jet jet : jets) {
            sum = new Orders(sum.packed() + jet.orders().packed());
        }
        return sum;
    }

    Expr toExpr() {
        List<Expr> factors = new ArrayList<>(List.of(factor));
        for (Jet jet : jets) {
            factors.add(Expr.of(jet));
        }
        return Expr.product(factors);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Monomial that && factor.equals(that.factor) && jets.equals(that.jets);
    }

    @Override
    public int hashCode() {
        long hash = factor.hashCode();
        for (Jet jet : jets) {
            hash = 31 * hash + jet.code();
        }
        return Long.hashCode(hash);
    }
}
