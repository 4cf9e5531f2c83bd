package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.model.geometry.Axes;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The known functions of one coordinate that jump or kink at fixed places. Where those places are breaks of the axis, such a
 * function may be differentiated: it is marked as {@link Head.Stepped}, and {@link Joins} accounts for the impulses.
 */
final class KnownJumps {
    private static final Set<Head> JUMPING = Set.of(Function.SIGN, Function.HEAVISIDE, Function.FLOOR);
    private static final int MOST_PANELS = 1 << 18;

    private final Axes axes;
    private final double[] parameters;
    private final List<Assumption> assumptions;
    private final Map<Expr, List<Double>> places = new HashMap<>();
    private final Set<Expr> held = new HashSet<>();

    /** Whether the breaks are still being sought, so that any fixed jump may be differentiated. */
    private final boolean seeking;

    /** Takes the problem's own parameters, and adds to {@code assumptions} what its answers rely on. */
    KnownJumps(Axes axes, double[] parameters, List<Assumption> assumptions, boolean seeking) {
        this.axes = axes;
        this.parameters = parameters;
        this.assumptions = assumptions;
        this.seeking = seeking;
    }

    static boolean isJump(Expr node) {
        return JUMPING.contains(node.head());
    }

    /** Returns whether a node is a formula of one coordinate alone, on a bounded axis. */
    boolean isFixed(Expr node) {
        int axis = Integer.numberOfTrailingZeros(node.axes());
        return Integer.bitCount(node.axes()) == 1
                && axis < axes.bases().size()
                && !axes.traits().get(axis).isUnbounded()
                && !node.has(Expr.UNKNOWN | Expr.TIME | Expr.REDUCTION | Expr.NOISE | Expr.DEFERRED);
    }

    /** Returns the function whose jumps are the kinks of a node, or the node itself if it is no abs, min or max. */
    static Expr switchOf(Expr node) {
        if (node.head().equals(Function.ABS)) {
            return Expr.of(Function.SIGN, node.arguments());
        }
        return node.head().equals(Function.MIN) || node.head().equals(Function.MAX)
                ? Expr.of(
                        Function.SIGN,
                        node.arguments().getFirst().minus(node.arguments().getLast()))
                : node;
    }

    /** Returns where a {@link #isFixed fixed} jump switches inside the range; NaN stands for places that were not found. */
    List<Double> places(Expr jump) {
        return places.computeIfAbsent(jump, _ -> places(jump, parameters));
    }

    /** Returns the same at other values of the parameters. */
    List<Double> places(Expr jump, double[] values) {
        int axis = Integer.numberOfTrailingZeros(jump.axes());
        Basis basis = axes.bases().get(axis);
        Expr function = Parameters.substitute(released(jump), values);
        if (function.isNumber()) {
            return List.of();
        } else if (function.has(Expr.PARAMETER) || Double.isNaN(valueAt(function, axis, Ranges.inside(basis)))) {
            return List.of(Double.NaN);
        }
        double[] ends = {basis.from(), basis.to()};
        Panels panels = Panels.of(
                List.of(function), new Head.Coordinate(axis), ends, _ -> new Interval(ends[0], ends[1]), MOST_PANELS);
        double step = Breaks.step(basis);
        return !panels.complete()
                ? List.of(Double.NaN)
                : Arrays.stream(panels.breaks())
                        .filter(place -> place > ends[0] + step && place < ends[1] - step)
                        .filter(place -> valueAt(function, axis, place - step) != valueAt(function, axis, place + step))
                        .boxed()
                        .toList();
    }

    /** Returns the value of a function of one axis at the problem's own parameters, or NaN. */
    double valueAt(Expr function, int axis, double position) {
        return Numeric.valueOrNaN(Calculus.at(function, axis, Expr.of(position)), parameters);
    }

    /** Returns a derivative of an expression, which may pass over the jumps that lie on breaks. */
    Expr differentiate(Expr e, UnaryOperator<Expr> derivative, Place place) {
        if (switches(e).isEmpty()) {
            return derivative.apply(e);
        }
        try {
            Expr plain = derivative.apply(e);
            Calculus.expand(plain);
            return plain;
        } catch (InvalidInputException _) {
            List<Expr> astray = new ArrayList<>();
            Expr marked = marked(e, jump -> stepped(jump, place, astray));
            try {
                Expr result = derivative.apply(marked);
                Calculus.expand(result);
                return result;
            } catch (InvalidInputException refusal) {
                throw astray.isEmpty()
                        ? refusal
                        : new InvalidInputException(refusal.reason() + ", or " + remedy(astray));
            }
        }
    }

    /** Returns the fixed jumps in an expression, and those in the slopes of its kinks. */
    List<Expr> switches(Expr e) {
        List<Expr> found = new ArrayList<>();
        new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                Expr jump = switchOf(node);
                if (isJump(jump) && isFixed(jump)) {
                    found.add(jump);
                }
                if (!(isJump(node) && isFixed(node))) {
                    node.arguments().forEach(this::apply);
                }
                return node;
            }
        }.apply(e);
        return found;
    }

    /** Applies a rule to each fixed jump; where it changes that of a kink, the kink is written in terms of it. */
    Expr marked(Expr e, UnaryOperator<Expr> rule) {
        return new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                if (node.axes() == 0 || node.head() instanceof Head.Stepped) {
                    return node;
                } else if (isJump(node) && isFixed(node)) {
                    return rule.apply(node);
                }
                Expr jump = switchOf(node);
                Expr image = applyToArguments(node);
                Expr sign = isJump(jump) && isFixed(jump) ? rule.apply(jump) : jump;
                if (sign.equals(jump)) {
                    return image;
                }
                Expr first = apply(node.arguments().getFirst());
                Expr last = apply(node.arguments().getLast());
                double side = node.head().equals(Function.MAX) ? 0.5 : -0.5;
                return node.head().equals(Function.ABS)
                        ? first.times(sign)
                        : first.plus(last)
                                .times(0.5)
                                .plus(first.minus(last).times(sign).times(side));
            }
        }.apply(e);
    }

    private Expr stepped(Expr jump, Place place, List<Expr> astray) {
        int axis = Integer.numberOfTrailingZeros(jump.axes());
        Basis basis = axes.bases().get(axis);
        List<Double> own = places(jump);
        if (axes.traits().get(axis).isPeriodic()
                || !(seeking || (!basis.breaks().isEmpty() && areOnBreaks(basis, own)))) {
            astray.add(jump);
            return jump;
        }
        assumptions.add(new Assumption(
                place,
                List.of(jump),
                values -> {
                    List<Double> moved = places(jump, values);
                    return moved.size() == own.size() && areOnBreaks(basis, moved);
                },
                "a jump or a point load leaves the breaks of " + axes.names().get(axis)
                        + "; they stay as they were planned, so give one for each of its places, or rescale the axis"));
        held.add(jump);
        return Expr.of(new Head.Stepped(), jump);
    }

    /** Returns whether a jump has been differentiated. */
    boolean isHeld(Expr jump) {
        return held.contains(jump);
    }

    private static boolean areOnBreaks(Basis basis, List<Double> positions) {
        return positions.stream().allMatch(at -> Breaks.indexAt(basis, at) >= 0);
    }

    private String remedy(List<Expr> astray) {
        int axis = Integer.numberOfTrailingZeros(astray.getFirst().axes());
        List<Double> all = new ArrayList<>(axes.bases().get(axis).breaks());
        astray.stream().filter(jump -> jump.variesAlong(axis)).forEach(jump -> all.addAll(places(jump)));
        all.removeIf(at -> at.isNaN());
        return Breaks.proposal(axes.names().get(axis), axes.bases().get(axis), all);
    }

    /** Returns delta(g) as the slope of heaviside(g) over that of g. */
    Expr delta(Expr argument, Place place) {
        Expr jump = Expr.of(Function.HEAVISIDE, argument);
        if (!isFixed(jump)) {
            throw new InvalidInputException(
                    "delta is a point load at a fixed place on one chebyshev or legendre axis, as in"
                            + " delta(x - 0.5); write any other as a narrow Gaussian");
        }
        int axis = Integer.numberOfTrailingZeros(jump.axes());
        Orders once = Orders.NONE.plus(axis, 1);
        Basis basis = axes.bases().get(axis);
        List<Expr> astray = new ArrayList<>();
        Expr step = stepped(jump, place, astray);
        double below = valueAt(jump, axis, basis.from() - Breaks.step(basis));
        double above = valueAt(jump, axis, basis.to() + Breaks.step(basis));
        if (places(jump).isEmpty()
                || below + valueAt(jump, axis, basis.from() + Breaks.step(basis)) == 1
                || above + valueAt(jump, axis, basis.to() - Breaks.step(basis)) == 1) {
            throw new InvalidInputException("the argument of delta must change its sign inside the range of "
                    + axes.names().get(axis) + "; a load on a wall belongs in its condition");
        } else if (!astray.isEmpty()) {
            throw new InvalidInputException("a point load must lie on a break; " + remedy(astray));
        }
        Expr slope = released(Calculus.expand(Calculus.derivative(argument, once)));
        for (double at : places(jump)) {
            if (!(Math.abs(valueAt(slope, axis, at)) > 0)) {
                throw new InvalidInputException("the argument of delta must cross zero with a slope");
            }
        }
        return Calculus.derivative(step, once).over(slope);
    }

    /** Returns an expression {@link #released}, or refuses a point load in it, for a place where no join accounts for one. */
    Expr withoutImpulses(Expr e) {
        for (Expr node : Rewriter.nodes(e, Expr.STEPPED)) {
            if (node.head() instanceof Head.Derivative
                    && !node.has(Expr.UNKNOWN)
                    && Joins.holdsImpulse(this, axes, node)) {
                throw new InvalidInputException("delta, or the derivative of a jump, can only be a term of an equation,"
                        + " outside any integral; for its integral take a value at the point, as in u(x=0.5)");
            }
        }
        return released(e);
    }

    /** Returns an expression as it is between the breaks, without marks. */
    static Expr released(Expr e) {
        Expr expanded = Rewriter.replace(
                e, Expr.STEPPED, node -> node.head() instanceof Head.Derivative ? Calculus.expand(node) : node);
        return Rewriter.replace(
                expanded,
                Expr.STEPPED,
                node -> node.head() instanceof Head.Stepped ? node.arguments().getFirst() : node);
    }

    /** Returns the limit of an expression at the position of a break, from below for -1 and from above for 1. */
    Expr limit(Expr e, int axis, Expr position, int side) {
        Basis basis = axes.bases().get(axis);
        double place = basis.breaks().get(Breaks.indexAt(basis, position.constant()));
        Expr beside = Expr.of(place + side * Breaks.spacing(basis));
        Expr clear = Expr.of(place + side * Breaks.step(basis));
        Expr sided = new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                if (!node.variesAlong(axis)) {
                    return node;
                } else if (node.head() instanceof Jet || node.head() instanceof Head.Sampled) {
                    return Calculus.at(node, axis, beside);
                }
                return isJump(node) && switchesAt(node, axis, place)
                        ? Calculus.at(node, axis, clear)
                        : applyToArguments(node);
            }
        }.apply(released(Calculus.expand(e)));
        return Calculus.at(sided, axis, position);
    }

    /** Returns whether a jump is fixed and has different values on the two sides of a break, or may be moved there. */
    boolean switchesAt(Expr jump, int axis, double position) {
        double step = Breaks.step(axes.bases().get(axis));
        return isFixed(jump)
                && ((jump.has(Expr.PARAMETER) && isHeld(jump))
                        || Math.abs(valueAt(jump, axis, position - step) - valueAt(jump, axis, position + step)) > 0);
    }

    /** Returns the value at a position: on a break, the mean of the two sides. */
    Expr at(Expr written, int axis, Expr position) {
        Expr e = withoutImpulses(written);
        Basis basis = axes.bases().get(axis);
        if (basis.breaks().isEmpty()) {
            return Calculus.at(e, axis, position);
        }
        double own = Numeric.valueOrNaN(position, parameters);
        if (position.isNumber() && Breaks.indexAt(basis, own) >= 0) {
            return limit(e, axis, position, -1)
                    .plus(limit(e, axis, position, 1))
                    .times(0.5);
        } else if (position.isNumber() || position.axes() != 0 || Ranges.side(basis, own) != 0) {
            return Calculus.at(e, axis, position);
        }
        // A position that moves may come to lie on a break, or on a wall.
        Expr step = Expr.of(Breaks.step(basis));
        Expr below =
                Expr.of(Function.MAX, position.minus(step), Expr.of(Function.MIN, position, Expr.of(basis.from())));
        Expr above = Expr.of(Function.MIN, position.plus(step), Expr.of(Function.MAX, position, Expr.of(basis.to())));
        return Calculus.at(e, axis, below).plus(Calculus.at(e, axis, above)).times(0.5);
    }
}
