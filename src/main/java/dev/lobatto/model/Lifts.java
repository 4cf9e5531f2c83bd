package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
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

    /** The condition at an index, as "this term's derivative has that value on a wall". */
    private record Datum(int index, Term term, double position, Expr value) {}

    private Lifts() {}

    /** Returns the model in terms of the series. */
    static Model apply(Model written) {
        Model model = written;
        List<Basis> bases = model.bases();
        for (int axis = 0; axis < bases.size(); axis++) {
            for (Variable variable : written.variables()) {
                if (model.traits(axis).hasParity()) {
                    model = lift(model, variable, axis, bases.get(axis));
                }
            }
        }
        return model;
    }

    private static Model lift(Model model, Variable variable, int axis, Basis basis) {
        List<Datum> data = data(model, variable, axis, basis);
        Expr lift = data.stream().allMatch(datum -> datum.value.isZero()) ? Expr.ZERO : polynomial(data, axis, basis);
        if (lift.isZero()) {
            return model;
        }
        Model lifted = model.map(e -> Rewriter.replaceJets(e, (jet, node) -> {
            if (jet.variable() != variable.index()) {
                return node;
            }
            Expr rate = lift;
            for (int order = 0; order < jet.timeOrder(); order++) {
                rate = Calculus.timeDerivative(rate);
            }
            return node.plus(Calculus.inPlaceOf(node, rate));
        }));
        List<Row> conditions = new ArrayList<>(lifted.conditions());
        data.forEach(
                datum -> conditions.set(datum.index, conditions.get(datum.index).with(datum.term.node())));
        return lifted.with(lifted.variables(), lifted.equations(), conditions)
                .withLift(variable, model.lift(variable).plus(lift));
    }

    /** Returns the conditions that give one derivative of a variable a value which is the same all over a wall. */
    private static List<Datum> data(Model model, Variable variable, int axis, Basis basis) {
        List<Datum> data = new ArrayList<>();
        for (int index = 0; index < model.conditions().size(); index++) {
            LinearSplit split = LinearSplit.of(model.conditions().get(index).expr(), Expr.STATE);
            Term term = split.terms().size() == 1 ? split.terms().getFirst() : null;
            if (term == null
                    || term.jet().variable() != variable.index()
                    || term.jet().pinned() != 1 << axis
                    || term.jet().timeOrder() + term.integrated() != 0
                    || (term.jet().orders().axes() & ~(1 << axis)) != 0
                    || !term.position(axis).isNumber()) {
                continue;
            }
            double position = term.position(axis).constant();
            Expr value = split.rest().times(-1).over(term.coefficient());
            boolean clashes = data.stream()
                    .anyMatch(earlier -> earlier.position == position
                            && (earlier.term.jet().orders().total()
                                                    + term.jet().orders().total())
                                            % 2
                                    == 1);
            if (Ranges.side(basis, position) != 0 && !clashes && value.axes() == 0 && !value.has(Expr.UNKNOWN)) {
                data.add(new Datum(index, term, position, value));
            }
        }
        return data;
    }

    /**
     * Returns the polynomial with the lowest powers that meets the data, by Gauss-Jordan elimination; or zero if they are
     * dependent.
     */
    private static Expr polynomial(List<Datum> data, int axis, Basis basis) {
        double length = basis.to() - basis.from();
        int powers = data.size()
                + data.stream()
                        .mapToInt(datum -> datum.term.jet().orders().total())
                        .max()
                        .orElse(0);
        double[][] matrix = new double[data.size()][powers];
        Expr[] values = new Expr[data.size()];
        for (int row = 0; row < values.length; row++) {
            int order = data.get(row).term.jet().orders().total();
            boolean upper = Ranges.side(basis, data.get(row).position) > 0;
            values[row] = data.get(row).value.times(Math.pow(length, order));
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
}
