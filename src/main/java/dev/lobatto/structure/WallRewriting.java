package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.WallValue;
import java.util.List;
import java.util.Optional;

/**
 * Adds to a condition in a box a multiple of an equation on its wall, so that it binds the field whose equation has a row to
 * give up. The solutions stay the same.
 *
 * <ul>
 *   <li>In a viscous flow p = g becomes p - nu div u = g. That is a normal stress, and leaves the pressure free.
 *   <li>With Darcy's law u = -dx(p), and p given on some wall, u = g becomes -dx(p) = g, and leaves the flux free.
 * </ul>
 */
record WallRewriting(Coupling coupling, Model model, OrderTable orders, int all) {

    /** Returns the conditions, with those rewritten that need it. */
    static List<Row> of(Coupling coupling, List<Row> conditions) {
        Model model = coupling.model();
        return conditions.stream()
                .map(new WallRewriting(coupling, model, coupling.orders(), model.allAxes())::rewritten)
                .toList();
    }

    private Row rewritten(Row condition) {
        WallValue given = WallValue.of(model, Calculus.expand(condition.expr())).orElse(null);
        if (given == null || given.order() > 0 || condition.jets().size() != 1) {
            return condition;
        }
        int axis = given.axis();
        return viscousDivergence(given.variable(), axis)
                .or(() -> fluxLaw(given.variable(), axis))
                .map(e -> Calculus.at(e, axis, given.term().position(axis))
                        .times(given.term().coefficient()))
                .map(e -> condition.with(Calculus.expand(condition.expr().plus(e))))
                .orElse(condition);
    }

    /** Returns the divergence, scaled so that its normal derivative is to the pressure as in the momentum equation. */
    private Optional<Expr> viscousDivergence(int pressure, int axis) {
        for (int constraint : firstOrderConstraints()) {
            if (orders.holds(constraint, pressure)) {
                continue;
            }
            for (Jet slope : orders.jets(constraint)) {
                int velocity = slope.variable();
                for (int momentum = 0; momentum < model.equations().size(); momentum++) {
                    if (slope.orders().along(axis) == 1
                            && orders.order(momentum, velocity, 1 << axis) == 2
                            && orders.order(momentum, pressure, 1 << axis) == 1
                            && orders.order(momentum, pressure, all) == 1) {
                        Expr factor = orders.leadingCoefficient(momentum, velocity, axis)
                                .over(orders.leadingCoefficient(momentum, pressure, axis))
                                .over(orders.leadingCoefficient(constraint, velocity, axis));
                        return Optional.of(
                                factor.times(model.equations().get(constraint).expr()));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the equation that gives a flux from the slope of a field with conditions, scaled to hold minus the flux. */
    private Optional<Expr> fluxLaw(int flux, int axis) {
        if (coupling.equations().anyMatch(equation -> orders.order(equation, flux, all) > 1)) {
            return Optional.empty();
        }
        for (int law : firstOrderConstraints()) {
            Expr factor = orders.leadingCoefficient(law, flux, axis);
            if (orders.order(law, flux, all) == 0
                    && !factor.isZero()
                    && !factor.has(Expr.UNKNOWN)
                    && orders.jets(law).stream()
                            .anyMatch(jet -> jet.orders().along(axis) == 1 && coupling.isConditioned(jet.variable()))) {
                return Optional.of(model.equations().get(law).expr().over(factor.times(-1)));
            }
        }
        return Optional.empty();
    }

    private int[] firstOrderConstraints() {
        return coupling.equations()
                .filter(equation -> coupling.isFirstOrderConstraint(equation, all))
                .toArray();
    }
}
