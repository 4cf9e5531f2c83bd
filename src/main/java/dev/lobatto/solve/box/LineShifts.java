package dev.lobatto.solve.box;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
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

    LineShifts(int axis, HelmholtzOperator operator) {
        this.operator = operator;
        this.axis = axis;
        List<BoxAxis> axes = operator.axes;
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

    /** Refuses a shift that is an eigenvalue of the operator, but for that of the constant in a singular problem. */
    void refuseResonance() {
        AxisEigenfunctions modes = operator.axes.get(axis).modes();
        double top = modes.largest();
        double floor = 0;
        int lines = operator.shape.with(axis, 1).size();
        for (int other = 0; other < operator.axes.size(); other++) {
            // Between walls that feed the solution an eigenvalue may be near zero, yet err as much as the next one.
            if (operator.axes.get(other) instanceof WalledAxis walled && !walled.walls.isDissipative()) {
                floor += operator.weights[other] / weight() * Math.pow(walled.walls.stretch(), 2);
            }
        }
        if (smallest() - top > Tolerances.RESONANCE * (Math.abs(top) + floor)) {
            return;
        }
        boolean singular = operator.isSingular();
        double[] own = modes.eigenvalues();
        for (int line = 0; line < lines; line++) {
            double shift = of(line);
            double tolerance = Tolerances.RESONANCE * (Math.abs(operator.shift) / weight() + Math.abs(shift) + floor);
            for (int mode = singular && line == 0 ? 1 : 0; shift <= top + tolerance && mode < own.length; mode++) {
                if (Math.abs(own[mode] - shift) <= tolerance) {
                    throw new SolveFailedException("the Helmholtz problem is resonant: its shift " + operator.shift
                            + " is an eigenvalue of the box, so it has no solution or infinitely many. Change the"
                            + " coefficient of the undifferentiated term, or the size of the box");
                }
            }
        }
    }
}
