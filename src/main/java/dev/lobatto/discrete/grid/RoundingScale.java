package dev.lobatto.discrete.grid;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.List;

/**
 * The size N of the numbers from which a value is computed, so that its rounding error is about epsilon N. To first order
 * N(a - b) = N(a) + N(b) and N(a b) = N(a) |b| + |a| N(b). It tells a small difference from a small quantity.
 */
final class RoundingScale extends Rewriter {
    private RoundingScale() {}

    /** Returns N for an expression; an integral in it counts as one number. */
    static Expr of(Expr e) {
        return new RoundingScale().apply(e);
    }

    @Override
    protected Expr rewrite(Expr node) {
        Head head = node.head();
        List<Expr> terms = new ArrayList<>();
        if (head.equals(Function.ABS) || head.equals(Function.MIN) || head.equals(Function.MAX)) {
            node.arguments().stream().filter(part -> part.axes() != 0).forEach(part -> terms.add(apply(part)));
        } else if (node.isSum()) {
            for (int i = 0; i < node.arguments().size(); i++) {
                terms.add(apply(node.arguments().get(i)).times(Math.abs(node.weight(i))));
            }
            terms.add(Expr.of(Math.abs(node.constant())));
        } else if (node.isProduct()) {
            for (int i = 0; i < node.arguments().size(); i++) {
                if (node.weight(i) > 0 && node.arguments().get(i).has(Expr.UNKNOWN)) {
                    terms.add(throughFactor(node, i));
                }
            }
        }
        return terms.isEmpty() ? Expr.of(Function.ABS, node) : Expr.sum(terms);
    }

    /** The base is taken no nearer to zero than its own rounding, where a root has no finite slope. */
    private Expr throughFactor(Expr product, int index) {
        Expr base = product.arguments().get(index);
        Expr scale = apply(base);
        List<Expr> others = product.operands();
        others.remove(index);
        Expr size = Expr.of(Function.ABS, base)
                .plus(scale.times(Tolerances.EPSILON))
                .plus(Expr.of(Double.MIN_NORMAL));
        return scale.times(size.power(product.weight(index) - 1)).times(Expr.of(Function.ABS, Expr.product(others)));
    }
}
