package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** A derivation: the rules for sums, products and functions, with the derivatives of the leaves left open. */
abstract class ChainRule extends Rewriter {
    /** Returns whether the derivative of a node may differ from zero. */
    abstract boolean varies(Expr node);

    /** Returns the derivative of a symbol that varies. */
    abstract Expr ofSymbol(Expr symbol);

    @Override
    protected final Expr rewrite(Expr node) {
        if (!varies(node) || node.head() instanceof Head.Stepped) {
            return Expr.ZERO;
        }
        Head head = node.head();
        List<Expr> arguments = node.arguments();
        if (head instanceof Head.Derivative || head instanceof Head.Integral || head instanceof Head.Explicit) {
            return Expr.of(head, apply(arguments.getFirst()));
        } else if (head instanceof Head.Maximum) {
            throw new InvalidInputException("max(...) and min(...) over the domain have no derivative, which this job"
                    + " needs; use a value at a point, a mean or a norm");
        } else if (!(head instanceof Head.Arithmetic || head instanceof Function || head instanceof Head.Sampled)) {
            return ofSymbol(node);
        }
        List<Expr> terms = new ArrayList<>();
        int count = arguments.size();
        if (head instanceof Head.Sampled sampled) {
            terms.add(ofValues(node));
            count = sampled.positions();
        }
        for (int i = 0; i < count; i++) {
            Expr inner = apply(arguments.get(i));
            if (!inner.isZero()) {
                terms.add(partial(node, i).times(inner));
            }
        }
        return Expr.sum(terms);
    }

    private Expr partial(Expr node, int index) {
        if (node.head() instanceof Function function) {
            return partial(function, node, index);
        } else if (node.head() instanceof Head.Sampled known) {
            return Expr.of(known.withOrders(known.orders().plus(known.axisOf(index), 1)), node.arguments());
        } else if (node.isSum()) {
            return Expr.of(node.weight(index));
        }
        List<Expr> factors = node.operands();
        factors.set(index, node.arguments().get(index).power(node.weight(index) - 1));
        return Expr.product(factors).times(node.weight(index));
    }

    private Expr partial(Function function, Expr node, int index) {
        Expr x = node.arguments().getFirst();
        Expr y = node.arguments().getLast();
        return switch (function) {
            case SIN -> Expr.of(Function.COS, x);
            case COS -> Expr.of(Function.SIN, x).times(-1);
            case TAN -> Expr.ONE.plus(node.power(2));
            case ASIN -> Expr.ONE.minus(x.power(2)).power(-0.5);
            case ACOS -> Expr.ONE.minus(x.power(2)).power(-0.5).times(-1);
            case ATAN -> Expr.ONE.plus(x.power(2)).power(-1);
            case SINH -> Expr.of(Function.COSH, x);
            case COSH -> Expr.of(Function.SINH, x);
            case TANH -> Expr.of(Function.SECH, x).power(2);
            case SECH -> node.times(Expr.of(Function.TANH, x)).times(-1);
            case ASINH -> Expr.ONE.plus(x.power(2)).power(-0.5);
            case EXP, EXPM1 -> Expr.of(Function.EXP, x);
            case LOG -> x.power(-1);
            case LOG1P -> Expr.ONE.plus(x).power(-1);
            case CBRT -> node.power(-2).times(1.0 / 3);
            case ERF -> gaussian(x);
            case ERFC -> gaussian(x).times(-1);
            case ABS -> Expr.of(Function.SIGN, x);
            case SIGN, HEAVISIDE, FLOOR -> ofJump(node);
            case ATAN2 -> (index == 0 ? y : x.times(-1)).over(x.power(2).plus(y.power(2)));
            case POWER ->
                index == 0
                        ? y.times(Expr.of(Function.POWER, x, y.minus(Expr.ONE)))
                        : node.times(Expr.of(Function.LOG, x));
            case MIN, MAX -> {
                double side = (index == 0) == (function == Function.MAX) ? 0.5 : -0.5;
                yield Expr.of(Function.SIGN, x.minus(y)).times(side).plus(Expr.of(0.5));
            }
            case BESSEL_J -> {
                if (index == 0) {
                    throw new InvalidInputException("besselj(n, x) has no derivative with respect to its order");
                }
                yield Expr.of(function, x.minus(Expr.ONE), y)
                        .minus(Expr.of(function, x.plus(Expr.ONE), y))
                        .times(0.5);
            }
            case NOISE, SCRAMBLE -> throw new InvalidInputException("noise(...) has no derivative");
        };
    }

    /** Returns the derivative of a {@link Head.Sampled} node at positions that are held fixed. */
    Expr ofValues(Expr sampled) {
        return Expr.ZERO;
    }

    /** Returns the derivative of a function that is constant between jumps; zero unless the jumps matter. */
    Expr ofJump(Expr jump) {
        return Expr.ZERO;
    }

    private static Expr gaussian(Expr x) {
        return Expr.of(Function.EXP, x.power(2).times(-1)).times(2 / Math.sqrt(Math.PI));
    }
}
