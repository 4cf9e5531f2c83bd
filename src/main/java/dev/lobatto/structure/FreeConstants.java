package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Finds the fields that appear only under derivatives in space, and what fixes the constant of each. */
final class FreeConstants {
    private final Model model;
    private final OrderTable orders;
    private final Function<Row, List<Symmetry>> ofRow;
    private final List<Gauge> gauges = new ArrayList<>();
    private final List<Row> used = new ArrayList<>();

    /** Searches; {@code surplus} is the number of single-number conditions that nothing else needs. */
    FreeConstants(
            Model model,
            OrderTable orders,
            List<Row> conditions,
            int surplus,
            Function<Variable, List<Symmetry>> ofVariable,
            Function<Row, List<Symmetry>> ofRow) {
        this.model = model;
        this.orders = orders;
        this.ofRow = ofRow;
        boolean decaying = model.problem().axes().values().stream()
                .anyMatch(basis -> AxisTraits.of(basis).vanishesAtInfinity());
        for (Variable variable : model.variables()) {
            if (decaying
                    || variable.domain() == 0
                    || !holdsConstants(ofVariable.apply(variable))
                    || (isInAnEquation(variable) && !Anchors.isAnchored(model, variable))) {
                continue;
            }
            List<Row> fixing = new ArrayList<>(conditions);
            fixing.removeIf(condition -> !holdsPlain(OrderTable.jetsOf(condition), variable));
            if (fixing.isEmpty()) {
                add(variable, new Row(integral(variable), Place.of("conditions")), false);
            } else if (fixing.size() == 1 && fixing.getFirst().expr().axes() == 0 && used.size() < surplus) {
                used.add(fixing.getFirst());
                add(variable, fixing.getFirst(), true);
            }
        }
    }

    List<Gauge> gauges() {
        return List.copyOf(gauges);
    }

    List<Row> usedConditions() {
        return used;
    }

    private static boolean holdsConstants(List<Symmetry> symmetries) {
        return symmetries.stream().allMatch(Symmetry::holdsConstants);
    }

    private boolean isInAnEquation(Variable variable) {
        for (int equation = 0; equation < model.equations().size(); equation++) {
            if (holdsPlain(orders.jets(equation), variable)) {
                return true;
            }
        }
        return false;
    }

    private static boolean holdsPlain(Set<Jet> jets, Variable variable) {
        for (Jet jet : jets) {
            if (jet.variable() == variable.index() && jet.orders().total() == 0) {
                return true;
            }
        }
        return false;
    }

    private Expr integral(Variable variable) {
        return model.coordinates().integrate(variable.toExpr().plus(model.lift(variable)), variable.domain(), false);
    }

    private void add(Variable variable, Row condition, boolean given) {
        int best = 0;
        for (int equation = 1; equation < model.equations().size(); equation++) {
            best = suitability(equation, variable) > suitability(best, variable) ? equation : best;
        }
        gauges.add(new Gauge(variable.index(), best, condition, given));
    }

    /**
     * A free constant goes with an equation that can only be met if its mean balances. That is the field's own if it is
     * elliptic, and otherwise a constraint on derivatives of other fields, as the divergence is for a pressure.
     */
    private int suitability(int equation, Variable variable) {
        if (!holdsConstants(ofRow.apply(model.equations().get(equation)))
                || gauges.stream().anyMatch(gauge -> gauge.equation() == equation)) {
            return -1;
        }
        int own = orders.order(equation, variable.index(), variable.domain());
        if (own >= 2) {
            // An equation with a rate has a mean of its own to determine.
            return (model.equations().get(equation).expr().has(Expr.RATE) ? 100 : 150) + own;
        }
        boolean divergence =
                orders.jets(equation).stream().allMatch(jet -> isDifferentiated(jet, equation) && jet.timeOrder() == 0);
        if (divergence && own == 0 && sharesAField(equation, variable)) {
            return 50 - orders.order(equation, variable.domain());
        }
        return 2 * own + (own > 0 && !model.equations().get(equation).expr().has(Expr.RATE) ? 1 : 0);
    }

    /** With a metric or a density, a divergence holds a multiple of u beside the slope of u. */
    private boolean isDifferentiated(Jet jet, int equation) {
        return jet.orders().total() > 0 || orders.order(equation, jet.variable(), jet.domain()) == 1;
    }

    /** Returns whether an equation holds a field that stands with the variable in another one. */
    private boolean sharesAField(int equation, Variable variable) {
        for (int other = 0; other < model.equations().size(); other++) {
            if (orders.order(other, variable.index(), variable.domain()) > 0) {
                for (Jet beside : orders.jets(other)) {
                    if (orders.order(equation, beside.variable(), variable.domain()) > 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
