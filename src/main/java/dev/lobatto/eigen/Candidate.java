package dev.lobatto.eigen;

import dev.lobatto.field.Complex;

/**
 * An eigenpair of one discretization, which may or may not be one of the problem.
 *
 * @param vector the packed coefficients, at length 1
 * @param tail its last coefficients relative to its largest, or zero if they are too small to worry about
 * @param rough whether it lay so far from the shift that rounding has cost it digits
 */
record Candidate(Complex value, double[] vector, double tail, boolean rough) {
    private static final double PLAUSIBLE_TAIL = 1e-3;

    /** Returns whether the eigenfunction is resolved well enough to be no artefact of the grid. */
    boolean isPlausible() {
        return tail <= PLAUSIBLE_TAIL;
    }
}
