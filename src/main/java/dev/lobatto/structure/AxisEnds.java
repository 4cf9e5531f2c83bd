package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The conditions that one axis takes, where an end may be no wall. At infinity and at a pole the basis
 * itself excludes the solutions that grow or are singular, so a system of order m takes half of m on a wall, and at the
 * open end only what is given there.
 */
record AxisEnds(Model model, OrderTable orders, int axis) {
    /** The highest order to which test functions are raised for a pole; a stronger one is no regular singular point. */
    private static final int STRONGEST_POLE = 8;

    private boolean isPolar() {
        return model.coordinates().isPolar(axis);
    }

    /** Returns whether an end of the axis is no wall. */
    boolean isOpen() {
        return isPolar() || model.traits(axis).isUnbounded();
    }

    /** Returns whether an end, -1 or 1, is a wall. */
    boolean isWall(int side) {
        Basis basis = model.bases().get(axis);
        return side < 0 ? !isPolar() && Double.isFinite(basis.from()) : Double.isFinite(basis.to());
    }

    boolean hasWall() {
        return isWall(-1) || isWall(1);
    }

    /** Returns the order of the test functions of an equation; at a pole they must clear its singular coefficients. */
    int testOrder(int equation) {
        double pole =
                isPolar() ? Asymptotics.pole(model.equations().get(equation).expr(), axis) : 0;
        return Math.max(orders.order(equation, 1 << axis), (int) Math.ceil(Math.min(pole, STRONGEST_POLE)));
    }

    /** Returns the end on which a condition takes a field, or any field for -1: -1, 1, or 0 if there is none. */
    int side(Row condition, int field) {
        for (Expr node : Rewriter.nodes(Calculus.expand(condition.expr()), Expr.UNKNOWN)) {
            if (node.head() instanceof Jet jet
                    && (field < 0 || jet.variable() == field)
                    && model.side(node, axis) != 0) {
                return model.side(node, axis);
            }
        }
        return 0;
    }

    /** Returns the conditions that stand across the axis: they vary along every other one. */
    List<Row> across(List<Row> conditions) {
        int others = model.allAxes() & ~(1 << axis);
        return conditions.stream().filter(row -> row.expr().axes() == others).toList();
    }

    /** Returns whether one of the conditions across the axis takes a field at an end, -1 or 1. */
    boolean isStated(List<Row> conditions, int field, int side) {
        return across(conditions).stream().anyMatch(condition -> side(condition, field) == side);
    }

    /** Returns how many conditions the axis takes: as many as it is given, as far as the order of the system allows. */
    int taken(List<Row> conditions) {
        int order = orders.systemOrder(axis);
        if (!isOpen()) {
            return order;
        }
        List<Row> given = across(conditions);

        int[] onSide = new int[3];
        int integrals = 0;
        for (Row condition : given) {
            boolean pinned = condition.jets().stream().anyMatch(jet -> jet.isPinned(axis));
            onSide[side(condition, -1) + 1] += pinned ? 1 : 0;
            integrals += pinned ? 0 : 1;
        }
        int scalars = model.bases().size() > 1
                ? 0
                : model.variables().size() - orders.fields().size();
        // Scalars take the integral conditions first, and then those inside the range.
        long lent = Math.max(0, scalars - integrals);
        long inside = onSide[1] - lent;
        long count = onSide[0] + onSide[2] + (hasWall() || isPolar() ? Math.min(0, inside) : inside);
        int most = model.traits(axis).hasLimitsAtInfinity() ? order + firstOrderEquations() : order;
        if (isPolar() && hasWall()) {
            most = Math.min(order, (order + 1) / 2 + onSide[0]);
        }
        return Math.clamp(count, hasWall() ? order / 2 : 0, most);
    }

    /** An equation of first order on a rational axis may have a limit at both ends. */
    private int firstOrderEquations() {
        int[] order = orders.ofPairs(orders.pair(1 << axis), 1 << axis);
        return (int) Arrays.stream(order).filter(each -> each == 1).count();
    }

    /** Returns the rows that each equation gives up, where this is the only walled axis. */
    int[] dropped(int[] paired, List<Row> conditions) {
        int[] order = orders.ofPairs(paired, 1 << axis);
        int[] dropped =
                Arrays.stream(order).map(each -> hasWall() ? each / 2 : 0).toArray();
        List<Row> given = across(conditions);
        IntPredicate underHalf = equation -> 2 * dropped[equation] < order[equation];
        // At a pole, an equation of first order that also holds its field itself, as a divergence does, has the
        // singular
        // solution; so it keeps its rows.
        IntPredicate regular = equation -> !isPolar()
                || order[equation] != 1
                || orders.jets(equation).stream()
                        .noneMatch(jet -> jet.variable() == paired[equation]
                                && jet.orders().total() + jet.timeOrder() == 0);
        IntPredicate asked = equation ->
                given.stream().filter(row -> side(row, paired[equation]) != 0).count() > dropped[equation];
        Comparator<Integer> claim = Comparator.<Integer, Boolean>comparing(
                        equation -> dropped[equation] < order[equation])
                .thenComparing(equation -> isPolar() && underHalf.test(equation) && regular.test(equation))
                .thenComparing(asked::test)
                .thenComparing(regular::test)
                .thenComparing(underHalf::test);
        for (int left = taken(conditions) - Arrays.stream(dropped).sum(); left > 0; left--) {
            dropped[
                    IntStream.range(0, paired.length)
                            .filter(equation -> order[equation] > 0)
                            .boxed()
                            .max(claim)
                            .orElseThrow()]++;
        }
        return dropped;
    }
}
