package dev.lobatto.solve.walls;

import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Dense;

/**
 * The conditions along one axis of a box, with two sets of series that give 1 in one of them and 0 in the others. Data
 * on the walls are lifted into the box with the first set, and reconciled along its edges with the second.
 *
 * @param functionals what the conditions do to a series, as rows
 * @param smooth polynomials of low degree, as columns
 * @param sharp polynomials that are concentrated at the walls, as columns
 */
public record WallDuals(AxisMatrix functionals, AxisMatrix smooth, AxisMatrix sharp) {
    /** Finds the smooth series and the sharp ones among the columns of two matrices. */
    public static WallDuals of(Dense functionals, Dense smooth, Dense sharp) {
        int m = functionals.rows();
        Dense leading = Dense.of(m, smooth.rows(), functionals::at);
        return new WallDuals(
                AxisMatrix.of(m, functionals.columns(), functionals::at),
                AxisMatrix.of(smooth.rows(), m, leading.dualAmong(smooth)::at),
                AxisMatrix.of(functionals.columns(), m, functionals.dualAmong(sharp)::at));
    }
}
