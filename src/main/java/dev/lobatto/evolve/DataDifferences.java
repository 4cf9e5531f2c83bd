package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.structure.Block;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The derivatives of the data that the {@link ImexTable#lags} multiply, as differences over one step. */
final class DataDifferences {
    /** 4 (G(t) - 2 G(t + h/2) + G(t + h)) for the constraints, which is about h^2 G''. */
    final double[] curvature;

    /** f(t + h) - f(t) for the explicit terms, or zero if they hold an unknown. */
    final double[] rise;

    private static final double[] SECOND_DIFFERENCE = {4, -8, 4};
    private static final double[] FIRST_DIFFERENCE = {-1, 1};

    private final Discretization on;
    private final GridRows walls;
    private final GridRows forcing;
    private final double[] rows;
    private final double[] moment;

    DataDifferences(Discretization on, Splitting splitting) {
        this.on = on;
        walls = new GridRows(
                on,
                splitting.constraintForcing().stream()
                        .map(DataDifferences::known)
                        .toList(),
                Expr.TIME);
        forcing = new GridRows(
                on,
                splitting.explicit().stream()
                        .map(row -> coverExplicit(splitting) ? known(row) : Expr.ZERO)
                        .toList(),
                Expr.TIME);
        curvature = on.layout().newVector();
        rise = on.layout().newVector();
        rows = on.layout().newVector();
        moment = new double[on.lanes()];
    }

    /** Returns whether the data of a condition on a wall change with time. */
    static boolean areNeeded(Splitting splitting) {
        List<Block> blocks = splitting.structure().blocks();
        return !LinearMethods.choose(splitting.structure()).isDiagonal()
                && IntStream.range(0, blocks.size())
                        .anyMatch(block -> blocks.get(block).condition()
                                && splitting.constraintForcing().get(block).has(Expr.TIME));
    }

    /** Returns whether the explicit terms are known in advance, and with them their rise over a step. */
    static boolean coverExplicit(Splitting splitting) {
        return splitting.explicit().stream().noneMatch(row -> row.has(Expr.UNKNOWN));
    }

    private static Expr known(Expr row) {
        return Expr.sum(row.terms().stream()
                .filter(term -> term.has(Expr.TIME) && !term.has(Expr.UNKNOWN))
                .toList());
    }

    /** Takes in the current parameters. */
    void freeze() {
        walls.freeze();
        forcing.freeze();
    }

    /** Fills both vectors for a step. Allocates nothing. */
    void compute(double[] time, double[] step) {
        difference(walls, SECOND_DIFFERENCE, time, step, curvature);
        difference(forcing, FIRST_DIFFERENCE, time, step, rise);
    }

    private void difference(GridRows data, double[] weights, double[] time, double[] step, double[] sum) {
        if (data.isEmpty()) {
            return;
        }
        Arrays.fill(sum, 0);
        Arrays.fill(rows, 0);
        for (int point = 0; point < weights.length; point++) {
            for (int lane = 0; lane < moment.length; lane++) {
                moment[lane] = time[lane] + step[lane] * point / (weights.length - 1);
            }
            on.arguments().time = moment;
            data.run(rows);
            on.layout().addMultiple(weights[point], rows, sum);
        }
    }
}
