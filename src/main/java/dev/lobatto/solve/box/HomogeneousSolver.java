package dev.lobatto.solve.box;

/** Solves {@code sum a_i d^2u/dx_i^2 - s u = f} with zero data on the walls. */
sealed interface HomogeneousSolver extends AutoCloseable permits DiagonalSolver, KroneckerSolver {
    /** Takes note of the numbers that the {@link Operator} now has, or refuses them if they are resonant. */
    void prepare();

    /**
     * Solves; u may be f. A singular problem is solved for {@code f - c}, up to a constant.
     *
     * @return c, or zero if the problem is not singular
     */
    double solve(double[] f, int fAt, double[] u, int uAt);

    String describe();

    @Override
    void close();
}
