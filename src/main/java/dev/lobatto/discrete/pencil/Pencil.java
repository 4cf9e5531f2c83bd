package dev.lobatto.discrete.pencil;

import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;

/**
 * Two linear operators A and B from coefficients to rows, and solvers for a A + b B. The first is typically a mass and the
 * second a stiffness or a Jacobian. The second also holds the defect of each free constant, so b must not be zero.
 */
public interface Pencil {
    /** Which coefficients are built into matrices. The others are applied on the grid, and only approximated in solves. */
    enum Matrices {
        /** Those that are constant in space: cheap to assemble, for operators that are factored often and solved once. */
        CONSTANT,
        /** Also those that vary along the walled axis alone: for operators that are solved many times. */
        BANDED
    }

    /** Evaluates the coefficients from the current arguments. Factors must be computed again afterwards. */
    void assemble();

    /** Does the part of {@link #assemble} that products need, which may be far cheaper. */
    default void assembleProducts() {
        assemble();
    }

    /** Does the rest of it, from the same arguments. */
    default void assembleSolvers() {}

    /** Adds A x to y. */
    void addFirst(double[] x, double[] y);

    /** Adds B x to y. */
    void addSecond(double[] x, double[] y);

    /** Stores (a A + b B) x in y. */
    default void multiply(double a, double b, double[] x, double[] y) {
        Arrays.fill(y, 0);
        if (a != 0) {
            addFirst(x, y);
            Vectors.scale(y.length, a / b, y, y);
        }
        addSecond(x, y);
        if (b != 1) {
            Vectors.scale(y.length, b, y, y);
        }
    }

    /** Returns a solver with its own storage; an iterative one stops at the given relative residual. */
    Factors newFactors(double tolerance);

    /** Returns a cheap solver for operators near these, to precondition an iteration. It leaves the scalars alone. */
    default Factors newPreconditioner() {
        return newFactors(Tolerances.FULL_ACCURACY);
    }

    /** Returns the method, for people to read. */
    String describe();
}
