package dev.lobatto.discrete.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.model.Geometry;
import dev.lobatto.problem.model.Model;
import dev.lobatto.problem.model.Row;
import java.util.ArrayList;
import java.util.List;

/**
 * The one condition that polynomials need on the axis of a disk. cos(2 phi) solves the biharmonic equation and is a
 * polynomial in r, though it has no value at r = 0. So a scalar of fourth order is given
 *
 * <pre>u_phiphi + R (u_r + u_rphiphi) = 0 at r = 0</pre>
 *
 * which every smooth field meets, and which says something of each mode.
 */
final class PoleConditions {
    private PoleConditions() {}

    /** Returns the conditions to add to the given ones. */
    static List<Row> of(Model model, OrderTable orders, List<Row> given) {
        Geometry geometry = Geometry.of(model.problem());
        List<Basis> bases = List.copyOf(model.problem().axes().values());
        int radius = geometry.radius();
        int angle = geometry.angle();
        List<Row> added = new ArrayList<>();
        if (angle < 0
                || !geometry.isPolar(radius)
                || Ranges.isStretched(bases.get(radius))
                || bases.get(angle).family() != Basis.Family.FOURIER) {
            return added;
        }
        OpenEnds ends = new OpenEnds(model, orders, radius);
        int[] paired = orders.pair(1 << radius);
        for (int equation = 0; equation < paired.length; equation++) {
            int field = paired[equation];
            if (orders.order(equation, field, 1 << radius) == 4
                    && isScalar(model.equations().get(equation), field, radius)
                    && ends.across(given).stream().noneMatch(row -> ends.side(row, field) < 0)) {
                Expr u = model.variables().get(field).toExpr();
                Expr bent = Calculus.derivative(u, Orders.NONE.plus(angle, 2));
                Expr slope = Calculus.derivative(u.plus(bent), Orders.NONE.plus(radius, 1));
                Expr condition = bent.plus(slope.times(bases.get(radius).to()));
                added.add(new Row(
                        Calculus.at(condition, radius, Expr.ZERO), new Place("conditions", "regularity at r = 0", -1)));
            }
        }
        return added;
    }

    /** The equation of a component of a vector has a pole on the component itself. */
    private static boolean isScalar(Row equation, int field, int radius) {
        return LinearSplit.of(Calculus.expand(equation.expr()), Expr.STATE).terms().stream()
                .noneMatch(term -> term.jet().variable() == field
                        && term.jet().orders().total() == 0
                        && Asymptotics.pole(term.coefficient(), radius) > 2);
    }
}
