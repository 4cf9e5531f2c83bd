package dev.lobatto.job;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives a formula such as sin(x) / x its limit at the grid points where it has no value. */
final class RemovableGaps {

    /** The part of the range at which the error of a cubic, the fourth power of this, is rounding. */
    private static final double STEP = 1e-4;

    /** A limit exists if the cubic and the straight line agree to this part of the function. */
    private static final double AGREEMENT = 1e-4;

    /** The weights that extrapolate a cubic, and a straight line, from one to four steps away. */
    private static final double[] CUBIC = {4, -6, 4, -1};

    private static final double[] LINEAR = {2, -1, 0, 0};

    private RemovableGaps() {}

    /** Replaces each NaN among the values of a function on a grid by its limit, if it plainly has one. */
    static void fill(Discretization on, List<Grid> grids, int axes, Expr function, double[] values) {
        if (axes == 0 || Arrays.stream(values).noneMatch(Double::isNaN)) {
            return;
        }
        double[] cubic = new double[values.length];
        double[] linear = new double[values.length];
        for (int steps = 1; steps <= CUBIC.length; steps++) {
            List<Grid> moved = new ArrayList<>();
            for (int axis = 0; axis < grids.size(); axis++) {
                moved.add(new PointGrid(
                        on.domain().axis(axis), movedInwards(grids.get(axis).nodes(), steps)));
            }
            GridProgram program = new GridProgram(on, moved, axes, List.of(function), GridProgram.FROZEN);
            program.freeze();
            for (int at = 0; at < values.length; at++) {
                cubic[at] += CUBIC[steps - 1] * program.output(0)[at];
                linear[at] += LINEAR[steps - 1] * program.output(0)[at];
            }
        }
        double size = Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        for (int at = 0; at < values.length; at++) {
            if (Double.isNaN(values[at]) && Math.abs(cubic[at] - linear[at]) <= AGREEMENT * size) {
                values[at] = cubic[at];
            }
        }
    }

    /** A step is a small part of the range, and at most a hundredth of the mean spacing. */
    private static double[] movedInwards(double[] nodes, int steps) {
        double range = nodes[nodes.length - 1] - nodes[0];
        double distance = steps * range * Math.min(STEP, 0.01 / nodes.length);
        double[] moved = new double[nodes.length];
        Arrays.setAll(moved, j -> nodes[j] + (2 * j < nodes.length ? distance : -distance));
        return moved;
    }
}
