package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Lets a sincos axis have wall values that are not zero. Such an unknown is written as a series plus a polynomial of low
 * degree, its lift, that meets the conditions; the series then has conditions that sines or cosines meet by themselves.
 */
final class Lifts {
    /** The entries are small whole numbers and their quotients, so anything below this is a zero that was rounded. */
    private static final double LEAST_PIVOT = 1e-9;

    private Lifts() {}

    /** Returns the model in terms of the series. */
    static Model apply(Model written) {
        Model model = written;
        for (int axis = 0; axis < model.bases().size(); axis++) {
            for (Variable variable : written.variables()) {
                if (model.traits(axis).hasParity()) {
                    model = lift(model, variable, axis);
                }
            }
        }
        return model;
    }

    private static Model lift(Model model, Variable variable, int axis) {
        Map<Integer, WallValue> data = data(model, variable, axis);
        boolean homogeneous =
                data.values().stream().allMatch(datum -> datum.value().isZero());
        Expr lift = homogeneous
                ? Expr.ZERO
                : polynomial(List.copyOf(data.values()), axis, model.bases().get(axis));
        if (lift.isZero()) {
            return model;
        }
        Model lifted = model.map(e -> Rewriter.replaceJets(e, (jet, node) -> {
            if (jet.variable() != variable.index()) {
                return node;
            }
            Expr rate = lift;
            for (int order = 0; order < jet.timeOrder(); order++) {
                rate = rateOf(rate);
            }
            return node.plus(Calculus.inPlaceOf(node, rate));
        }));
        List<Row> conditions = new ArrayList<>(lifted.conditions());
        data.forEach((index, datum) ->
                conditions.set(index, conditions.get(index).with(datum.term().node())));
        return lifted.with(lifted.variables(), lifted.equations(), conditions)
                .withLift(variable, model.lift(variable).plus(lift));
    }

    /** Returns, by index, the conditions that give a derivative of a variable one value all over a wall, and ask one parity. */
    private static Map<Integer, WallValue> data(Model model, Variable variable, int axis) {
        Map<Integer, WallValue> data = new LinkedHashMap<>();
        for (int index = 0; index < model.conditions().size(); index++) {
            WallValue datum =
                    WallValue.of(model, model.conditions().get(index).expr()).orElse(null);
            if (datum != null
                    && datum.variable() == variable.index()
                    && datum.axis() == axis
                    && datum.value().axes() == 0
                    && !datum.value().has(Expr.UNKNOWN)
                    && data.values().stream()
                            .noneMatch(earlier ->
                                    earlier.side() == datum.side() && (earlier.order() + datum.order()) % 2 == 1)) {
                data.put(index, datum);
            }
        }
        return data;
    }

    /**
     * Returns the polynomial with the lowest powers that meets the data, by Gauss-Jordan elimination; or zero if they are
     * dependent.
     */
    private static Expr polynomial(List<WallValue> data, int axis, Basis basis) {
        double length = basis.to() - basis.from();
        int powers =
                data.size() + data.stream().mapToInt(WallValue::order).max().orElse(0);
        double[][] matrix = new double[data.size()][powers];
        Expr[] values = new Expr[data.size()];
        for (int row = 0; row < values.length; row++) {
            int order = data.get(row).order();
            boolean upper = data.get(row).side() > 0;
            values[row] = data.get(row).value().times(Math.pow(length, order));
            for (int power = order; power < (upper ? powers : order + 1); power++) {
                matrix[row][power] = IntStream.range(power - order, power)
                        .mapToDouble(k -> k + 1)
                        .reduce(1, (a, b) -> a * b);
            }
        }
        Map<Integer, Integer> powerOfRow = new LinkedHashMap<>();
        for (int power = 0; power < powers; power++) {
            for (int row = 0; row < values.length && !powerOfRow.containsValue(power); row++) {
                if (!powerOfRow.containsKey(row) && Math.abs(matrix[row][power]) > LEAST_PIVOT) {
                    powerOfRow.put(row, power);
                    eliminate(matrix, values, row, power);
                }
            }
        }
        Expr s = Expr.of(new Head.Coordinate(axis)).minus(Expr.of(basis.from())).times(1 / length);
        List<Expr> terms = new ArrayList<>();
        powerOfRow.forEach((row, power) ->
                terms.add(values[row].times(1 / matrix[row][power]).times(s.power(power))));
        return powerOfRow.size() < values.length ? Expr.ZERO : Expr.sum(terms);
    }

    private static void eliminate(double[][] matrix, Expr[] values, int pivot, int column) {
        for (int row = 0; row < values.length; row++) {
            double factor = row == pivot ? 0 : matrix[row][column] / matrix[pivot][column];
            values[row] = values[row].minus(values[pivot].times(factor));
            for (int other = 0; other < matrix[row].length; other++) {
                matrix[row][other] -= factor * matrix[pivot][other];
            }
        }
    }

    /** The series would have to jump against its lift, by an impulse that no step sees. */
    private static Expr rateOf(Expr lift) {
        try {
            return Calculus.continuousTimeDerivative(lift);
        } catch (InvalidInputException _) {
            throw new InvalidInputException(
                    "conditions",
                    "a sincos axis cannot take wall data that jump in time; smooth the jump, for instance with tanh, or use"
                            + " basis = \"chebyshev\"");
        }
    }
}
