package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Extends a solver M of the fields to the unknown numbers beside them. For the operator [A C; L D] the preconditioner is
 * [M C; 0 S], with the Schur complement S = D - L M^-1 C, which turns the rows of the conditions into the units of the numbers.
 */
final class ScalarBorder {
    private final Discretization on;
    private final LinearOperator operator;
    private final LinearOperator fields;
    private final int[] places;
    private final double[] values;

    /** For each number, the fields that go with a value of 1, and that value. Then an array for rows. */
    private final double[][] responses;

    private @Nullable DenseLu complement;
    private double weight;

    ScalarBorder(Discretization on, LinearOperator operator, LinearOperator fields) {
        this.on = on;
        this.operator = operator;
        this.fields = fields;
        places = places(on);
        values = new double[places.length];
        responses = new double[places.length == 0 ? 0 : places.length + 1][];
        Arrays.setAll(responses, _ -> on.layout().newVector());
    }

    /** Returns the places of the unknown numbers, which are also those of their conditions. */
    static int[] places(Discretization on) {
        return on.structure().variables().stream()
                .filter(variable -> variable.domain() != on.domain().all())
                .mapToInt(variable -> on.layout().offset(variable.index()))
                .toArray();
    }

    /** Finds S, once M is factored. Where it is singular, {@code fallback} times the identity stands in. */
    void factor(double fallback) {
        int n = places.length;
        if (n == 0) {
            return;
        }
        double[] rows = responses[n];
        double[] matrix = new double[n * n];
        for (int k = 0; k < n; k++) {
            double[] response = responses[k];
            Arrays.fill(response, 0);
            response[places[k]] = -1;
            operator.apply(response, rows);
            fields.apply(rows, response);
            for (int j = 0; j < n; j++) {
                response[places[j]] = j == k ? 1 : 0;
            }
            operator.apply(response, rows);
            for (int j = 0; j < n; j++) {
                matrix[j * n + k] = rows[places[j]];
            }
        }
        int[] each = IntStream.range(0, n).toArray();
        DenseLu factors = DenseLu.factor(matrix, each, each);
        complement = factors.reciprocalCondition() > Tolerances.SINGULAR_DENSE ? factors : null;
        weight = fallback;
    }

    /** Turns x = M^-1 y into the preconditioned y. */
    void complete(double[] y, double[] x) {
        for (int k = 0; k < places.length; k++) {
            values[k] = complement == null ? y[places[k]] / weight : y[places[k]];
            x[places[k]] = 0;
        }
        if (complement != null) {
            complement.solve(values, 0);
        }
        for (int k = 0; k < places.length; k++) {
            on.layout().addMultiple(values[k], responses[k], x);
        }
    }
}
