package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Assumption;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The walls through which an advected field enters, which may be both or neither. It takes a condition on each. One
 * where it leaves is ill posed, yet for a while its errors look smooth.
 *
 * @param speeds on the lower wall, inside, and on the upper wall
 * @param positions of each condition
 */
record Inflow(Basis basis, List<Expr> speeds, List<Row> conditions, List<Expr> positions) {
    private static final String REMEDY = "; give one on each wall where it enters, and none elsewhere";

    /** Reads an equation with the rate and the slope of one field, if its speed is known on the walls and each condition takes one value. */
    static Optional<Inflow> of(
            Model model, OrderTable orders, int equation, int field, int axis, List<Row> conditions) {
        List<Term> rates =
                LinearSplit.of(Calculus.expand(model.equations().get(equation).expr()), Expr.STATE).terms().stream()
                        .filter(term -> term.jet().timeOrder() > 0)
                        .toList();
        if (rates.size() != 1
                || rates.getFirst().jet().orders().total() > 0
                || rates.getFirst().jet().variable() != field
                || orders.jets(equation).stream()
                        .anyMatch(jet -> jet.variable() != field && jet.orders().along(axis) > 0)) {
            return Optional.empty();
        }
        Expr speed = orders.leadingCoefficient(equation, field, axis)
                .over(rates.getFirst().coefficient());
        Basis basis = model.bases().get(axis);
        List<Expr> speeds = new ArrayList<>();
        for (double position : new double[] {basis.from(), Ranges.inside(basis), basis.to()}) {
            speeds.add(Calculus.at(speed, axis, Expr.of(position)));
        }
        List<Expr> positions = new ArrayList<>();
        for (Row condition : conditions) {
            List<Expr> taken = Rewriter.nodes(condition.expr(), Expr.UNKNOWN).stream()
                    .filter(node -> node.head() instanceof Jet)
                    .toList();
            if (taken.size() != 1 || !(taken.getFirst().head() instanceof Jet jet && jet.isPinned(axis))) {
                return Optional.empty();
            }
            positions.add(taken.getFirst().arguments().get(jet.pinIndex(axis)));
        }
        double[] own = model.parameters().ownValues();
        boolean known = speeds.stream().allMatch(each -> Double.isFinite(Numeric.valueOrNaN(each, own)));
        return known ? Optional.of(new Inflow(basis, speeds, conditions, positions)) : Optional.empty();
    }

    /** Returns 1 if the flow leaves through a wall, -1 if it enters, and 0 if it stops there or the side is 0. */
    private int direction(int side, double[] parameters) {
        double speed = Numeric.valueOrNaN(speeds.get(side + 1), parameters);
        boolean stops = WallPoles.vanishes(speed, Numeric.valueOrNaN(speeds.get(1), parameters));
        return stops ? 0 : (int) Math.signum(side * speed);
    }

    private int side(Expr position, double[] parameters) {
        return Ranges.side(basis, Numeric.valueOrNaN(position, parameters));
    }

    private int entrances(double[] parameters) {
        return (direction(-1, parameters) < 0 ? 1 : 0) + (direction(1, parameters) < 0 ? 1 : 0);
    }

    /** Returns how many conditions the field takes; where the flow stops or a condition is inside, there is a choice. */
    int taken(double[] parameters) {
        boolean choice = direction(-1, parameters) * direction(1, parameters) == 0
                || positions.stream().anyMatch(position -> side(position, parameters) == 0);
        return choice && !(conditions.isEmpty() && entrances(parameters) == 0) ? 1 : entrances(parameters);
    }

    /** Returns what must stay true, after refusing a condition where the flow leaves at some values. */
    List<Assumption> assumptions(double[] parameters) {
        List<Assumption> assumptions = new ArrayList<>();
        for (int index = 0; index < positions.size(); index++) {
            Expr position = positions.get(index);
            Assumption upstream = new Assumption(
                    conditions.get(index).place(),
                    List.of(position, speeds.getFirst(), speeds.getLast()),
                    values -> direction(side(position, values), values) <= 0,
                    "the flow leaves through this wall, so a condition here is ill posed" + REMEDY);
            if (!upstream.holds().test(parameters)) {
                throw new InvalidInputException(upstream.place(), upstream.otherwise());
            }
            assumptions.add(upstream);
        }
        assumptions.add(new Assumption(
                Place.of("conditions"),
                speeds,
                values -> entrances(values) <= conditions.size(),
                "the flow enters through a wall that has no condition" + REMEDY));
        return assumptions;
    }
}
