package dev.lobatto.solve.box;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import java.util.List;

/** Finds a shift that is an eigenvalue of the operator, where the solution would be rounding error magnified. */
final class Resonance {

    private Resonance() {}

    /** Throws if some mode but the constant of a singular problem is resonant. */
    static void refuse(List<BoxAxis> axes, int last, LineShifts shifts, HelmholtzOperator operator) {
        AxisEigenfunctions modes = axes.get(last).modes();
        double largest = modes.largest();
        double floor = 0;
        int lines = 1;
        for (int axis = 0; axis < axes.size(); axis++) {
            lines *= axis == last ? 1 : axes.get(axis).size();
            // Between walls that feed the solution an eigenvalue may be near zero, yet err as much as the next one.
            if (axes.get(axis) instanceof WalledAxis walled && !walled.walls().isDissipative()) {
                floor += operator.weights[axis]
                        / shifts.weight()
                        * Math.pow(walled.walls().stretch(), 2);
            }
        }
        if (shifts.smallest() - largest > Tolerances.RESONANCE * (Math.abs(largest) + floor)) {
            return;
        }
        boolean singular = operator.isSingularOn(axes);
        double[] eigenvalues = modes.eigenvalues();
        for (int line = 0; line < lines; line++) {
            double shift = shifts.of(line);
            double tolerance =
                    Tolerances.RESONANCE * (Math.abs(operator.shift) / shifts.weight() + Math.abs(shift) + floor);
            for (int mode = singular && line == 0 ? 1 : 0;
                    shift <= largest + tolerance && mode < eigenvalues.length;
                    mode++) {
                if (Math.abs(eigenvalues[mode] - shift) <= tolerance) {
                    throw new SolveFailedException("the Helmholtz problem is resonant: its shift " + operator.shift
                            + " is an eigenvalue of the box, so it has no solution or infinitely many. Change the"
                            + " coefficient of the undifferentiated term, or the size of the box");
                }
            }
        }
    }
}
