package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes integ(e, s, a, b) as integrals over [0, 1] with smooth integrands.
 *
 * <p>The range is cut where a kernel such as abs(x - s) or min(x, s) has a kink, and where a field crosses a break. If the kernel holds a root or a
 * logarithm, each piece is halved and s is measured from its outer end; then x - s comes out as a product, without
 * cancellation, and a graded rule can follow the singularity. If a limit is infinite, each piece is taken in the angle
 * of s = L tan(angle), where L is a few times the scale of the axis.
 */
final class DummyIntegral {
    private static final int MOST_CUTS = 4;

    /** The expression grows as the square of the cuts, so an unknown may cross only so many breaks under an integral. */
    private static final int MOST_BREAKS = 16;

    private static final double SCALES_IN_REACH = 4;
    private static final Set<Head> KINKED = Set.of(Function.ABS, Function.SIGN, Function.HEAVISIDE);
    private static final Set<Head> SINGULAR = Set.of(Function.LOG, Function.LOG1P, Function.POWER, Function.CBRT);

    private final int depth;
    private final int axis;
    private final Set<Expr> seen = new HashSet<>();
    private final Set<Expr> searched = new HashSet<>();
    private final Set<Expr> cuts = new LinkedHashSet<>();
    private final double reach;
    private final List<Basis> bases;
    private final Set<Double> crossed = new HashSet<>();
    private boolean singular;

    private DummyIntegral(int depth, double reach, List<Basis> bases) {
        this.bases = bases;
        this.reach = reach;
        this.depth = depth;
        axis = Dummies.axis(depth, false);
    }

    /** Returns what the dummy at a depth stands for while its integrand is read. */
    static Expr variable(int depth) {
        if (depth >= Dummies.DEEPEST) {
            throw new InvalidInputException("at most " + Dummies.DEEPEST + " integrals may stand inside each other");
        }
        return Expr.of(new Head.Coordinate(Dummies.axis(depth, false)));
    }

    /** Returns the integral of an expression in {@link #variable}; {@code scale} is that of an infinite range. */
    static Expr of(Expr integrand, int depth, Expr from, Expr to, double scale, List<Basis> bases) {
        for (Expr limit : List.of(from, to)) {
            if (limit.has(Expr.UNKNOWN) || (!isInfinite(limit) && !Double.isFinite(limit.constant()))) {
                throw new InvalidInputException(
                        "the limits of an integral over a dummy must be numbers, inf or -inf, or formulas without an unknown");
            }
        }
        for (Expr node : Rewriter.nodes(integrand, Expr.REDUCTION)) {
            boolean overAnAxis = node.head() instanceof Head.Integral || node.head() instanceof Head.Maximum;
            if (overAnAxis
                    && !Dummies.isIntegral(node)
                    && Dummies.areIn(node.arguments().getFirst())) {
                throw new InvalidInputException("an integral, mean or maximum over an axis may not hold a dummy;"
                        + " write the inner integral over a dummy too");
            }
        }
        DummyIntegral integral = new DummyIntegral(depth, SCALES_IN_REACH * scale, bases);
        if (!isInfinite(from) && !isInfinite(to)) {
            return integral.integrate(Calculus.expand(integrand), from, to);
        } else if (from.equals(to)) {
            return Expr.ZERO;
        }
        boolean rising = isInfinite(to) ? to.constant() > 0 : from.constant() < 0;
        return integral.integrateToInfinity(Calculus.expand(integrand), rising ? from : to, rising ? to : from)
                .times(rising ? 1 : -1);
    }

    private static boolean isInfinite(Expr limit) {
        return limit.isNumber() && Double.isInfinite(limit.constant());
    }

    private Expr integrateToInfinity(Expr integrand, Expr low, Expr high) {
        inspect(integrand);
        List<Expr> points = new ArrayList<>();
        for (Expr cut : cuts) {
            if (!cut.equals(low) && !cut.equals(high) && points.size() < MOST_CUTS + crossed.size()) {
                Expr above = isInfinite(low) ? cut : Expr.of(Function.MAX, cut, low);
                insertInOrder(points, isInfinite(high) ? above : Expr.of(Function.MIN, above, high));
            }
        }
        if (points.isEmpty() && isInfinite(low) && isInfinite(high)) {
            points.add(Expr.ZERO);
        }
        points.addFirst(low);
        points.addLast(high);
        List<Expr> pieces = new ArrayList<>();
        for (int i = 1; i < points.size(); i++) {
            Expr lower = points.get(i - 1);
            Expr upper = points.get(i);
            boolean halved = singular && !isInfinite(lower) && !isInfinite(upper);
            Expr arc = angle(upper).minus(angle(lower)).times(halved ? 0.5 : 1);
            pieces.add(isInfinite(lower) ? Expr.ZERO : arcPiece(integrand, lower, arc, 1));
            pieces.add(halved || isInfinite(lower) ? arcPiece(integrand, upper, arc, -1) : Expr.ZERO);
        }
        return Expr.sum(pieces);
    }

    private Expr angle(Expr position) {
        return Expr.of(Function.ATAN, position.times(1 / reach));
    }

    /** By the addition theorem of the tangent, so that the distance from the start is a product here too. */
    private Expr arcPiece(Expr integrand, Expr start, Expr arc, int direction) {
        int own = Dummies.axis(depth, singular);
        Expr turn = arc.times(direction).times(Expr.of(new Head.Coordinate(own)));
        Expr sine = Expr.of(Function.SIN, turn);
        Expr below = Expr.of(Function.COS, turn).times(reach).minus(start.times(sine));
        Expr spread = start.power(2).plus(Expr.of(reach * reach));
        Expr position = start.plus(spread.times(sine).over(below));
        Expr measure = arc.times(spread).times(reach).times(below.power(-2));
        return Expr.of(new Head.Integral(own), measure.times(Calculus.at(integrand, axis, position)));
    }

    private Expr integrate(Expr integrand, Expr from, Expr to) {
        inspect(integrand);
        Expr low = Expr.of(Function.MIN, from, to);
        Expr high = Expr.of(Function.MAX, from, to);
        List<Expr> points = new ArrayList<>();
        for (Expr cut : cuts) {
            Expr inside = Expr.of(Function.MIN, Expr.of(Function.MAX, cut, low), high);
            if (List.of(from, to).stream().noneMatch(end -> end.equals(cut) || end.equals(inside))
                    && points.size() < MOST_CUTS + crossed.size()) {
                insertInOrder(points, inside);
            }
        }
        boolean whole = points.isEmpty();
        points.addFirst(whole ? from : low);
        points.addLast(whole ? to : high);
        List<Expr> pieces = new ArrayList<>();
        for (int i = 1; i < points.size(); i++) {
            Expr length = points.get(i).minus(points.get(i - 1)).times(singular ? 0.5 : 1);
            pieces.add(piece(integrand, points.get(i - 1), length, 1));
            pieces.add(singular ? piece(integrand, points.get(i), length, -1) : Expr.ZERO);
        }
        return Expr.sum(pieces).times(whole ? Expr.ONE : Expr.of(Function.SIGN, to.minus(from)));
    }

    private Expr piece(Expr integrand, Expr start, Expr length, int direction) {
        int own = Dummies.axis(depth, singular);
        Expr position = start.plus(length.times(direction).times(Expr.of(new Head.Coordinate(own))));
        return Expr.of(new Head.Integral(own), length.times(Calculus.at(integrand, axis, position)));
    }

    private static void insertInOrder(List<Expr> points, Expr point) {
        Expr carried = point;
        for (int i = 0; i < points.size(); i++) {
            Expr other = points.get(i);
            points.set(i, Expr.of(Function.MIN, other, carried));
            carried = Expr.of(Function.MAX, other, carried);
        }
        points.add(carried);
    }

    private void inspect(Expr node) {
        if (!node.variesAlong(axis) || !seen.add(node)) {
            return;
        }
        List<Expr> arguments = node.arguments();
        if (node.head().equals(Function.MIN) || node.head().equals(Function.MAX)) {
            findZeros(arguments.getFirst().minus(arguments.getLast()));
        }
        for (int along = 0; along < bases.size(); along++) {
            if (node.head() instanceof Jet jet && jet.isPinned(along)) {
                cutAtBreaks(arguments.get(jet.pinIndex(along)), bases.get(along).breaks());
            } else if (node.head() instanceof Head.Known known && (known.domain() >> along & 1) != 0) {
                cutAtBreaks(
                        arguments.get(Integer.bitCount(known.domain() & ((1 << along) - 1))),
                        bases.get(along).breaks());
            }
        }
        for (int i = 0; i < arguments.size(); i++) {
            Expr argument = arguments.get(i);
            boolean root = node.isProduct()
                    ? node.weight(i) != Math.rint(node.weight(i))
                    : i == 0 && SINGULAR.contains(node.head());
            if ((root || KINKED.contains(node.head())) && argument.variesAlong(axis) && !argument.has(Expr.UNKNOWN)) {
                singular |= root;
                findZeros(argument);
            }
            inspect(argument);
        }
    }

    private void cutAtBreaks(Expr position, List<Double> breaks) {
        if (breaks.isEmpty() || !position.variesAlong(axis)) {
            return;
        } else if (breaks.size() > MOST_BREAKS || !isLinear(position)) {
            throw new InvalidInputException("under an integral over a dummy, an axis may have at most " + MOST_BREAKS
                    + " breaks, and a position on it must be linear in the dummy");
        }
        crossed.addAll(breaks);
        breaks.forEach(at -> findZeros(position.minus(Expr.of(at))));
    }

    /** Notes where the largest parts of an expression that are linear in the dummy vanish. */
    private void findZeros(Expr e) {
        if (!e.variesAlong(axis) || e.has(Expr.UNKNOWN) || !searched.add(e)) {
            return;
        }
        if (!isLinear(e)) {
            e.arguments().forEach(this::findZeros);
        } else if (e.axes() >> (axis + 1) == 0) {
            cuts.add(Calculus.at(e, axis, Expr.ZERO).over(slope(e)).times(-1));
        }
    }

    private boolean isLinear(Expr e) {
        List<Expr> varying =
                e.arguments().stream().filter(part -> part.variesAlong(axis)).toList();
        boolean simple =
                e.isProduct() && varying.size() == 1 && e.weight(e.arguments().indexOf(varying.getFirst())) == 1;
        return e.head() instanceof Head.Coordinate
                || ((e.isSum() || simple) && varying.stream().allMatch(this::isLinear));
    }

    private Expr slope(Expr linear) {
        if (!linear.variesAlong(axis) || linear.head() instanceof Head.Coordinate) {
            return linear.variesAlong(axis) ? Expr.ONE : Expr.ZERO;
        }
        List<Expr> parts = linear.arguments().stream()
                .map(part -> linear.isProduct() && !part.variesAlong(axis) ? part : slope(part))
                .toList();
        return linear.withArguments(parts).minus(Expr.of(linear.constant()));
    }
}
