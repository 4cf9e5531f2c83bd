package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.model.WallValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Writes the viscous term of a flow in a box in the velocities, where it is given as the curl of a vorticity that is a
 * further unknown: curl w = curl curl u = grad div u - lap u. Each velocity then has an elliptic equation of its own to
 * carry its conditions, and the vorticity follows from its definition. The solutions stay the same.
 */
final class CurlForm {
    private CurlForm() {}

    /** Returns the model with that rewriting, if it applies. */
    static Model apply(Model model) {
        int walled = model.axesWith(AxisTraits::couplesModes);
        if (Integer.bitCount(walled) < 2 || model.equations().size() < 4) {
            return model;
        }
        Coupling coupling = new Coupling(model, new OrderTable(model), walled, List.of());
        Model result = model;
        for (Variable pressure : coupling.orders().fields()) {
            OptionalInt constraint = coupling.constraintOf(pressure.index());
            result = constraint.isEmpty()
                    ? result
                    : rewritten(result, coupling, pressure.index(), constraint.getAsInt());
        }
        return result;
    }

    private static Model rewritten(Model model, Coupling coupling, int pressure, int constraint) {
        OrderTable orders = coupling.orders();
        List<Integer> velocities = coupling.driven(constraint, pressure);
        Map<Integer, Expr> vorticities = new HashMap<>();
        for (Row row : model.equations()) {
            LinearSplit split = LinearSplit.of(Calculus.expand(row.expr()), Expr.STATE);
            List<Term> others = split.terms().stream()
                    .filter(term -> !velocities.contains(term.jet().variable()))
                    .toList();
            if (others.size() != 1
                    || row.hasRate()
                    || split.rest().has(Expr.STATE)
                    || row.highest(jet -> jet.orders().total()) != 1) {
                continue;
            }
            Term own = others.getFirst();
            int field = own.jet().variable();
            if (own.jet().equals(Jet.of(field, model.allAxes()))
                    && own.integrated() == 0
                    && coupling.equations()
                            .anyMatch(law ->
                                    orders.holds(law, pressure) && orders.order(law, field, model.allAxes()) == 1)) {
                vorticities.put(
                        field,
                        substituted(row.expr(), Map.of(field, Expr.ZERO))
                                .over(own.coefficient().times(-1)));
            }
        }
        if (vorticities.isEmpty()) {
            return model;
        }
        List<Row> equations = new ArrayList<>(model.equations());
        Expr divergence = equations.get(constraint).expr();
        for (int law = 0; law < equations.size(); law++) {
            Row row = equations.get(law);
            for (Jet slope : orders.jets(law)) {
                if (slope.variable() == pressure) {
                    row = row.with(withoutMixed(substituted(row.expr(), vorticities), slope.orders(), divergence));
                }
            }
            equations.set(law, row);
        }
        List<Row> conditions = new ArrayList<>();
        for (Row row : model.conditions()) {
            Expr written = substituted(row.expr(), vorticities);
            conditions.add(written.equals(row.expr()) ? row : row.with(withoutTangentialSlopes(model, written)));
        }
        return model.with(model.variables(), equations, conditions);
    }

    /** Where a velocity is given on a wall, so is its slope along the wall; what is left of a vorticity binds the other. */
    private static Expr withoutTangentialSlopes(Model model, Expr condition) {
        return Rewriter.replaceJets(
                condition,
                (jet, node) -> model.conditions().stream()
                        .flatMap(row -> WallValue.of(model, row.expr()).stream())
                        .filter(given -> given.variable() == jet.variable()
                                && given.order()
                                                + jet.timeOrder()
                                                + jet.orders().along(given.axis())
                                        == 0
                                && model.side(node, given.axis()) == given.side())
                        .map(given -> Calculus.inPlaceOf(node, given.value()))
                        .findFirst()
                        .orElse(node));
    }

    private static Expr substituted(Expr e, Map<Integer, Expr> fields) {
        return Rewriter.replaceJets(e, (jet, node) -> {
            Expr value = jet.timeOrder() == 0 ? fields.get(jet.variable()) : null;
            return value == null ? node : Calculus.inPlaceOf(node, value);
        });
    }

    /** Subtracts the multiple of a slope of the divergence that takes the mixed derivatives out of a momentum equation. */
    private static Expr withoutMixed(Expr momentum, Orders direction, Expr divergence) {
        LinearSplit law = LinearSplit.of(momentum, Expr.STATE);
        Expr slope = Calculus.expand(Calculus.derivative(divergence, direction));
        for (Term mixed : LinearSplit.of(slope, Expr.STATE).terms()) {
            for (Term term : law.terms()) {
                if (term.node().equals(mixed.node())
                        && Integer.bitCount(term.jet().orders().axes()) == 2) {
                    Expr factor = term.coefficient().over(mixed.coefficient());
                    LinearSplit left = LinearSplit.of(momentum.minus(factor.times(slope)), Expr.STATE);
                    return Expr.sum(left.terms().stream().map(Term::toExpr).toList())
                            .plus(left.rest());
                }
            }
        }
        return momentum;
    }
}
