package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * What the form of an expression says about its course along one axis. It is built from series, powers of the coordinate
 * and <em>weights</em>: the smallest known formulas that are not polynomials there.
 */
final class AxisProfile {
    private static final Set<Head> SWITCHING =
            Set.of(Function.ABS, Function.SIGN, Function.HEAVISIDE, Function.FLOOR, Function.MIN, Function.MAX);
    private static final Set<Head> BRANCHING =
            Set.of(Function.LOG, Function.LOG1P, Function.POWER, Function.CBRT, Function.ASIN, Function.ACOS);

    /** A higher power of a formula may be a narrow peak, and so is a weight of its own. */
    private static final double LOW_POWER = 6;

    final Expr expression;
    final int axis;
    final Set<Expr> weights = new LinkedHashSet<>();

    /** Where these change sign, the expression may kink or jump, at a place that an unknown or another axis moves. */
    final Set<Expr> switches = new LinkedHashSet<>();

    private final Axis along;
    private boolean polynomial = true;

    AxisProfile(Expr expression, int axis, Axis along) {
        this.expression = expression;
        this.axis = axis;
        this.along = along;
        // Noise is defined by its values on a grid, and no finer rule would converge.
        if (!expression.has(Expr.NOISE)) {
            double degree = degree(0);
            polynomial &= degree <= Degree.HIGHEST;
        }
    }

    /** Returns whether the expression is a polynomial in the series and the weights, so that its degree is true. */
    boolean isPolynomial() {
        return polynomial && switches.isEmpty();
    }

    /** Returns whether the expression is at most a product of two series, perhaps under abs, min or max. */
    boolean isSimple() {
        return degree(0) <= 2
                && nodes(expression).stream()
                        .noneMatch(node -> node.head() instanceof Function
                                && node.has(Expr.UNKNOWN)
                                && !SWITCHING.contains(node.head()));
    }

    /** Returns the expression's degree as a product of series, if a weight counts as a given share of one. */
    double degree(double share) {
        return expression.has(Expr.NOISE) ? 1 : degree(expression, share, new HashMap<>());
    }

    private double degree(Expr e, double share, Map<Expr, Double> seen) {
        if (!e.variesAlong(axis)) {
            return 0;
        } else if (e.head() instanceof Jet || e.head() instanceof Head.Sampled || Dummies.isIntegral(e)) {
            return 1;
        } else if (e.head() instanceof Head.Coordinate) {
            return along.traits().isPeriodic() ? weight(e, share) : 1.0 / along.modes();
        } else if (e.head() instanceof Function && isFormula(e)) {
            return weight(e, share);
        } else if (seen.containsKey(e)) {
            return seen.get(e);
        }
        double degree = 0;
        for (int i = 0; i < e.arguments().size(); i++) {
            Expr argument = e.arguments().get(i);
            degree = e.isProduct()
                    ? degree + ofPower(argument, e.weight(i), share, seen)
                    : Math.max(degree, degree(argument, share, seen));
        }
        if (e.head() instanceof Function) {
            polynomial = false;
            addSwitch(e);
        }
        seen.put(e, degree);
        return degree;
    }

    private double ofPower(Expr base, double exponent, double share, Map<Expr, Double> seen) {
        boolean whole = exponent > 0 && exponent == Math.rint(exponent);
        if (!base.variesAlong(axis)) {
            return 0;
        } else if ((!whole || exponent > LOW_POWER) && isFormula(base)) {
            return weight(base.power(exponent), share);
        }
        polynomial &= whole;
        return (whole ? exponent : 1) * degree(base, share, seen);
    }

    private double weight(Expr formula, double share) {
        if (weights.add(formula)) {
            for (Expr node : nodes(formula)) {
                if (Integer.bitCount(node.axes()) > 1) {
                    polynomial &=
                            !isBranching(node) && !divides(node) && !node.head().equals(Function.ATAN2);
                    addSwitch(node);
                }
            }
        }
        return share;
    }

    private void addSwitch(Expr node) {
        if (SWITCHING.contains(node.head())) {
            Expr first = node.arguments().getFirst();
            Expr crossing = node.arguments().size() == 1
                    ? first
                    : first.minus(node.arguments().getLast());
            switches.add(node.head().equals(Function.FLOOR) ? Expr.of(Function.SIN, first.times(Math.PI)) : crossing);
        }
    }

    /** Returns the distinct nodes of an expression, itself included, that vary in space. */
    static Set<Expr> nodes(Expr e) {
        Set<Expr> found = new LinkedHashSet<>();
        collect(e, found);
        return found;
    }

    /** Returns the set of the axes of the domain that an expression, or an integrand in it, varies along. */
    static int span(Expr e) {
        return nodes(e).stream().mapToInt(Expr::axes).reduce(0, (a, b) -> a | b) & ((1 << Orders.AXES) - 1);
    }

    private static void collect(Expr node, Set<Expr> found) {
        if (node.axes() != 0 && found.add(node)) {
            node.arguments().forEach(argument -> collect(argument, found));
        }
    }

    private static boolean isFormula(Expr e) {
        return !e.has(Expr.UNKNOWN | Expr.REDUCTION) && !holdsData(e, new LinkedHashSet<>());
    }

    private static boolean holdsData(Expr e, Set<Expr> seen) {
        return e.head() instanceof Head.Sampled
                || (seen.add(e) && e.arguments().stream().anyMatch(argument -> holdsData(argument, seen)));
    }

    /** Returns whether a node takes a root or a logarithm, which may be singular and yet integrable. */
    static boolean isBranching(Expr node) {
        for (int i = 0; node.isProduct() && i < node.arguments().size(); i++) {
            if (node.weight(i) != Math.rint(node.weight(i))
                    && node.arguments().get(i).axes() != 0) {
                return true;
            }
        }
        return BRANCHING.contains(node.head());
    }

    /** Returns whether a node divides by something that varies in space. */
    static boolean divides(Expr node) {
        for (int i = 0; node.isProduct() && i < node.arguments().size(); i++) {
            if (node.weight(i) < 0 && node.arguments().get(i).axes() != 0) {
                return true;
            }
        }
        return node.head().equals(Function.TAN);
    }
}
