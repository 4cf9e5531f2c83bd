package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import java.util.HashMap;
import java.util.Map;

/**
 * The power of a coordinate as which an operator goes at zero or at infinity, read from its form. A derivative counts as
 * a division by the coordinate, functions other than powers as constants, and the forcing not at all.
 */
final class Asymptotics {
    private final int axis;

    /** 1 towards infinity, where the highest power leads, and -1 towards zero. Exponents are kept times this. */
    private final int direction;

    private final Map<Expr, Double> seen = new HashMap<>();

    private Asymptotics(int axis, int direction) {
        this.axis = axis;
        this.direction = direction;
    }

    /** Returns p for an operator that grows as x^p. */
    static double growth(Expr operator, int axis) {
        return new Asymptotics(axis, 1).exponent(Calculus.expand(operator));
    }

    /** Returns p for an operator that has a pole as x^-p. */
    static double pole(Expr operator, int axis) {
        return new Asymptotics(axis, -1).exponent(Calculus.expand(operator));
    }

    private double exponent(Expr e) {
        Double known = seen.get(e);
        if (known == null) {
            known = e.variesAlong(axis) ? ofVarying(e) : 0;
            seen.put(e, known);
        }
        return known;
    }

    private double ofVarying(Expr e) {
        if (e.head() instanceof Jet jet) {
            return -direction * jet.orders().along(axis);
        } else if (e.head() instanceof Head.Coordinate) {
            return direction;
        } else if (e.isProduct()) {
            return ofProduct(e);
        } else if (!e.isSum() && !e.head().equals(Function.ABS)) {
            return 0;
        }
        double leading = e.constant() != 0 ? 0 : Double.NEGATIVE_INFINITY;
        for (Expr term : e.arguments()) {
            if (term.has(Expr.UNKNOWN) || !e.has(Expr.UNKNOWN)) {
                leading = Math.max(leading, exponent(term));
            }
        }
        return leading;
    }

    /** Linearising a product leaves one of its unknown factors at a time. */
    private double ofProduct(Expr e) {
        double known = 0;
        double unknown = e.has(Expr.UNKNOWN) ? Double.NEGATIVE_INFINITY : 0;
        for (int i = 0; i < e.arguments().size(); i++) {
            Expr factor = e.arguments().get(i);
            if (factor.has(Expr.UNKNOWN)) {
                unknown = Math.max(unknown, exponent(factor));
            } else {
                known += e.weight(i) * exponent(factor);
            }
        }
        return known + unknown;
    }
}
