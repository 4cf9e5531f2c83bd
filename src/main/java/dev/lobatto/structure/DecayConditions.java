package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;

/**
 * The conditions at the infinite ends of one axis. Hermite and Laguerre functions vanish there with all their derivatives,
 * and rational ones have limits and no slopes; a condition that says only that needs no row. On a rational axis a field
 * of which nothing is said at an infinite end is made to decay there.
 */
record DecayConditions(Model model, OrderTable orders, int axis) {

    /** Returns the conditions that need rows, the implied ones included. */
    List<Row> settle(List<Row> conditions, boolean onlyWalledAxis) {
        List<Row> settled = new ArrayList<>();
        for (Row condition : conditions) {
            Expr left = Rewriter.replace(
                    Calculus.expand(condition.expr()), Expr.UNKNOWN, node -> vanishes(node) ? Expr.ZERO : node);
            if (left.has(Expr.UNKNOWN)) {
                settled.add(condition);
            } else if (!left.isZero()) {
                throw unreachable(condition);
            }
        }
        if (model.traits(axis).hasLimitsAtInfinity()) {
            settled.addAll(implied(conditions, onlyWalledAxis));
        }
        return settled;
    }

    private boolean vanishes(Expr node) {
        if (!(node.head() instanceof Jet jet) || !jet.isPinned(axis)) {
            return false;
        }
        Expr position = node.arguments().get(jet.pinIndex(axis));
        return position.isNumber()
                && Double.isInfinite(position.constant())
                && (!model.traits(axis).hasLimitsAtInfinity() || jet.orders().along(axis) > 0);
    }

    private InvalidInputException unreachable(Row condition) {
        String family = model.traits(axis).keyword();
        return new InvalidInputException(
                condition.place(),
                model.traits(axis).hasLimitsAtInfinity()
                        ? "rational functions tend to a limit, so their derivatives vanish at infinity; subtract the"
                                + " growing part from the unknown, and write the equation for what is left"
                        : family + " functions vanish at infinity, so this condition cannot be met; for another limit"
                                + " use basis = \"rational\"");
    }

    private List<Row> implied(List<Row> conditions, boolean onlyWalledAxis) {
        AxisEnds ends = new AxisEnds(model, orders, axis);
        List<Row> given = ends.across(conditions);
        long room = orders.systemOrder(axis)
                - given.stream().filter(row -> ends.side(row, -1) != 0).count();
        int[] paired = orders.pair(1 << axis);
        List<Row> implied = new ArrayList<>();
        for (int side = 1; side >= (Double.isInfinite(model.bases().get(axis).from()) ? -1 : 1); side -= 2) {
            for (int equation = 0; equation < paired.length; equation++) {
                int field = paired[equation];
                int order = orders.order(equation, field, 1 << axis);
                boolean wave = order == 1 && orders.hasRate(equation) && onlyWalledAxis;
                boolean floating = order == 1
                        && side > 0
                        && onlyWalledAxis
                        && orders.isOnlyDifferentiated(field)
                        && conditions.stream().noneMatch(row -> row.holds(field));
                if (!ends.isStated(given, field, side) && (wave || (room > 0 && (order > 1 || floating)))) {
                    implied.add(decay(field, side));
                    room--;
                }
            }
        }
        return implied;
    }

    private Row decay(int field, int side) {
        Expr value = Calculus.at(model.variables().get(field).toExpr(), axis, Expr.of(side * Double.POSITIVE_INFINITY));
        String text = model.variables().get(field).name() + "(" + model.axisName(axis) + (side < 0 ? "=-" : "=")
                + "inf) = 0, which is implied";
        return new Row(value, new Place("conditions", text, -1));
    }
}
