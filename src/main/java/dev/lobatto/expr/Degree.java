package dev.lobatto.expr;

import java.util.HashMap;
import java.util.Map;

/**
 * The degree of an expression as a product of series along one axis, which says how far its grid must be padded. A known
 * function counts as one series. No grid is exact for what is not a polynomial; it counts as a cubic at least.
 */
public final class Degree {
    /** The degree past which the grid is padded no further. */
    public static final int HIGHEST = 15;

    private static final int NOT_POLYNOMIAL = 3;

    private final int axis;
    private final Map<Expr, Integer> seen = new HashMap<>();

    private Degree(int axis) {
        this.axis = axis;
    }

    public static int of(Expr e, int axis) {
        return new Degree(axis).of(e);
    }

    private int of(Expr e) {
        if (!e.variesAlong(axis)) {
            return 0;
        } else if (!e.has(Expr.UNKNOWN) || e.head() instanceof Jet) {
            return 1;
        }
        Integer known = seen.get(e);
        if (known == null) {
            known = Math.min(HIGHEST, e.isProduct() ? ofProduct(e) : ofArguments(e));
            seen.put(e, known);
        }
        return known;
    }

    private int ofArguments(Expr e) {
        int degree = e.head() instanceof Function ? NOT_POLYNOMIAL : 1;
        for (Expr argument : e.arguments()) {
            degree = Math.max(degree, of(argument));
        }
        return degree;
    }

    private int ofProduct(Expr e) {
        int known = 0;
        double degree = 0;
        int least = 0;
        for (int i = 0; i < e.arguments().size(); i++) {
            Expr factor = e.arguments().get(i);
            double exponent = e.weight(i);
            if (!factor.has(Expr.UNKNOWN)) {
                known = Math.max(known, of(factor));
            } else if (exponent > 0 && exponent == Math.rint(exponent)) {
                degree += exponent * of(factor);
            } else if (factor.variesAlong(axis)) {
                least = Math.max(least, Math.max(NOT_POLYNOMIAL, of(factor)));
            }
        }
        // A kernel pads nothing, so that its singularities meet those of the forcing on one grid, and cancel.
        return (int) Math.max(least, degree + (Dummies.areIn(e) ? 0 : known));
    }
}
