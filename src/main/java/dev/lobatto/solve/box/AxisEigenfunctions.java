package dev.lobatto.solve.box;

import dev.lobatto.tensor.LineMap;

/**
 * The eigenfunctions of the second derivative along an axis. Two conditions leave two places of a line without a mode:
 * those repeat another eigenvalue, and their amplitudes are never read.
 *
 * @param eigenvalues one for each place; where the constant is a mode, it is the first, is 1, and has exactly zero
 * @param forward takes a right-hand side, in the caller's form, to amplitudes
 * @param backward takes amplitudes to the caller's form
 */
public record AxisEigenfunctions(double[] eigenvalues, LineMap forward, LineMap backward) {
    /** Returns the largest eigenvalue. */
    public double largest() {
        double largest = Double.NEGATIVE_INFINITY;
        for (double eigenvalue : eigenvalues) {
            largest = Math.max(largest, eigenvalue);
        }
        return largest;
    }
}
