package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The conditions at r = 0 that follow from the poles of an equation and are worth a row. Every smooth solution meets them.
 *
 * <ul>
 *   <li>A radial or azimuthal component, with its term u / r^2, vanishes there but for its mode 1, whose slope does. The
 *       equation alone says so only weakly, and terms such as u v / r would feed on the rest.
 *   <li>A Stokes stream function or a circulation, under u_rr - u_r / r, vanishes there. Constants would solve it too.
 *   <li>A scalar of fourth order has no slope there in mode 0 and no value in the others. cos(2 phi) would solve it too.
 *   <li>So has a scalar beside such components, such as the axial velocity. Alone it may have a cusp, and is left free.
 *   <li>So have an evolving vorticity and its stream function, which would otherwise have growing modes.
 * </ul>
 */
final class PoleConditions {
    private static final double ROUNDING = 1e-12;

    private final Model model;
    private final OrderTable orders;
    private final int radius;
    private final int angle;
    private final Basis basis;

    private PoleConditions(Model model, OrderTable orders, CoordinateSystem geometry) {
        this.model = model;
        this.orders = orders;
        this.radius = geometry.radius();
        this.angle = geometry.angle();
        this.basis = model.bases().get(radius);
    }

    /** Returns the conditions to add to the given ones. */
    static List<Row> of(Model model, OrderTable orders, List<Row> given) {
        CoordinateSystem geometry = model.coordinates();
        boolean polar = geometry.radius() >= 0 && geometry.isPolar(geometry.radius());
        boolean sector =
                geometry.angle() >= 0 && !model.traits(geometry.angle()).isPeriodic();
        return polar && !sector ? new PoleConditions(model, orders, geometry).find(given) : List.of();
    }

    private List<Row> find(List<Row> given) {
        OpenEnds ends = new OpenEnds(model, orders, radius);
        List<Row> across = ends.across(given);
        List<Row> added = new ArrayList<>();
        boolean vectors = IntStream.range(0, model.equations().size()).anyMatch(field -> isComponent(terms(field)));
        boolean split = hasEvolvingVorticity(ends, across);
        for (int field = 0; field < model.equations().size(); field++) {
            int own = field;
            // A vorticity, which has no condition on the wall, is bound through its stream function.
            boolean bound = split
                    || AxisTraits.of(basis).isUnbounded()
                    || across.stream().anyMatch(row -> ends.side(row, own) > 0);
            Expr condition = bound && across.stream().noneMatch(row -> ends.side(row, own) < 0)
                    ? condition(field, vectors || split)
                    : Expr.ZERO;
            if (!condition.isZero()) {
                added.add(new Row(
                        Calculus.at(condition, radius, Expr.ZERO), new Place("conditions", "regularity at r = 0", -1)));
            }
        }
        return added;
    }

    /** Returns whether, on a disk, an evolving field of second order leaves its wall condition to another. */
    private boolean hasEvolvingVorticity(OpenEnds ends, List<Row> across) {
        return model.problem().axes().size() == (angle >= 0 ? 2 : 1)
                && !AxisTraits.of(basis).isUnbounded()
                && model.equations().stream().anyMatch(row -> row.expr().has(Expr.RATE))
                && IntStream.range(0, model.equations().size())
                        .anyMatch(field -> order(terms(field)) == 2
                                && across.stream().noneMatch(row -> ends.side(row, field) > 0));
    }

    /** Returns the linear terms of a field, without rates, in the equation that has its highest radial derivative. */
    private List<Term> terms(int field) {
        int equation = 0;
        for (int other = 1; other < model.equations().size(); other++) {
            boolean higher = orders.order(other, field, 1 << radius) > orders.order(equation, field, 1 << radius);
            equation = higher ? other : equation;
        }
        return LinearSplit.of(Calculus.expand(model.equations().get(equation).expr()), Expr.STATE).terms().stream()
                .filter(term -> term.jet().variable() == field && term.jet().timeOrder() == 0)
                .toList();
    }

    private int order(List<Term> terms) {
        return terms.stream()
                .mapToInt(term -> term.jet().orders().along(radius))
                .max()
                .orElse(0);
    }

    private boolean isComponent(List<Term> terms) {
        return order(terms) == 2 && has(terms, 0, -1);
    }

    private boolean has(List<Term> terms, int lower, double residue) {
        return Math.abs(residue(terms, order(terms), lower) - residue) < ROUNDING;
    }

    /** Returns what must vanish on the axis, or zero. */
    private Expr condition(int field, boolean besideVectors) {
        List<Term> terms = terms(field);
        int order = order(terms);
        Expr u = model.variables().get(field).toExpr();
        if (order != 2 && order != 4) {
            return Expr.ZERO;
        } else if (angle < 0 && has(terms, order - 1, -order / 2.0)) {
            return u;
        } else if (AxisTraits.of(basis).isUnbounded()) {
            return Expr.ZERO;
        } else if (isComponent(terms)) {
            return angle < 0
                    ? u
                    : u.plus(turned(u, 2))
                            .plus(slope(turned(u, 4).plus(turned(u, 2).times(4))));
        }
        boolean scalar = has(terms, 0, 0) && has(terms, order - 1, order / 2.0);
        if (!scalar || !(order == 2 ? besideVectors : angle >= 0)) {
            return Expr.ZERO;
        }
        return angle < 0 ? slope(u) : turned(u, 2).plus(slope(u.plus(turned(u, 2))));
    }

    private Expr turned(Expr e, int order) {
        return Calculus.derivative(e, Orders.NONE.plus(angle, order));
    }

    private Expr slope(Expr e) {
        return Calculus.derivative(e, Orders.NONE.plus(radius, 1)).times(basis.to());
    }

    /** Returns c for a term c r^(lower - order) D^lower beside D^order near the axis, or NaN if c is no plain number. */
    private double residue(List<Term> terms, int order, int lower) {
        Expr leading = coefficient(terms, order);
        if (leading.isZero()) {
            return Double.NaN;
        }
        Expr factor = Expr.of(new Head.Coordinate(radius)).power(order - lower).over(leading);
        Expr limit = Expr.sum(coefficient(terms, lower).terms().stream()
                .map(summand -> Calculus.at(summand.times(factor), radius, Expr.ZERO))
                .toList());
        return limit.isNumber() ? limit.constant() : Double.NaN;
    }

    private Expr coefficient(List<Term> terms, int order) {
        Orders wanted = Orders.NONE.plus(radius, order);
        return Expr.sum(terms.stream()
                .filter(term ->
                        term.jet().orders().equals(wanted) && term.jet().pinned() == 0 && term.integrated() == 0)
                .map(Term::coefficient)
                .toList());
    }
}
