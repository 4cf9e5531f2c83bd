package dev.lobatto.discrete.grid;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sum of {@link Monomial monomials} with numbers for weights, kept multiplied out. */
final class Polynomial {
    /** Products of a higher degree, and sums that multiply out to more terms, are not taken apart. */
    private static final int HIGHEST_DEGREE = 5;

    private static final int MOST_TERMS = 200;

    final Map<Monomial, Double> weights = new LinkedHashMap<>();

    static Polynomial of(Monomial monomial, double weight) {
        return new Polynomial().add(monomial, weight);
    }

    /** Multiplies out an expression in the fields that span a set of axes; null if it is no polynomial in them. */
    static @Nullable Polynomial of(Expr e, int axes) {
        if (e.isNumber()) {
            return of(new Monomial(Expr.ONE, List.of()), e.constant());
        } else if (e.axes() == 0 && !e.isMultiple()) {
            return of(new Monomial(e, List.of()), 1);
        } else if (e.head() instanceof Jet jet && jet.freeAxes() == axes) {
            return of(new Monomial(Expr.ONE, List.of(jet.withPerturbation(false))), 1);
        } else if (!e.isSum() && !e.isProduct()) {
            return null;
        }
        Polynomial result = of(new Monomial(Expr.ONE, List.of()), e.isSum() ? e.constant() : 1);
        for (int i = 0; i < e.arguments().size(); i++) {
            Expr argument = e.arguments().get(i);
            boolean uniform = e.isProduct() && argument.axes() == 0;
            double weight = uniform ? 1 : e.weight(i);
            Polynomial part = of(uniform ? argument.power(e.weight(i)) : argument, axes);
            if (part == null) {
                return null;
            } else if (e.isSum()) {
                result.add(part, weight);
                continue;
            }
            // A power of a sum is left whole, since its terms may be far larger than it is.
            boolean whole = weight == 1 || (weight > 1 && weight == Math.rint(weight) && part.weights.size() == 1);
            if (!whole
                    || result.degree() + weight * part.degree() > HIGHEST_DEGREE
                    || result.weights.size() * part.weights.size() > MOST_TERMS) {
                return null;
            }
            for (int power = 0; power < weight; power++) {
                result = result.times(part);
            }
        }
        return result;
    }

    boolean isZero() {
        return weights.isEmpty();
    }

    int degree() {
        int degree = 0;
        for (Monomial monomial : weights.keySet()) {
            degree = Math.max(degree, monomial.jets().size());
        }
        return degree;
    }

    /** Adds a term in place. Weights that cancel to within their rounding leave nothing. */
    Polynomial add(Monomial monomial, double weight) {
        accumulate(weights, monomial, weight);
        return this;
    }

    /** Adds a multiple of another polynomial in place. */
    Polynomial add(Polynomial other, double multiple) {
        for (Map.Entry<Monomial, Double> term : other.weights.entrySet()) {
            add(term.getKey(), multiple * term.getValue());
        }
        return this;
    }

    /** Adds to the weight of a key, which is removed if the two cancel. */
    static <K> void accumulate(Map<K, Double> weights, K key, double weight) {
        double sum = weights.getOrDefault(key, 0.0) + weight;
        if (sum == 0 || Math.abs(sum) < Tolerances.CANCELLATION * Math.abs(weight)) {
            weights.remove(key);
        } else {
            weights.put(key, sum);
        }
    }

    Polynomial times(Polynomial other) {
        Polynomial product = new Polynomial();
        for (Map.Entry<Monomial, Double> left : weights.entrySet()) {
            for (Map.Entry<Monomial, Double> right : other.weights.entrySet()) {
                product.add(left.getKey().times(right.getKey()), left.getValue() * right.getValue());
            }
        }
        return product;
    }

    /** Returns a derivative, by the product rule. */
    Polynomial derivative(Orders orders) {
        Polynomial result = this;
        for (int axis = 0; axis < Orders.AXES; axis++) {
            for (int order = 0; order < orders.along(axis); order++) {
                result = result.slope(axis);
            }
        }
        return result;
    }

    private Polynomial slope(int axis) {
        Polynomial slope = new Polynomial();
        for (Map.Entry<Monomial, Double> term : weights.entrySet()) {
            List<Jet> jets = term.getKey().jets();
            for (int place = 0; place < jets.size(); place++) {
                Jet jet = jets.get(place);
                slope.add(term.getKey().with(place, jet.withOrders(jet.orders().plus(axis, 1))), term.getValue());
            }
        }
        return slope;
    }

    Expr toExpr() {
        List<Expr> terms = new ArrayList<>();
        for (Map.Entry<Monomial, Double> term : weights.entrySet()) {
            terms.add(term.getKey().toExpr().times(term.getValue()));
        }
        return Expr.sum(terms);
    }
}
