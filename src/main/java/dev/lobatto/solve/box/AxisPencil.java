package dev.lobatto.solve.box;

import dev.lobatto.tensor.AxisMatrix;

/**
 * The discrete form {@code (A - tau C) v = T f}, {@code u = S v} of {@code u'' - tau u = f}, for series u and f.
 *
 * @param test T, which takes a series to as many equations as there are unknowns
 * @param trial S, whose columns meet the conditions
 * @param stiffness A, the product of T, the second derivative and S
 * @param mass C, the product of T and S
 * @param parts the number of independent problems: indices are coupled only if they differ by a multiple of it
 * @param lower the number of diagonals of A and C below the main one, within a part
 * @param upper the number above it
 */
public record AxisPencil(
        AxisMatrix test, AxisMatrix trial, AxisMatrix stiffness, AxisMatrix mass, int parts, int lower, int upper) {
    AxisPencil(AxisMatrix test, AxisMatrix trial, AxisMatrix stiffness, AxisMatrix mass, int parts) {
        this(
                test,
                trial,
                stiffness,
                mass,
                parts,
                Math.max(stiffness.lower(), mass.lower()) / parts,
                Math.max(stiffness.upper(), mass.upper()) / parts);
    }

    /** Returns the pencil of a matrix that acts on the series itself. */
    static AxisPencil of(AxisMatrix stiffness, int parts) {
        AxisMatrix identity = AxisMatrix.identity(stiffness.rows(), stiffness.rows());
        return new AxisPencil(identity, identity, stiffness, identity, parts);
    }

    public int unknowns() {
        return mass.rows();
    }
}
