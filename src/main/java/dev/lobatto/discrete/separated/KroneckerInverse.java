package dev.lobatto.discrete.separated;

/** The factors of a sum of {@link KroneckerTerm}s: its inverse where it has the solver's form, and otherwise near that. */
sealed interface KroneckerInverse permits SeparatedSolver, CapacitanceSolver {
    /** Solves for the fields of x, which must not be the array of the rows. Allocates nothing. */
    void solve(double[] rows, double[] x);

    /** Returns whether what was factored is singular. It costs a few solves. */
    boolean isSingular();
}
