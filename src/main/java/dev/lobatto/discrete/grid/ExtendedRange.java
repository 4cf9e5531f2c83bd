package dev.lobatto.discrete.grid;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Evaluates an expression at single points with numbers m 2^e whose exponent is itself a double, and so does not overflow.
 * A bounded function such as exp(x) / (1 + exp(x)) then has its value where plain arithmetic gives infinity over infinity.
 */
final class ExtendedRange {
    private static final Set<Head> EXPONENTIALS =
            Set.of(Function.EXP, Function.EXPM1, Function.SINH, Function.COSH, Function.SECH, Function.POWER);
    private static final double LOG_TWO = Math.log(2);

    /** Beyond this argument the hyperbolic functions are exponentials, and up to it nothing overflows. */
    private static final double FAR = 700;

    private record Wide(double mantissa, double exponent) {
        static Wide of(double mantissa, double exponent) {
            int shift = mantissa == 0 || !Double.isFinite(mantissa) ? 0 : Math.getExponent(mantissa);
            return new Wide(Math.scalb(mantissa, -shift), mantissa == 0 ? 0 : exponent + shift);
        }

        static Wide powerOfTwo(double factor, double exponent) {
            double whole = Double.isFinite(exponent) ? Math.floor(exponent) : 0;
            return of(factor * Math.pow(2, exponent - whole), whole);
        }

        double value() {
            return Math.scalb(mantissa, (int) exponent);
        }

        Wide plus(double weight, Wide other) {
            double top = mantissa == 0
                    ? other.exponent
                    : other.mantissa == 0 ? exponent : Math.max(exponent, other.exponent);
            return of(
                    Math.scalb(mantissa, (int) (exponent - top))
                            + weight * Math.scalb(other.mantissa, (int) (other.exponent - top)),
                    top);
        }

        Wide timesPower(Wide base, double power) {
            Wide factor = Math.abs(power) > FAR && base.mantissa > 0
                    ? powerOfTwo(1, base.log() / LOG_TWO * power)
                    : powerOfTwo(Math.pow(base.mantissa, power), base.exponent * power);
            return of(mantissa * factor.mantissa, exponent + factor.exponent);
        }

        double log() {
            return Math.log(mantissa) + exponent * LOG_TWO;
        }
    }

    /** The nodes that are not arithmetic, whose values are given. */
    final List<Expr> leaves = new ArrayList<>();

    /** The other nodes, each after its arguments. */
    private final List<Expr> steps = new ArrayList<>();

    private final Map<Expr, Wide> values = new HashMap<>();
    private final Expr expression;

    ExtendedRange(Expr expression) {
        this.expression = expression;
        collect(expression);
    }

    private void collect(Expr node) {
        if (values.putIfAbsent(node, Wide.of(0, 0)) == null) {
            boolean arithmetic = node.head() instanceof Head.Arithmetic || node.head() instanceof Function;
            if (arithmetic) {
                node.arguments().forEach(this::collect);
            }
            (arithmetic ? steps : leaves).add(node);
        }
    }

    /**
     * Returns whether a known exponential may overflow in a program with some live traits. If there are any, only a live
     * exponential in a denominator counts, since looking at the values costs time in every run.
     */
    boolean mayOverflow(int live) {
        if (live == GridProgram.FROZEN || live == GridProgram.MOVING) {
            return steps.stream().anyMatch(node -> EXPONENTIALS.contains(node.head()) && !node.has(Expr.UNKNOWN));
        }
        for (Expr node : steps) {
            for (int i = 0; node.isProduct() && i < node.arguments().size(); i++) {
                Expr base = node.arguments().get(i);
                if (node.weight(i) < 0
                        && base.has(live)
                        && !base.has(Expr.UNKNOWN)
                        && new ExtendedRange(base).mayOverflow(GridProgram.FROZEN)) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Returns the sum of the exponential divisors of other exponentials. Where one has overflowed before its numerator, the
     * quotient is a zero that looks sound.
     */
    Expr divisors() {
        List<Expr> divisors = new ArrayList<>();
        for (Expr node : steps) {
            List<Expr> factors = node.isProduct() ? node.operands() : new ArrayList<>();
            factors.removeIf(factor -> !new ExtendedRange(factor).mayOverflow(GridProgram.FROZEN));
            for (Expr factor : factors.size() > 1 ? factors : List.<Expr>of()) {
                Expr base = factor.isProduct() ? factor.arguments().getFirst() : factor;
                if (base.head().equals(Function.SECH) || (factor.isProduct() && factor.weight(0) < 0)) {
                    divisors.add(factor.power(-1));
                }
            }
        }
        return Expr.sum(divisors);
    }

    /** Replaces the values of an output that are not finite; {@code atLeaves} has computed the leaves on the same points. */
    void repair(double[] output, GridProgram atLeaves) {
        for (int at = GridProgram.START; at < output.length; at++) {
            if (!Double.isFinite(output[at])) {
                for (int leaf = 0; leaf < leaves.size(); leaf++) {
                    values.put(leaves.get(leaf), Wide.of(atLeaves.output(leaf)[at], 0));
                }
                steps.forEach(node -> values.put(node, compute(node)));
                output[at] = valueOf(expression).value();
            }
        }
    }

    private Wide valueOf(Expr node) {
        return Objects.requireNonNull(values.get(node));
    }

    private Wide compute(Expr node) {
        List<Expr> arguments = node.arguments();
        if (node.head() instanceof Function function) {
            return apply(function, valueOf(arguments.getFirst()), valueOf(arguments.getLast()), arguments.size());
        }
        Wide result = Wide.of(node.isSum() ? node.constant() : 1, 0);
        for (int i = 0; i < arguments.size(); i++) {
            Wide operand = valueOf(arguments.get(i));
            result = node.isSum() ? result.plus(node.weight(i), operand) : result.timesPower(operand, node.weight(i));
        }
        return result;
    }

    private static Wide apply(Function function, Wide first, Wide second, int count) {
        double x = first.value();
        Wide plain = Wide.of(count == 1 ? function.applyAsDouble(x) : function.applyAsDouble(x, second.value()), 0);
        double twos = Math.abs(x) / LOG_TWO;
        boolean far = Math.abs(x) > FAR;
        return switch (function) {
            case EXP -> far ? Wide.powerOfTwo(1, x / LOG_TWO) : plain;
            case EXPM1 -> x > FAR ? Wide.powerOfTwo(1, twos) : plain;
            case COSH -> far ? Wide.powerOfTwo(0.5, twos) : plain;
            case SINH -> far ? Wide.powerOfTwo(Math.signum(x) / 2, twos) : plain;
            case SECH -> far ? Wide.powerOfTwo(2, -twos) : plain;
            case LOG -> Math.abs(first.exponent) > FAR ? Wide.of(first.log(), 0) : plain;
            case LOG1P -> first.exponent > FAR ? Wide.of(first.log(), 0) : plain;
            case POWER -> Wide.of(1, 0).timesPower(first, second.value());
            case ABS -> new Wide(Math.abs(first.mantissa), first.exponent);
            default -> plain;
        };
    }
}
