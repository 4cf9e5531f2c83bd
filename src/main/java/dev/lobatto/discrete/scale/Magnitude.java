package dev.lobatto.discrete.scale;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Rewriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Maps an expression to what it would amount to if nothing in it cancelled. The rounding error of the expression is about
 * epsilon times this: m(a + b) = m(a) + m(b), m(a b) = m(a) m(b), and m(f(a)) = |f(a)| + |f'(a)| m(a).
 */
final class Magnitude extends Rewriter {
    /** The relative step of the difference that stands for f'; a few digits are enough. */
    private static final double NUDGE = 1e-6;

    @Override
    protected Expr rewrite(Expr node) {
        List<Expr> parts = new ArrayList<>();
        if (node.isSum()) {
            parts.add(Expr.of(Math.abs(node.constant())));
            for (int i = 0; i < node.arguments().size(); i++) {
                parts.add(apply(node.arguments().get(i)).times(Math.abs(node.weight(i))));
            }
            return Expr.sum(parts);
        } else if (node.isProduct()) {
            for (int i = 0; i < node.arguments().size(); i++) {
                Expr base = node.arguments().get(i);
                parts.add((node.weight(i) > 0 ? apply(base) : abs(base)).power(node.weight(i)));
            }
            return Expr.product(parts);
        } else if (node.head() instanceof Function function && canVanishByCancellation(function)) {
            Expr argument = node.arguments().getFirst();
            Expr nudged = Expr.of(function, argument.plus(apply(argument).times(NUDGE)));
            return abs(node).plus(abs(nudged.minus(node)).times(1 / NUDGE));
        }
        return abs(node);
    }

    private static boolean canVanishByCancellation(Function function) {
        return switch (function) {
            case SIN, COS, TAN, ASIN, ATAN, SINH, TANH, ASINH, EXPM1, LOG, LOG1P, ERF, ABS -> true;
            default -> false;
        };
    }

    private static Expr abs(Expr e) {
        return Expr.of(Function.ABS, e);
    }
}
