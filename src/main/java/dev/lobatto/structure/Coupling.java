package dev.lobatto.structure;

import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The parts that equations and fields play for each other. Each is read from which derivatives of which fields an equation
 * holds, never from a coefficient; so none depends on how a term is spelt or scaled.
 *
 * @param walled the set of axes along which conditions take rows
 * @param onWalls those conditions
 */
record Coupling(Model model, OrderTable orders, int walled, List<Row> onWalls) {
    long conditionsOn(int field) {
        return onWalls.stream().filter(condition -> condition.holds(field)).count();
    }

    boolean isConditioned(int field) {
        return conditionsOn(field) > 0;
    }

    /** Returns whether an equation has no rate and is of first order along a set of axes: a divergence, or Darcy's law. */
    boolean isFirstOrderConstraint(int equation, int axes) {
        return !orders.hasRate(equation) && orders.order(equation, axes) == 1;
    }

    /**
     * Returns whether an equation defines an auxiliary field, as lap(psi) = w does a vorticity: it has no rate, and gives
     * without a derivative between walls a field that has no conditions.
     */
    boolean defines(int equation, int field) {
        return !orders.hasRate(equation)
                && orders.holds(equation, field)
                && orders.order(equation, field, walled) == 0
                && !isConditioned(field);
    }

    /**
     * Returns the fields that an equation differentiates and that are driven by a derivative of a given one: they stand in
     * an equation with it. For a divergence and a pressure, these are the components of the velocity.
     */
    List<Integer> driven(int equation, int field) {
        int all = model.allAxes();
        return orders.fields().stream()
                .map(Variable::index)
                .filter(other -> orders.order(equation, other, all) > 0
                        && equations().anyMatch(law -> orders.order(law, field, all) > 0 && feels(law, other)))
                .toList();
    }

    /** Returns whether an equation holds a field, or one that its derivatives give outright, as they do a vorticity. */
    private boolean feels(int equation, int field) {
        int all = model.allAxes();
        return orders.holds(equation, field)
                || equations()
                        .anyMatch(definition -> orders.order(definition, field, all) > 0
                                && orders.jets(equation).stream()
                                        .anyMatch(jet -> jet.orders().total() > 0
                                                && defines(definition, jet.variable())
                                                && orders.order(definition, jet.variable(), all) == 0));
    }

    /**
     * Returns the constraint that a field enforces. The field appears only through its gradient; the constraint is of first
     * order, does not hold it, and differentiates the fields that the gradient drives. Together they make a saddle point.
     */
    OptionalInt constraintOf(int field) {
        int all = model.allAxes();
        boolean gradient = orders.isOnlyDifferentiated(field)
                && equations().allMatch(equation -> orders.order(equation, field, all) <= 1);
        return equations()
                .filter(equation -> gradient
                        && isFirstOrderConstraint(equation, all)
                        && !orders.holds(equation, field)
                        && !driven(equation, field).isEmpty())
                .boxed()
                // The definition of a vorticity has that form too, and so has the other part of a complex divergence.
                .min(Comparator.comparing(this::holdsUndifferentiated)
                        .thenComparing(equation -> !holdsPartOf(equation, field)))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    private boolean holdsUndifferentiated(int equation) {
        return orders.jets(equation).stream()
                .anyMatch(jet -> orders.order(equation, jet.variable(), model.allAxes()) == 0);
    }

    /** Returns whether an equation holds the same part, real or imaginary, of any unknown as a field is. */
    private boolean holdsPartOf(int equation, int field) {
        return orders.jets(equation).stream()
                .anyMatch(jet -> model.variables().get(jet.variable()).part()
                        == model.variables().get(field).part());
    }

    IntStream equations() {
        return IntStream.range(0, model.equations().size());
    }
}
