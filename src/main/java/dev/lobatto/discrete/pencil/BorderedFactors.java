package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a modal operator M and a {@link NumberBorder} by block elimination. With t_j = l_j(x), the fields are
 *
 * <pre>M^-1 y - sum of t_j M^-1 c_j</pre>
 *
 * <p>and a small matrix gives the t_j and the unknown scalars. That costs one solve with M, but fails if M is nearly singular
 * or its solver is not exact. So each factorization is tried on a known solution, and gives way to an iteration if it misses.
 */
public final class BorderedFactors implements Factors {
    /** The residual that the trial may leave in a block, beside its rows: that of a direct solver of modest condition. */
    private static final double MOST_RESIDUAL = Tolerances.SAME_NUMBER;

    /** Scalars that the trial recovers less well than this may not be determined, which the iteration can judge. */
    private static final double MOST_ERROR = 1e-6;

    private final Layout layout;
    private final Pencil pencil;
    private final NumberBorder border;
    private final Factors fields;
    private final Supplier<Factors> iteration;

    /** The places of the scalars, which are also those of their conditions. */
    private final int[] scalars;

    private final double[][] responses;

    /** Where each response is not zero, which is often in the mean mode alone. */
    private final int[][] supports;

    private final double[] unknowns;
    private final double[] trial;
    private final double[] rows;
    private final double[] recovered;
    private final double[] residual;
    private final int[][] placesOfBlock;
    private @Nullable DenseLu complement;
    private @Nullable Factors iterative;
    private double a;
    private double b;

    /** Takes the whole pencil, a solver for its modal part, and a maker of the solver to fall back on. */
    public BorderedFactors(
            Discretization on, Pencil pencil, NumberBorder border, Factors fields, Supplier<Factors> iteration) {

        this.layout = on.layout();
        this.pencil = pencil;
        this.border = border;
        this.fields = fields;
        this.iteration = iteration;
        scalars = ScalarBorder.places(on);
        responses = new double[border.size()][];
        Arrays.setAll(responses, _ -> layout.newVector());
        supports = new int[border.size()][0];
        unknowns = new double[border.size() + scalars.length];
        trial = ErrorWeights.smoothField(layout);
        rows = layout.newVector();
        recovered = layout.newVector();
        residual = layout.newVector();
        placesOfBlock = on.structure().blocks().stream()
                .map(block -> Arrays.stream(layout.places(block))
                        .filter(place -> place >= 0)
                        .toArray())
                .toArray(int[][]::new);
        fields.expectManySolves();
    }

    @Override
    public void factor(double[] first, double[] second) {
        a = first[0];
        b = second[0];
        fields.factor(first, second);
        complement = fields.defect(0).isEmpty() ? complement() : null;
        if (complement == null || !recoversTrial()) {
            complement = null;
            iterative = iterative == null ? iteration.get() : iterative;
            iterative.factor(first, second);
        }
    }

    /** The rows are the definitions of the t_j and then the conditions; the columns are the t_j and then the scalars. */
    private DenseLu complement() {
        int count = border.size();
        int n = unknowns.length;
        double[] matrix = new double[n * n];
        for (int column = 0; column < n; column++) {
            double[] x = column < count ? responses[column] : recovered;
            if (column < count) {
                solveFields(border.column(column), x);
                supports[column] = IntStream.range(0, x.length)
                        .filter(place -> x[place] != 0)
                        .toArray();
                matrix[column * n + column] = 1;
                for (int k = 0; k < scalars.length; k++) {
                    matrix[(count + k) * n + column] = border.column(column)[scalars[k]];
                }
            } else {
                Arrays.fill(x, 0);
                x[scalars[column - count]] = -1;
            }
            border.measure(a, b, x, unknowns);
            for (int j = 0; j < count; j++) {
                matrix[j * n + column] += unknowns[j];
            }
        }
        int[] each = IntStream.range(0, n).toArray();
        return DenseLu.factor(matrix, each, each);
    }

    private void solveFields(double[] y, double[] x) {
        fields.solve(y, x);
        for (int place : scalars) {
            x[place] = 0;
        }
    }

    private boolean recoversTrial() {
        pencil.multiply(a, b, trial, rows);
        solve(rows, recovered);
        pencil.multiply(a, b, recovered, residual);
        layout.addMultiple(-1, rows, residual);
        boolean recovers = true;
        for (int[] places : placesOfBlock) {
            recovers &= largest(places, residual) <= MOST_RESIDUAL * largest(places, rows);
        }
        for (int place : scalars) {
            recovers &= Math.abs(recovered[place] - trial[place]) <= MOST_ERROR * Math.abs(trial[place]);
        }
        return recovers;
    }

    private static double largest(int[] places, double[] vector) {
        double largest = 0;
        for (int place : places) {
            largest = Math.max(largest, Math.abs(vector[place]));
        }
        return largest;
    }

    @Override
    public void solve(double[] y, double[] x) {
        if (complement == null) {
            Objects.requireNonNull(iterative).solve(y, x);
            return;
        }
        solveFields(y, x);
        border.measure(a, b, x, unknowns);
        for (int k = 0; k < scalars.length; k++) {
            unknowns[responses.length + k] = y[scalars[k]];
        }
        complement.solve(unknowns, 0);
        for (int j = 0; j < responses.length; j++) {
            for (int place : supports[j]) {
                x[place] -= unknowns[j] * responses[j][place];
            }
        }
        for (int k = 0; k < scalars.length; k++) {
            x[scalars[k]] = unknowns[responses.length + k];
        }
    }

    @Override
    public Optional<Defect> defect(int lane) {
        return complement == null && iterative != null ? iterative.defect(lane) : Optional.empty();
    }
}
