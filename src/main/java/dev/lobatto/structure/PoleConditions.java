package dev.lobatto.structure;

import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Assumption;
import dev.lobatto.model.Model;
import dev.lobatto.model.Parameters;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.model.geometry.IndicialPolynomial;
import dev.lobatto.model.geometry.Pole;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The conditions at a pole that are worth a row. Every smooth solution meets them. The indicial polynomial of a field's own
 * operator says what kind of field it is, and the coordinate system what is regular for that kind.
 *
 * <ul>
 *   <li>A vector component takes one. Its equation alone binds it only weakly, and nonlinear terms would feed on the rest.
 *   <li>So does a flux, since constants solve its equation too.
 *   <li>So does a scalar of fourth order that varies around the pole, since waves that do not vanish there solve it too.
 *   <li>So does a scalar of second order beside components. Alone it may have a cusp, and is left free.
 *   <li>So do an evolving auxiliary field and the one that defines it, which would otherwise have growing modes.
 * </ul>
 */
final class PoleConditions {
    private PoleConditions() {}

    /** Returns the conditions to add to the given ones, and adds to {@code assumptions} what they rely on. */
    static List<Row> of(Model model, OrderTable orders, List<Row> given, List<Assumption> assumptions) {
        Pole pole = model.coordinates().interiorPole().orElse(null);
        if (pole == null) {
            return List.of();
        }
        int axis = pole.axis();
        AxisEnds ends = new AxisEnds(model, orders, axis);
        boolean unbounded = model.traits(axis).isUnbounded();
        // The rows stay when a parameter changes, so what holds at one value alone must not add any.
        double[] generic = model.parameters().genericValues();
        Map<Variable, IndicialPolynomial> indicials = new LinkedHashMap<>();
        orders.fields().forEach(field -> indicials.put(field, indicial(model, orders, axis, field.index(), generic)));
        boolean vectors = indicials.values().stream().anyMatch(each -> pole.classify(each) == Pole.FieldKind.COMPONENT);
        boolean auxiliary = pole.isPoint()
                && !unbounded
                && model.equations().stream().anyMatch(Row::hasRate)
                && indicials.entrySet().stream()
                        .anyMatch(each -> each.getValue().degree() == 2
                                && !ends.isStated(given, each.getKey().index(), 1));
        List<Row> added = new ArrayList<>();
        indicials.forEach((field, indicial) -> {
            Pole.FieldKind kind = pole.classify(indicial);
            boolean wanted = switch (kind) {
                case FLUX -> true;
                case COMPONENT -> !unbounded;
                case SCALAR -> !unbounded && (indicial.degree() == 2 ? vectors || auxiliary : !pole.isSymmetric());
                case OTHER -> false;
            };
            // An auxiliary field, which has no condition on the wall, is bound through the one that defines it.
            boolean bound = auxiliary || unbounded || ends.isStated(given, field.index(), 1);
            if (wanted && bound && !ends.isStated(given, field.index(), -1)) {
                Place place = new Place("conditions", "regularity at " + model.axisName(axis) + " = 0", -1);
                added.add(new Row(Calculus.at(pole.regularity(field.toExpr(), kind), axis, Expr.ZERO), place));
                // Generic values keep the formulas of parameters, which a value that is given outright does not.
                assumptions.add(
                        new Assumption(
                                place,
                                model.equations().stream().map(Row::expr).toList(),
                                values -> model.parameters().followFormulas(values)
                                        || keeps(pole, kind, indicial(model, orders, axis, field.index(), values)),
                                field.name()
                                        + " behaves in another way at the pole than it was planned for; give this value in the problem itself"));
            }
        });
        return added;
    }

    private static boolean keeps(Pole pole, Pole.FieldKind kind, IndicialPolynomial indicial) {
        return !indicial.isDefined() || pole.classify(indicial) == kind;
    }

    /** Returns whether a field behaves as a vector component at a pole, at the problem's own parameters. */
    static boolean isComponent(Model model, OrderTable orders, int field) {
        double[] own = model.parameters().ownValues();
        return model.coordinates()
                .interiorPole()
                .filter(pole ->
                        pole.classify(indicial(model, orders, pole.axis(), field, own)) == Pole.FieldKind.COMPONENT)
                .isPresent();
    }

    /** Takes the linear terms of a field, without rates, from the equation that has its highest derivative along the axis. */
    private static IndicialPolynomial indicial(
            Model model, OrderTable orders, int axis, int field, double[] parameters) {
        int equation = 0;
        for (int other = 1; other < model.equations().size(); other++) {
            boolean higher = orders.order(other, field, 1 << axis) > orders.order(equation, field, 1 << axis);
            equation = higher ? other : equation;
        }
        List<Term> terms =
                LinearSplit.of(Calculus.expand(model.equations().get(equation).expr()), Expr.STATE).terms().stream()
                        .filter(term ->
                                term.jet().variable() == field && term.jet().timeOrder() == 0)
                        .toList();
        return IndicialPolynomial.of(terms, axis, coefficient -> {
            Expr sample = Parameters.substitute(coefficient, parameters);
            for (int other = 0; other < model.bases().size(); other++) {
                sample = other == axis
                        ? sample
                        : Calculus.at(
                                sample,
                                other,
                                Expr.of(Ranges.inside(model.bases().get(other))));
            }
            return sample;
        });
    }
}
