package dev.lobatto.expr.interval;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.interval.Enclosure.Bounds;
import dev.lobatto.numerics.Tolerances;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides whether known functions are slow on a piece of a range: no operation in them sees its argument change by more than
 * the distance to its nearest singularity in the complex plane, or by more than about a wavelength. A polynomial of low
 * degree then matches them there to rounding. A part that hardly changes, beside the largest it was seen to be, is slow
 * whatever it holds, as a Gaussian is far from its peak.
 */
final class Smoothness {
    /** The change in the argument of a wave or an exponential that 16 Gauss points follow to rounding. */
    private static final double ENTIRE_CHANGE = 6;

    /** A polynomial of this degree is slow as it stands. */
    private static final double LOW_DEGREE = 6;

    /** The functions that level off, and so have tails. */
    private static final Set<Head> LEVELLING =
            Set.of(Function.EXP, Function.SECH, Function.TANH, Function.ERF, Function.ERFC);

    private final Head variable;
    private final Panels.Symbols symbols;
    private final Map<Expr, Double> peaks = new HashMap<>();

    Smoothness(Head variable, Panels.Symbols symbols) {
        this.variable = variable;
        this.symbols = symbols;
    }

    /** Returns whether a node changes with a variable, which is a coordinate or the time. */
    static boolean varies(Expr node, Head variable) {
        return variable instanceof Head.Coordinate(int axis) ? node.variesAlong(axis) : node.has(Expr.TIME);
    }

    boolean isSlow(List<Expr> functions, Interval piece) {
        Enclosure bounds = new Enclosure(variable, piece, symbols);
        Set<Expr> seen = new HashSet<>();
        return functions.stream().allMatch(function -> isSlow(function, bounds, seen));
    }

    private boolean isSlow(Expr node, Enclosure on, Set<Expr> seen) {
        if (!varies(node, variable) || !seen.add(node)) {
            return true;
        }
        Bounds own = on.of(node);
        double size = own.middle().abs().high();
        double peak = peaks.merge(node, Double.isFinite(size) ? size : 0, Math::max);
        if (!node.isSum() && on.change(own) <= Tolerances.EPSILON * peak) {
            return true;
        } else if (!isSlowItself(node, on)) {
            return LEVELLING.contains(node.head()) && on.change(own) <= symbols.negligibleTail() * peak;
        }
        return node.arguments().stream().allMatch(part -> isSlow(part, on, seen));
    }

    private static boolean isSlowItself(Expr node, Enclosure on) {
        if (node.head() instanceof Function function) {
            return isSlow(
                    function, node.arguments().getFirst(), node.arguments().getLast(), on);
        }
        for (int i = 0; node.isProduct() && i < node.arguments().size(); i++) {
            if (!isSlowPower(node.arguments().get(i), node.weight(i), on)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSlowPower(Expr base, double exponent, Enclosure on) {
        Bounds bounds = on.of(base);
        boolean polynomial = exponent >= 0 && exponent == Math.rint(exponent);
        return (polynomial || staysFromZero(base, on))
                && (Math.abs(exponent) <= LOW_DEGREE
                        || Math.abs(exponent) * on.change(bounds)
                                <= ENTIRE_CHANGE * bounds.value().abs().high());
    }

    private static boolean isSlow(Function function, Expr x, Expr y, Enclosure on) {
        Bounds first = on.of(x);
        double change = on.change(first);
        return switch (function) {
            case SIN, COS, SINH, COSH, EXP, EXPM1 -> change <= ENTIRE_CHANGE;
            case BESSEL_J -> on.change(on.of(y)) <= ENTIRE_CHANGE;
            case TANH, SECH, ERF, ERFC -> change <= Math.PI / 2;
            case ATAN, ASINH -> change <= Math.max(1, first.value().abs().low());
            case TAN -> change <= 1 && staysFromZero(Expr.of(Function.COS, x), on);
            case ASIN, ACOS -> staysFromZero(Expr.ONE.minus(x.power(2)), on);
            case LOG, CBRT -> staysFromZero(x, on);
            case LOG1P -> staysFromZero(x.plus(Expr.ONE), on);
            case POWER -> {
                Interval exponent = on.of(y).value();
                yield exponent.width() == 0
                        ? isSlowPower(x, exponent.low(), on)
                        : staysFromZero(x, on) && on.change(on.of(y.times(Expr.of(Function.LOG, x)))) <= ENTIRE_CHANGE;
            }
            case ATAN2 ->
                staysFromZero(x.power(2).plus(y.power(2)), on)
                        && (on.of(y).value().low() > 0 || keepsItsSign(x, on));
            case ABS, SIGN, HEAVISIDE -> keepsItsSign(x, on);
            case MIN, MAX -> keepsItsSign(x.minus(y), on);
            case FLOOR ->
                change < 1
                        && keepsItsSign(x.minus(Expr.of(Math.rint(first.middle().middle()))), on);
            case NOISE, SCRAMBLE -> true;
        };
    }

    private static boolean staysFromZero(Expr e, Enclosure on) {
        Bounds bounds = on.of(e);
        return on.change(bounds) <= bounds.value().abs().low() || hasMovingZero(bounds, on);
    }

    private static boolean keepsItsSign(Expr e, Enclosure on) {
        Bounds bounds = on.of(e);
        return !bounds.value().contains(0) || on.change(bounds) == 0 || hasMovingZero(bounds, on);
    }

    /** A zero that other variables move, as that of x - t, has no place to be found; it need only move little. */
    private static boolean hasMovingZero(Bounds bounds, Enclosure on) {
        return on.movesZeros()
                && on.change(bounds)
                        <= Math.min(bounds.middle().high(), -bounds.middle().low());
    }
}
