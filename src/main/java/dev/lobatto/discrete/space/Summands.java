package dev.lobatto.discrete.space;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.List;

/** Coefficients as sums of functions of one axis each, as (r^2 + z^2) / 2 is. Those fit into Kronecker products. */
public final class Summands {
    /** A little of the value inside keeps a round guess at a frequency off the spectrum of the bare operator. */
    private static final double NEAR_SHARE = 0.137;

    private Summands() {}

    /** Returns whether every summand of a coefficient varies along one axis at most, which lies in a set. */
    public static boolean separate(Expr coefficient, int axes) {
        return (coefficient.axes() & ~axes) == 0
                && of(coefficient).stream().allMatch(summand -> Integer.bitCount(summand.axes()) <= 1);
    }

    /** Multiplies a coefficient out as far as that parts its axes. */
    public static List<Expr> of(Expr coefficient) {
        if (Integer.bitCount(coefficient.axes()) <= 1) {
            return List.of(coefficient);
        } else if (coefficient.isSum()) {
            List<Expr> summands = new ArrayList<>(List.of(Expr.of(coefficient.constant())));
            for (int i = 0; i < coefficient.arguments().size(); i++) {
                double weight = coefficient.weight(i);
                of(coefficient.arguments().get(i)).forEach(summand -> summands.add(summand.times(weight)));
            }
            summands.removeIf(Expr::isZero);
            return summands;
        }
        List<Expr> varying = factors(coefficient, 0, false);
        if (varying.size() > 1 || !varying.getFirst().isSum()) {
            return List.of(coefficient);
        }
        Expr constant = Expr.product(factors(coefficient, 0, true));
        return of(varying.getFirst()).stream().map(constant::times).toList();
    }

    /** Returns the factors that vary within a set of axes, or the others. */
    public static List<Expr> factors(Expr product, int axes, boolean within) {
        List<Expr> all = new ArrayList<>();
        Expr bare = product.isMultiple() ? product.arguments().getFirst() : product;
        all.add(product.isMultiple() ? Expr.of(product.weight(0)) : Expr.ONE);
        all.addAll(bare.isProduct() ? bare.operands() : List.of(bare));
        all.removeIf(factor -> ((factor.axes() & ~axes) == 0) != within);
        return all;
    }

    /**
     * Returns a coefficient that separates and is near a given one, for a preconditioner. A summand that does not
     * separate keeps its factors along the line axis; the others are averaged, or taken far out if the axis is unbounded.
     */
    public static Expr nearest(Expr coefficient, Domain domain, int walled, int lineAxis) {
        List<Expr> summands = new ArrayList<>();
        for (Expr summand : of(coefficient)) {
            if (separate(summand, walled)) {
                summands.add(summand);
                continue;
            }
            Expr rest = Expr.product(factors(summand, 1 << lineAxis, false));
            for (int axis = domain.dimension() - 1; axis >= 0; axis--) {
                rest = rest.variesAlong(axis) ? typical(rest, domain, axis) : rest;
            }
            summands.add(Expr.product(factors(summand, 1 << lineAxis, true)).times(rest));
        }
        return Expr.sum(summands);
    }

    private static Expr typical(Expr function, Domain domain, int axis) {
        Basis basis = domain.axis(axis).basis();
        if (AxisTraits.of(basis).isUnbounded()) {
            double[] nodes = domain.axis(axis).grid().nodes();
            Expr far = Calculus.at(function, axis, Expr.of(nodes[nodes.length * 7 / 8]));
            Expr near = Calculus.at(function, axis, Expr.of(Ranges.inside(basis)));
            return far.times(1 - NEAR_SHARE).plus(near.times(NEAR_SHARE));
        }
        return Expr.of(new Head.Integral(axis), function).times(1 / (basis.to() - basis.from()));
    }
}
