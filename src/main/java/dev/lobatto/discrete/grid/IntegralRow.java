package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The integrals of a coefficient c times each function of an axis, where no series of that axis holds c. They are taken
 * by the composite rule that the same integral has on the grid, so a matrix agrees with its residual.
 */
public final class IntegralRow {
    private final Discretization on;
    private final int index;
    private final Expr coefficient;
    private final WeightPanels weights;
    private final double[][] rows;

    /** Plans the row of a term that is integrated along an axis, and whose coefficient varies along that alone. */
    public IntegralRow(Discretization on, Term term, int axis) {
        this.on = on;
        index = axis;
        coefficient = Calculus.expand(term.coefficient());
        weights = new WeightPanels(on, coefficient.times(term.node()), axis);
        rows = new double[on.lanes()][];
    }

    /** Computes the rows from the current arguments. */
    public void evaluate() {
        if (!weights.update() && !coefficient.has(Expr.UNKNOWN | Expr.PARAMETER | Expr.TIME | Expr.DATA)) {
            return;
        }
        int lanes = on.lanes();
        List<double[][]> rules = new ArrayList<>();
        for (int lane = 0; lane < lanes && weights.share() > 1; lane++) {
            rules.add(AxisIntegral.composite(weights, lane, 0));
        }
        Arrays.fill(rows, null);
        if (rules.isEmpty()) {
            return;
        }
        Axis axis = weights.axis;
        List<Grid> grids = on.domain().grids(Axis::grid);
        grids.set(
                index, MovableGrid.of(axis, rules.stream().map(rule -> rule[0]).toList()));
        GridProgram samples = new GridProgram(on, grids, 1 << index, List.of(coefficient), GridProgram.FROZEN);
        samples.freeze();
        double[] functions = new double[axis.modes()];
        for (int lane = 0; lane < lanes; lane++) {
            double[][] rule = rules.get(lane);
            rows[lane] = new double[axis.modes()];
            for (int j = 0; j < rule[0].length; j++) {
                axis.evaluate(Symmetry.NONE, 0, rule[0][j], functions);
                double weight = rule[1][j] * samples.output(0)[GridProgram.START + j * lanes + lane];
                Vectors.addMultiple(functions.length, weight, functions, rows[lane]);
            }
        }
    }

    /** Returns the row of a lane, or nothing if the axis resolves the coefficient. */
    public Optional<double[]> of(int lane) {
        return Optional.ofNullable(rows[lane]);
    }
}
