package dev.lobatto.discrete.grid;

import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Writes the arithmetic of expressions into a kernel. What counts as an input is left to a subclass. */
abstract class Emitter {
    /** Returned by {@link #input} for a node that the kernel must compute. */
    static final int COMPUTED = -1;

    private static final int LARGEST_WHOLE_POWER = 64;

    final KernelBuilder builder;
    private final Map<Expr, Integer> handles = new HashMap<>();

    Emitter(int lanes) {
        builder = new KernelBuilder(lanes);
    }

    /** Returns the handle of a node that is computed elsewhere, or {@link #COMPUTED}. */
    abstract int input(Expr node);

    /** Returns whether an operand is better computed elsewhere, together with others of its kind. */
    abstract boolean isGathered(Expr operand);

    final int emit(Expr node) {
        Integer known = handles.get(node);
        if (known == null) {
            known = node.isNumber() ? builder.constant(node.constant()) : input(node);
            if (known == COMPUTED) {
                known = compute(node);
            }
            handles.put(node, known);
        }
        return known;
    }

    private int compute(Expr node) {
        List<Expr> arguments = node.arguments();
        if (node.head() instanceof Function function) {
            DoubleUnaryOperator unary = function;
            DoubleBinaryOperator binary = function;
            int x = emit(arguments.getFirst());
            int y = emit(arguments.getLast());
            return switch (function) {
                case ABS -> builder.abs(x);
                case MIN -> builder.min(x, y);
                case MAX -> builder.max(x, y);
                default -> arguments.size() == 1 ? builder.apply(unary, x) : builder.apply(binary, x, y);
            };
        } else if (node.isMultiple()) {
            int argument = emit(arguments.getFirst());
            return node.weight(0) == -1
                    ? builder.negate(argument)
                    : builder.multiply(builder.constant(node.weight(0)), argument);
        } else if (node.isProduct() && arguments.size() == 1) {
            return power(emit(arguments.getFirst()), node.weight(0));
        }
        return node.isSum() ? sum(gather(node)) : product(gather(node));
    }

    private List<Expr> gather(Expr node) {
        List<Expr> own = new ArrayList<>();
        List<Expr> gathered = new ArrayList<>();
        for (Expr operand : node.operands()) {
            (isGathered(operand) ? gathered : own).add(operand);
        }
        if (!gathered.isEmpty()) {
            own.add(node.isSum() ? Expr.sum(gathered) : Expr.product(gathered));
        }
        return own;
    }

    private int sum(List<Expr> terms) {
        int total = emit(terms.getFirst());
        for (Expr term : terms.subList(1, terms.size())) {
            boolean negative = term.isMultiple() && term.weight(0) == -1;
            total = negative
                    ? builder.subtract(total, emit(term.arguments().getFirst()))
                    : builder.add(total, emit(term));
        }
        return total;
    }

    private int product(List<Expr> factors) {
        int total = emit(factors.getFirst());
        for (Expr factor : factors.subList(1, factors.size())) {
            boolean divisor = factor.isProduct() && factor.arguments().size() == 1 && factor.weight(0) < 0;
            total = divisor && factor.has(Expr.UNKNOWN)
                    ? builder.divide(total, emit(factor.power(-1)))
                    : builder.multiply(total, emit(factor));
        }
        return total;
    }

    private int power(int base, double exponent) {
        if (exponent < 0) {
            return builder.divide(builder.constant(1), power(base, -exponent));
        } else if (exponent == 1) {
            return base;
        } else if (exponent == 0.5) {
            return builder.sqrt(base);
        } else if (exponent > LARGEST_WHOLE_POWER || 2 * exponent != Math.rint(2 * exponent)) {
            return builder.apply((DoubleBinaryOperator) Function.POWER, base, builder.constant(exponent));
        }
        double half = Math.floor(exponent / 2);
        if (half == 0 || exponent != 2 * half) {
            double rest = exponent == Math.rint(exponent) ? 1 : 0.5;
            return builder.multiply(power(base, exponent - rest), power(base, rest));
        }
        int root = power(base, half);
        return builder.multiply(root, root);
    }
}
