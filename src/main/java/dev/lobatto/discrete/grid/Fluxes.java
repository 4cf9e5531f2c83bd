package dev.lobatto.discrete.grid;

import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes an expression as a sum of derivatives of pointwise fluxes. Along a periodic axis such a derivative is free, being
 * a factor on the coefficients, so the form decides how many transforms are needed.
 */
final class Fluxes {
    private Fluxes() {}

    /** Returns the fluxes by the derivative that is taken of each, keeping outside those that the user wrote outside. */
    static Map<Orders, Expr> asWritten(Expr e, int periodic) {
        Map<Orders, List<Expr>> terms = new LinkedHashMap<>();
        for (Expr term : unmarked(e).terms()) {
            List<Expr> constant = Summands.factors(term, ~periodic, true);
            List<Expr> varying = Summands.factors(term, ~periodic, false);
            Orders outer = Orders.NONE;
            Expr flux = term;
            if (varying.size() == 1 && varying.getFirst().head() instanceof Head.Derivative derivative) {
                Orders inner = Orders.NONE;
                for (int axis = 0; axis < Orders.AXES; axis++) {
                    int order = derivative.orders().along(axis);
                    outer = outer.plus(axis, (periodic >> axis & 1) * order);
                    inner = inner.plus(axis, (~periodic >> axis & 1) * order);
                }
                constant.add(Calculus.derivative(varying.getFirst().arguments().getFirst(), inner));
                flux = Expr.product(constant);
            }
            terms.computeIfAbsent(outer, key -> new ArrayList<>()).add(Calculus.expand(flux));
        }
        Map<Orders, Expr> fluxes = new LinkedHashMap<>();
        terms.forEach((orders, parts) -> add(fluxes, orders, Expr.sum(parts)));
        return fluxes;
    }

    private static Expr unmarked(Expr e) {
        return Rewriter.replace(
                e,
                Expr.DEFERRED,
                node -> node.head() instanceof Head.Explicit ? node.arguments().getFirst() : node);
    }

    private static void add(Map<Orders, Expr> fluxes, Orders orders, Expr flux) {
        Expr total = fluxes.getOrDefault(orders, Expr.ZERO).plus(flux);
        if (total.isZero()) {
            fluxes.remove(orders);
        } else {
            fluxes.put(orders, total);
        }
    }

    /**
     * Returns the fluxes with exact derivatives recognised: u u_x becomes (u^2 / 2)_x, and u v_x + v u_x becomes (u v)_x.
     * The two forms agree only where products are free of aliases.
     */
    static Map<Orders, Expr> integrated(Map<Orders, Expr> written, int periodic) {
        Map<Orders, Expr> fluxes = new LinkedHashMap<>(written);
        for (int axis = 0; axis < Orders.AXES; axis++) {
            if ((periodic >> axis & 1) == 0) {
                continue;
            }
            List<Expr> candidates = new ArrayList<>();
            List<Expr> potentials = new ArrayList<>();
            for (Expr term : fluxes.getOrDefault(Orders.NONE, Expr.ZERO).terms()) {
                Expr potential = potential(term, axis);
                if (!potential.isZero()) {
                    candidates.add(term);
                    potentials.add(potential);
                }
            }
            Orders once = Orders.NONE.plus(axis, 1);
            Expr flux = Expr.sum(potentials);
            Expr replaced = Expr.sum(candidates);
            if (isNegligible(Calculus.expand(Calculus.derivative(flux, once)).minus(replaced), replaced)) {
                add(fluxes, Orders.NONE, replaced.times(-1));
                add(fluxes, once, flux);
            }
        }
        return fluxes;
    }

    /** Returns several rows {@link #integrated} along a set of axes if that saves transforms, and otherwise as they are. */
    static List<Map<Orders, Expr>> cheaper(List<Map<Orders, Expr>> written, int periodic, int live) {
        List<Map<Orders, Expr>> integrated = new ArrayList<>();
        for (Map<Orders, Expr> row : written) {
            integrated.add(integrated(row, periodic));
        }
        return transforms(integrated, live) < transforms(written, live) ? integrated : written;
    }

    /** Returns m u / (degree + 1) for a term m u_x whose m is a monomial in the unknowns, and otherwise zero. */
    private static Expr potential(Expr term, int axis) {
        List<Expr> factors = new ArrayList<>();
        double degree = 0;
        int slopes = 0;
        for (Expr factor : Summands.factors(term, ~0, true)) {
            Expr base = factor.isProduct() ? factor.arguments().getFirst() : factor;
            double exponent = factor.isProduct() ? factor.weight(0) : 1;
            if (!factor.variesAlong(axis)) {
                factors.add(factor);
            } else if (!(base.head() instanceof Jet jet) || exponent < 1 || exponent != Math.rint(exponent)) {
                return Expr.ZERO;
            } else if (jet.orders().along(axis) == 0) {
                factors.add(factor);
                degree += exponent;
            } else if (jet.orders().along(axis) == 1 && exponent == 1) {
                factors.add(Expr.of(jet.withOrders(jet.orders().plus(axis, -1)), base.arguments()));
                slopes++;
            } else {
                return Expr.ZERO;
            }
        }
        return slopes == 1 ? Expr.product(factors).times(1 / (degree + 1)) : Expr.ZERO;
    }

    private static boolean isNegligible(Expr difference, Expr whole) {
        double least = Double.POSITIVE_INFINITY;
        for (Expr term : whole.terms()) {
            least = Math.min(least, term.isMultiple() ? Math.abs(term.weight(0)) : 1);
        }
        for (Expr term : difference.terms()) {
            if (!term.isMultiple() || Math.abs(term.weight(0)) > Tolerances.SERIES_NOISE * least) {
                return false;
            }
        }
        return true;
    }

    /** Returns the number of transforms to and from the grid that the fluxes of several rows take. */
    static int transforms(List<Map<Orders, Expr>> rows, int live) {
        Set<Expr> inputs = new HashSet<>();
        int outputs = 0;
        for (Map<Orders, Expr> fluxes : rows) {
            outputs += fluxes.size();
            for (Expr flux : fluxes.values()) {
                for (Expr node : Rewriter.nodes(flux, live)) {
                    if (node.head() instanceof Jet) {
                        inputs.add(node);
                    }
                }
            }
        }
        return inputs.size() + outputs;
    }
}
