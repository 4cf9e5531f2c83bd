package dev.lobatto.expr.interval;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.numerics.Tolerances;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds on known functions while one variable runs over a piece of its range and the others over all of theirs. Each value
 * is also bounded by the mean value form f(middle) + f'(piece) (piece - middle), which stays tight where terms cancel.
 */
final class Enclosure {
    /**
     * The bounds of one function.
     *
     * @param value over the piece
     * @param middle at the middle of the piece
     * @param slope of the derivative by the variable, over the piece
     */
    record Bounds(Interval value, Interval middle, Interval slope) {}

    private final Head variable;
    private final Interval piece;
    private final Panels.Symbols symbols;
    private final Map<Expr, Bounds> seen = new HashMap<>();

    Enclosure(Head variable, Interval piece, Panels.Symbols symbols) {
        this.variable = variable;
        this.piece = piece;
        this.symbols = symbols;
    }

    /** Returns the bounds of a function of the coordinates, the time and the parameters. */
    Bounds of(Expr node) {
        Bounds bounds = seen.get(node);
        if (bounds == null) {
            Bounds plain = compute(node, node.arguments().stream().map(this::of).toList());
            Interval meanValue = plain.middle.plus(plain.slope.times(piece.plus(Interval.of(-piece.middle()))));
            // Near a zero, the rounding of the terms and of the variable outweighs the change, and would hide that of
            // the sign.
            double terms = Math.abs(node.isSum() ? node.constant() : plain.middle.middle());
            for (int i = 0; node.isSum() && i < node.arguments().size(); i++) {
                terms += Math.abs(
                        node.weight(i) * of(node.arguments().get(i)).middle.middle());
            }
            terms += piece.middle() == 0 ? 0 : plain.slope.abs().high() * Math.abs(piece.middle());
            meanValue = meanValue.plus(new Interval(-1, 1).times(4 * Tolerances.EPSILON * terms));
            boolean finite = Double.isFinite(plain.middle.low() + plain.middle.high());
            bounds = finite ? new Bounds(plain.value.within(meanValue), plain.middle, plain.slope) : plain;
            seen.put(node, bounds);
        }
        return bounds;
    }

    boolean movesZeros() {
        return symbols.movesZeros();
    }

    /** Returns how much a function can change across the piece, with the other variables held still. */
    double change(Bounds bounds) {
        return Math.min(bounds.value.width(), bounds.slope.abs().high() * piece.width());
    }

    private Bounds compute(Expr node, List<Bounds> in) {
        if (node.head() instanceof Function function) {
            Bounds x = in.getFirst();
            Bounds y = in.getLast();
            Interval value = FunctionBounds.value(function, x.value, y.value);
            Interval slope = Interval.ZERO;
            for (int i = 0; i < in.size(); i++) {
                slope = slope.plus(FunctionBounds.slope(function, x.value, y.value, value, i == 1)
                        .times(in.get(i).slope));
            }
            return new Bounds(value, FunctionBounds.value(function, x.middle, y.middle), slope);
        } else if (node.head() instanceof Head.Arithmetic) {
            Bounds result = constant(Interval.of(node.isSum() ? node.constant() : 1));
            for (int i = 0; i < in.size(); i++) {
                result = node.isSum()
                        ? plus(result, node.weight(i), in.get(i))
                        : times(result, in.get(i), node.weight(i));
            }
            return result;
        }
        return node.head().equals(variable)
                ? new Bounds(piece, Interval.of(piece.middle()), Interval.ONE)
                : constant(symbols.range(node.head()));
    }

    private static Bounds constant(Interval value) {
        return new Bounds(value, value, Interval.ZERO);
    }

    private static Bounds plus(Bounds sum, double weight, Bounds term) {
        return new Bounds(
                sum.value.plus(term.value.times(weight)),
                sum.middle.plus(term.middle.times(weight)),
                sum.slope.plus(term.slope.times(weight)));
    }

    private static Bounds times(Bounds product, Bounds base, double exponent) {
        Interval factor = base.value.power(exponent);
        Interval slope = base.value.power(exponent - 1).times(exponent).times(base.slope);
        return new Bounds(
                product.value.times(factor),
                product.middle.times(base.middle.power(exponent)),
                product.slope.times(factor).plus(product.value.times(slope)));
    }
}
