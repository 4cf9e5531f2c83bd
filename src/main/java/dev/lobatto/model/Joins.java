package dev.lobatto.model;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.geometry.Axes;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The conditions that join two pieces of an axis, from the equations as they are written.
 *
 * <p>Where w jumps by [w], its slope holds the impulse [w] delta. An equation sum c_i dx(w_i) + ... = 0 holds none if the flux
 * G = sum c_i w_i is continuous, and G in turn must hold none, which gives the next join. An impulse times a jump has no
 * meaning, so terms whose c_i differ by a jump must each be free of one, and so must every slope that is not a linear factor.
 * Slopes of what is known to be continuous are left out; that knowledge grows from the unknowns to their derivatives.
 */
final class Joins {
    /** A term c dx(w). */
    private record Slope(Expr coefficient, Expr of) {}

    private final KnownJumps jumps;
    private final int axis;
    private final Expr position;

    /** By variable, how many of its derivatives are continuous, the value included. */
    private final Map<Integer, Integer> smoothness = new HashMap<>();

    private final Map<Expr, Boolean> knownJumps = new HashMap<>();

    private Joins(KnownJumps jumps, int axis, double position) {
        this.jumps = jumps;
        this.axis = axis;
        this.position = Expr.of(position);
    }

    /** Returns the joins at all breaks, one break after another. */
    static List<Row> of(KnownJumps jumps, Axes axes, List<Variable> variables, List<Row> equations) {
        int broken = axes.with(AxisTraits::isBroken);
        if (Integer.bitCount(broken) > 1) {
            throw new InvalidInputException(
                    "domain." + axes.names().get(Integer.numberOfTrailingZeros(broken)) + ".breaks",
                    "breaks are supported on one axis only");
        }
        List<Row> joins = new ArrayList<>();
        for (int axis = 0; axis < axes.bases().size(); axis++) {
            for (double position : axes.bases().get(axis).breaks()) {
                String name = axes.names().get(axis);
                Place place = new Place("domain." + name + ".breaks", "the joins along " + name, -1);
                for (Expr join :
                        new Joins(jumps, axis, position).derive(variables, equations, name + " = " + position)) {
                    joins.add(new Row(join, place));
                }
            }
        }
        return List.copyOf(joins);
    }

    /** Returns whether a known function holds an impulse at some break. */
    static boolean holdsImpulse(KnownJumps jumps, Axes axes, Expr known) {
        for (int axis = 0; axis < axes.bases().size(); axis++) {
            for (double position : axes.bases().get(axis).breaks()) {
                Set<Expr> fluxes = new LinkedHashSet<>();
                new Joins(jumps, axis, position).collect(known, fluxes);
                if (!fluxes.isEmpty()) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Expr> derive(List<Variable> variables, List<Row> written, String where) {
        List<Row> equations = written.stream()
                .map(row -> row.with(jumps.marked(row.expr(), this::nearBreak)))
                .toList();
        Map<Expr, Row> fluxes = fluxes(equations);
        int highest = equations.stream()
                .mapToInt(row -> row.highest(jet -> jet.orders().along(axis)))
                .max()
                .orElse(0);
        for (int order = 0; order < highest; order++) {
            while (learn(fluxes.keySet(), order)) {
                fluxes = fluxes(equations);
            }
        }
        List<Expr> continuous = new ArrayList<>();
        for (int order = 0; order < highest; order++) {
            for (Variable variable : variables) {
                if (order < smoothness.getOrDefault(variable.index(), 0)) {
                    continuous.add(Calculus.derivative(variable.toExpr(), Orders.NONE.plus(axis, order)));
                }
            }
        }
        fluxes.forEach((flux, equation) -> {
            if (roughJets(flux).isEmpty()) {
                throw new InvalidInputException(
                        equation.place(),
                        "at " + where
                                + " this holds an impulse that no derivative of an unknown can balance, or multiplies"
                                + " one by a jump; write it in terms of fluxes, as in dx(k*dx(u)) = delta(x - a)");
            }
            continuous.add(flux);
        });
        return continuous.stream()
                .map(flux -> jumps.limit(flux, axis, position, 1).minus(jumps.limit(flux, axis, position, -1)))
                .toList();
    }

    /** A jump that lies elsewhere is a constant here. */
    private Expr nearBreak(Expr jump) {
        return jump.variesAlong(axis) && !jumps.switchesAt(jump, axis, position.constant())
                ? Calculus.at(jump, axis, position)
                : jump.variesAlong(axis) ? Expr.of(new Head.Stepped(), jump) : jump;
    }

    private Map<Expr, Row> fluxes(List<Row> equations) {
        Map<Expr, Row> fluxes = new LinkedHashMap<>();
        for (Row equation : equations) {
            Set<Expr> own = new LinkedHashSet<>();
            collect(equation.expr(), own);
            own.forEach(flux -> fluxes.putIfAbsent(flux, equation));
        }
        return fluxes;
    }

    /** Derivatives of one order are continuous if as many fluxes hold nothing else that could jump. */
    private boolean learn(Set<Expr> fluxes, int order) {
        List<Set<List<Integer>>> candidates = fluxes.stream()
                .filter(flux -> !holdsKnownJump(flux))
                .map(this::roughJets)
                .filter(rough -> !rough.isEmpty()
                        && rough.stream()
                                .allMatch(jet ->
                                        jet.getLast() == order && smoothness.getOrDefault(jet.getFirst(), 0) == order))
                .toList();
        boolean learnt = false;
        for (Set<List<Integer>> rough : candidates) {
            if (candidates.stream().filter(rough::containsAll).count() >= rough.size()) {
                rough.forEach(jet -> smoothness.put(jet.getFirst(), order + 1));
                learnt = true;
            }
        }
        return learnt;
    }

    /** Adds what must be continuous for an expression to hold no impulse. */
    private void collect(Expr e, Set<Expr> fluxes) {
        Set<Expr> found = new LinkedHashSet<>();
        List<List<Slope>> groups = new ArrayList<>();
        for (Slope slope : slopes(e, found)) {
            List<Slope> group = groups.stream()
                    .filter(each -> isContinuous(slope.coefficient.over(each.getFirst().coefficient)))
                    .findFirst()
                    .orElseGet(ArrayList::new);
            if (group.isEmpty()) {
                groups.add(group);
            }
            group.add(slope);
        }
        for (List<Slope> group : groups) {
            Expr leading = group.getFirst().coefficient;
            found.add(
                    group.size() == 1
                            ? group.getFirst().of
                            : primitive(group, isContinuous(leading) ? Expr.ONE : leading));
        }
        for (Expr flux : found) {
            if (!isContinuous(flux)
                    && fluxes.add(flux.isMultiple() ? flux.arguments().getFirst() : flux)) {
                collect(flux, fluxes);
            }
        }
    }

    /** Integrates by parts: c dx(w) = dx(c w) - dx(c) w, whose last term may hold impulses too. */
    private Expr primitive(List<Slope> slopes, Expr divisor) {
        List<Expr> terms = new ArrayList<>();
        for (Slope slope : slopes) {
            Expr coefficient = slope.coefficient.over(divisor);
            terms.add(coefficient.times(slope.of));
            if (coefficient.variesAlong(axis)
                    && !slopes(slope.of, new LinkedHashSet<>()).isEmpty()) {
                Expr change = Calculus.expand(Calculus.derivative(coefficient, Orders.NONE.plus(axis, 1)));
                terms.add(primitive(scaled(slopes(slope.of, new LinkedHashSet<>()), change.times(-1)), Expr.ONE));
            }
        }
        return Expr.sum(terms);
    }

    /** Returns the terms that are slopes of what may jump, and adds to {@code apart} what is differentiated elsewhere. */
    private List<Slope> slopes(Expr e, Set<Expr> apart) {
        List<Slope> slopes = new ArrayList<>();
        if (!e.variesAlong(axis) || !e.has(Expr.UNKNOWN | Expr.DEFERRED)) {
            return slopes;
        } else if (e.head() instanceof Jet jet) {
            return jet.orders().along(axis) == 0 || jet.isPinned(axis)
                    ? slopes
                    : slopeOf(Expr.of(jet.withOrders(jet.orders().plus(axis, -1)), e.arguments()));
        } else if (e.head() instanceof Head.Derivative(Orders orders)) {
            return orders.along(axis) > 0
                    ? slopeOf(Calculus.derivative(e.arguments().getFirst(), orders.plus(axis, -1)))
                    : across(e.arguments().getFirst(), orders, apart);
        } else if (e.head() instanceof Head.Explicit) {
            return slopes(e.arguments().getFirst(), apart);
        }
        List<Expr> operands = e.head() instanceof Head.Arithmetic ? e.operands() : e.arguments();
        int linear = -1;
        for (int i = 0; e.isProduct() && i < operands.size(); i++) {
            boolean higher = linear < 0 || order(operands.get(i)) > order(operands.get(linear));
            linear = e.weight(i) == 1
                            && higher
                            && !slopes(operands.get(i), new LinkedHashSet<>()).isEmpty()
                    ? i
                    : linear;
        }
        for (int i = 0; i < e.arguments().size(); i++) {
            List<Slope> own = slopes(e.arguments().get(i), apart);
            if (e.isSum()) {
                slopes.addAll(scaled(own, Expr.of(e.weight(i))));
            } else if (i == linear) {
                slopes.addAll(scaled(own, e.over(operands.get(i))));
            } else {
                own.forEach(slope -> apart.add(slope.of));
            }
        }
        return slopes;
    }

    private List<Slope> slopeOf(Expr e) {
        return isContinuous(e) ? List.of() : List.of(new Slope(Expr.ONE, e));
    }

    /** Differentiates slopes along the other axes. */
    private List<Slope> across(Expr e, Orders orders, Set<Expr> apart) {
        List<Slope> slopes = slopes(e, apart);
        for (int other = 0; other < Orders.AXES; other++) {
            Orders once = Orders.NONE.plus(other, 1);
            for (int pass = 0; pass < orders.along(other); pass++) {
                List<Slope> next = new ArrayList<>();
                for (Slope slope : slopes) {
                    next.addAll(scaled(slopeOf(slope.of), Calculus.derivative(slope.coefficient, once)));
                    next.addAll(scaled(slopeOf(Calculus.derivative(slope.of, once)), slope.coefficient));
                }
                slopes = next;
            }
        }
        return slopes;
    }

    private static List<Slope> scaled(List<Slope> slopes, Expr factor) {
        return factor.isZero()
                ? List.of()
                : slopes.stream()
                        .map(slope -> new Slope(slope.coefficient.times(factor), slope.of))
                        .toList();
    }

    private int order(Expr e) {
        return Rewriter.jets(Calculus.expand(e)).stream()
                .mapToInt(jet -> jet.orders().along(axis))
                .max()
                .orElse(0);
    }

    private boolean isContinuous(Expr e) {
        return !e.variesAlong(axis) || (roughJets(e).isEmpty() && !holdsKnownJump(e));
    }

    /** Returns the variable and the order of each derivative that may jump. */
    private Set<List<Integer>> roughJets(Expr e) {
        Set<List<Integer>> rough = new LinkedHashSet<>();
        for (Expr node : Rewriter.nodes(Calculus.expand(e), Expr.UNKNOWN)) {
            if (node.head() instanceof Jet jet
                    && node.variesAlong(axis)
                    && jet.orders().along(axis) >= smoothness.getOrDefault(jet.variable(), 0)) {
                rough.add(List.of(jet.variable(), jet.orders().along(axis)));
            }
        }
        return rough;
    }

    /** Returns whether an expression would jump, or hold an impulse, even if the unknowns were smooth. */
    private boolean holdsKnownJump(Expr e) {
        Boolean found = knownJumps.get(e);
        if (found == null) {
            Expr smooth = Rewriter.replaceJets(Calculus.expand(e), (_, node) -> Calculus.at(node, axis, position));
            found = !jumps.limit(smooth, axis, position, 1).equals(jumps.limit(smooth, axis, position, -1))
                    || Rewriter.nodes(e, Expr.STEPPED).stream().anyMatch(this::isImpulse);
            knownJumps.put(e, found);
        }
        return found;
    }

    private boolean isImpulse(Expr node) {
        return node.head() instanceof Head.Derivative(Orders orders)
                && orders.along(axis) > 0
                && holdsKnownJump(Calculus.derivative(node.arguments().getFirst(), orders.plus(axis, -1)));
    }
}
