package dev.lobatto.basis.family;

import dev.lobatto.plan.InvalidInputException;

/** The first functions of an unbounded or mapped range, whose derivatives are taken by full matrices. */
public sealed interface StretchedFunctions permits ScaledFunctions, MappedPolynomials {
    /** Entries below this are flushed, since products with them would be subnormal, which is slow. */
    double NEGLIGIBLE = 1e-120;

    /** Refuses a size whose matrices would not fit in memory; {@code basis} names it in the error. */
    static void requireRoom(int size, Object basis) {
        // The matrices of a few derivatives, on a grid of two to three times the size, and their products.
        if (200.0 * size * size > Runtime.getRuntime().maxMemory() || size > 20_000) {
            throw new InvalidInputException(
                    "domain",
                    "the transforms of " + basis + " are full matrices, which would not fit in memory; lower n");
        }
    }

    int modes();

    /** Stores a derivative of every function at a position, which may be an infinite end. */
    void evaluate(int derivative, double position, double[] row);

    /** Returns a derivative of every function at every node, nodes by modes. */
    default double[] matrix(int derivative, double[] nodes) {
        double[] row = new double[modes()];
        double[] matrix = new double[Math.multiplyExact(nodes.length, row.length)];
        for (int j = 0; j < nodes.length; j++) {
            evaluate(derivative, nodes[j], row);
            for (int k = 0; k < row.length; k++) {
                matrix[j * row.length + k] = Math.abs(row[k]) < NEGLIGIBLE ? 0 : row[k];
            }
        }
        return matrix;
    }
}
