package dev.lobatto.solve.box;

import java.util.List;

/**
 * Once every other axis is diagonal, each line along the remaining axis k obeys {@code u'' - tau u = f/a_k}, with {@code
 * tau = (s - sum a_i mu_i)/a_k} for the eigenvalues mu_i of its modes.
 */
final class LineShifts {
    private final HelmholtzOperator operator;
    private final int axis;
    private final double[][] eigenvalues;
    private final double[] largest;

    LineShifts(List<BoxAxis> axes, int axis, HelmholtzOperator operator) {
        this.operator = operator;
        this.axis = axis;
        eigenvalues = new double[axes.size()][];
        largest = new double[axes.size()];
        for (int other = 0; other < axes.size(); other++) {
            if (other == axis) {
                eigenvalues[other] = new double[1];
            } else {
                AxisEigenfunctions modes = axes.get(other).modes();
                eigenvalues[other] = modes.eigenvalues();
                largest[other] = modes.largest();
            }
        }
    }

    /** Returns a_k. */
    double weight() {
        return operator.weights[axis];
    }

    /** Returns tau for a line, numbered row-major over the other axes. */
    double of(int line) {
        double shift = operator.shift;
        int rest = line;
        for (int other = eigenvalues.length - 1; other >= 0; other--) {
            shift -= operator.weights[other] * eigenvalues[other][rest % eigenvalues[other].length];
            rest /= eigenvalues[other].length;
        }
        return shift / weight();
    }

    /** Stores tau for consecutive lines. */
    void fill(int first, double[] shifts) {
        for (int line = 0; line < shifts.length; line++) {
            shifts[line] = of(first + line);
        }
    }

    double smallest() {
        double shift = operator.shift;
        for (int other = 0; other < largest.length; other++) {
            shift -= operator.weights[other] * largest[other];
        }
        return shift / weight();
    }
}
