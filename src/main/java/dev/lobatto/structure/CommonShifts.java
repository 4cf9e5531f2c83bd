package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Row;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Finds shares s_j such that no row changes when s_j c(t) is added to each field u_j, as for the stream functions of
 * layers that feel only their differences. The s_j solve sum_j s_j dE/du_j = 0 for every row E, and the same for each
 * rate of the u_j. These are identities between sums of products, so they are tested with random numbers in place of
 * everything else, and hold at all values of the parameters.
 */
final class CommonShifts {
    private CommonShifts() {}

    /** The derivative of a row by each field's value, or by one order of its rates. */
    private record Response(Row row, int timeOrder, Set<Integer> fields) {}

    /** Returns the shares of one such shift among some fields, the first of them 1; or none. */
    static Map<Integer, Double> find(List<Row> rows, Collection<Integer> candidates) {
        List<Response> responses = new ArrayList<>();
        for (Row row : rows) {
            Map<Integer, Set<Integer>> byOrder = new TreeMap<>();
            row.jets().stream()
                    .filter(jet -> jet.orders().total() == 0)
                    .forEach(jet -> byOrder.computeIfAbsent(jet.timeOrder(), _ -> new TreeSet<>())
                            .add(jet.variable()));
            byOrder.forEach((order, fields) -> responses.add(new Response(row, order, fields)));
        }
        // A field that a row feels alone cannot move, which settles nearly every problem without arithmetic.
        List<Integer> fields = new ArrayList<>(candidates);
        for (int before = -1; before != fields.size(); ) {
            before = fields.size();
            for (Response response : responses) {
                response.fields.retainAll(fields);
                fields.removeAll(response.fields.size() == 1 ? response.fields : Set.of());
            }
        }
        List<double[]> matrix = new ArrayList<>();
        responses.forEach(response -> addSamples(response, fields, matrix));
        double[] shares = nullVector(matrix, fields.size());
        Map<Integer, Double> found = new TreeMap<>();
        for (int j = 0; j < shares.length; j++) {
            if (shares[j] != 0) {
                found.put(fields.get(j), shares[j]);
            }
        }
        return found;
    }

    private static void addSamples(Response response, List<Integer> fields, List<double[]> matrix) {
        if (response.fields.isEmpty()) {
            return;
        }
        Expr linear = Calculus.linearize(Calculus.expand(response.row.expr()));
        List<Expr> slopes = fields.stream()
                .map(field -> Rewriter.replaceJets(
                        linear, (jet, node) -> jet.perturbation() ? unit(jet, field, response.timeOrder) : node))
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        for (int sample = 0; sample < response.fields.size(); sample++) {
            Map<Expr, Double> values = new HashMap<>();
            matrix.add(slopes.stream()
                    .mapToDouble(slope -> value(slope, values, random))
                    .toArray());
        }
    }

    private static Expr unit(Jet jet, int field, int timeOrder) {
        return jet.variable() == field
                        && jet.timeOrder() == timeOrder
                        && jet.orders().total() == 0
                ? Expr.ONE
                : Expr.ZERO;
    }

    private static double value(Expr e, Map<Expr, Double> values, SplittableRandom random) {
        Double known = values.get(e);
        if (known != null) {
            return known;
        }
        double value = e.isSum() ? e.constant() : e.isProduct() ? 1 : random.nextDouble(0.5, 1.5);
        for (int i = 0; (e.isSum() || e.isProduct()) && i < e.arguments().size(); i++) {
            double part = value(e.arguments().get(i), values, random);
            double weight = e.weight(i);
            value = e.isSum()
                    ? value + weight * part
                    : value * Math.pow(weight == Math.rint(weight) ? part : Math.abs(part), weight);
        }
        values.put(e, value);
        return value;
    }

    /** By Gauss-Jordan elimination, in which a difference that is only rounding is zero, whatever the units. */
    private static double[] nullVector(List<double[]> matrix, int size) {
        List<double[]> unused = new ArrayList<>(matrix);
        double[][] pivots = new double[size][];
        for (int column = size - 1; column >= 0; column--) {
            int own = column;
            double[] pivot =
                    unused.stream().filter(row -> row[own] != 0).findFirst().orElse(null);
            if (pivot == null) {
                double[] shares = new double[size];
                shares[column] = 1;
                for (int j = column + 1; j < size; j++) {
                    shares[j] = -pivots[j][column] / pivots[j][j];
                }
                return shares;
            }
            unused.remove(pivot);
            pivots[column] = pivot;
            int pivotRow = matrix.indexOf(pivot);
            for (int i = 0; i < matrix.size(); i++) {
                double[] row = matrix.get(i);
                double factor = row[column] / pivot[column];
                for (int j = 0; i != pivotRow && j < size; j++) {
                    double left = row[j] - factor * pivot[j];
                    row[j] = Math.abs(left) < Tolerances.FULL_ACCURACY * Math.abs(row[j]) ? 0 : left;
                }
            }
        }
        return new double[0];
    }
}
