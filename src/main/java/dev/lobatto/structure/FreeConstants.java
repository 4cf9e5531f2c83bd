package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the constants that no equation feels, in one field or across several, and what fixes each. */
final class FreeConstants {
    /** Why an equation can be met only if its mean balances, so that a free constant goes with it; the surest is last. */
    private enum Balance {
        /** It has no mean, or another constant has it. */
        UNAVAILABLE,
        UNRELATED,
        /** It holds a slope of the field, and a rate. */
        DRIVEN,
        /** It holds a slope of the field. */
        SLOPE,
        /** It is a constraint on derivatives of what the field drives, as the divergence is for a pressure. */
        DIVERGENCE,
        /** It is elliptic in the field, but has a rate, and so a mean of its own to determine. */
        EVOLVING,
        ELLIPTIC
    }

    private final Coupling coupling;
    private final Model model;
    private final OrderTable orders;
    private final Function<Row, List<Symmetry>> ofRow;
    private final List<Gauge> gauges = new ArrayList<>();

    /** Searches; {@code surplus} is the number of single-number conditions that nothing else needs. */
    FreeConstants(
            Coupling coupling,
            List<Row> conditions,
            int surplus,
            Function<Variable, List<Symmetry>> ofVariable,
            Function<Row, List<Symmetry>> ofRow) {
        this.coupling = coupling;
        this.model = coupling.model();
        this.orders = coupling.orders();
        this.ofRow = ofRow;
        List<Integer> others = new ArrayList<>();
        for (Variable variable : model.variables()) {
            int field = variable.index();
            if (model.axesWith(AxisTraits::vanishesAtInfinity) != 0
                    || variable.domain() == 0
                    || !holdsConstants(ofVariable.apply(variable))) {
                continue;
            }
            List<Row> fixing = conditions.stream()
                    .filter(condition -> condition.holdsValueOf(field))
                    .toList();
            boolean free = orders.isOnlyDifferentiated(field) || GaugeShift.isShifted(model, variable);
            if (free && fixing.isEmpty()) {
                add(field, zeroMean(field), false, Map.of(field, 1.0));
            } else if (free
                    && fixing.size() == 1
                    && fixing.getFirst().expr().axes() == 0
                    && usedConditions().size() < surplus) {
                add(field, fixing.getFirst(), true, Map.of(field, 1.0));
            } else {
                others.add(field);
            }
        }
        List<Row> rows = new ArrayList<>(model.equations());
        rows.addAll(conditions);
        addShared(rows, null, others);
        for (Row condition : conditions.reversed()) {
            if (condition.expr().axes() == 0
                    && usedConditions().size() < surplus
                    && !usedConditions().contains(condition)) {
                addShared(rows, condition, others);
            }
        }
    }

    private Row zeroMean(int field) {
        Variable variable = model.variables().get(field);
        return new Row(
                model.coordinates().integrate(variable.toExpr().plus(model.lift(variable)), variable.domain(), false),
                Place.of("conditions"));
    }

    /** Adds the constants that several fields share, and that no row feels; or one that only a given condition does. */
    private void addShared(List<Row> rows, @Nullable Row given, List<Integer> fields) {
        List<Row> blind = rows.stream().filter(row -> !row.equals(given)).toList();
        Map<Integer, Double> shares = fields.size() < 2 ? Map.of() : CommonShifts.find(blind, fields);
        if (shares.size() > 1) {
            // Where one field drives the others and feels none of them, only its own equation must balance.
            int field = shares.keySet().stream()
                    .max(Comparator.comparing(this::hasBlindEquation))
                    .orElseThrow();
            double unit = shares.getOrDefault(field, 1.0);
            shares.replaceAll((_, share) -> share / unit);
            add(field, given == null ? zeroMean(field) : given, given != null, shares);
            fields.remove(Integer.valueOf(field));
            if (given == null) {
                addShared(rows, null, fields);
            }
        }
    }

    private boolean hasBlindEquation(int field) {
        return coupling.equations()
                .anyMatch(equation -> orders.order(equation, field, model.allAxes()) > 1
                        && !model.equations().get(equation).holdsValueOf(field));
    }

    List<Gauge> gauges() {
        return List.copyOf(gauges);
    }

    List<Row> usedConditions() {
        return gauges.stream().filter(Gauge::given).map(Gauge::condition).toList();
    }

    private static boolean holdsConstants(List<Symmetry> symmetries) {
        return symmetries.stream().allMatch(Symmetry::holdsConstants);
    }

    /** Of equals, the equation of the highest order in the field goes first, and the divergence of the lowest. */
    private void add(int field, Row condition, boolean given, Map<Integer, Double> shares) {
        int all = model.allAxes();
        int best = coupling.equations()
                .boxed()
                .max(Comparator.<Integer, Balance>comparing(equation -> balance(equation, field))
                        .thenComparingInt(equation -> balance(equation, field) == Balance.DIVERGENCE
                                ? -orders.order(equation, all)
                                : orders.order(equation, field, all)))
                .orElseThrow();
        gauges.add(new Gauge(field, best, condition, given, shares));
    }

    private Balance balance(int equation, int field) {
        int all = model.allAxes();
        int own = orders.order(equation, field, all);
        boolean rate = orders.hasRate(equation);
        if (!holdsConstants(ofRow.apply(model.equations().get(equation)))
                || gauges.stream().anyMatch(gauge -> gauge.equation() == equation)) {
            return Balance.UNAVAILABLE;
        } else if (own > 1) {
            return rate ? Balance.EVOLVING : Balance.ELLIPTIC;
        } else if (own == 1) {
            return rate ? Balance.DRIVEN : Balance.SLOPE;
        }
        // With a metric or a density, a divergence holds a multiple of u beside the slope of u.
        boolean divergence = !rate
                && orders.jets(equation).stream()
                        .allMatch(jet -> jet.orders().total() > 0 || orders.order(equation, jet.variable(), all) == 1);
        return divergence && !coupling.driven(equation, field).isEmpty() ? Balance.DIVERGENCE : Balance.UNRELATED;
    }
}
