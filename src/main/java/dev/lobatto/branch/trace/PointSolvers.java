package dev.lobatto.branch.trace;

/**
 * The solvers for one set of equations. They share one linearisation, and keep nothing from one call to the next.
 *
 * @param heartbeat runs often, and may throw to end the work
 */
record PointSolvers(
        Equations equations,
        Linearization linearization,
        Corrector corrector,
        Stability stability,
        Runnable heartbeat) {
    /** An unknown below this part of the state is too noisy for a unit of its own. */
    private static final double DIRECT_NOISE = 1e-8;

    /** The same for iterations, which leave more noise than matrices do. */
    private static final double ITERATIVE_NOISE = 1e-5;

    static PointSolvers of(Equations equations, double tolerance, boolean matrixFree, Runnable heartbeat) {
        Linearization at = new Linearization(equations, matrixFree);
        BorderedSolver solver = new BorderedSolver(at);
        return new PointSolvers(
                equations, at, new Corrector(at, solver, tolerance), new Stability(at, solver), heartbeat);
    }

    /** Returns units that also suit the small unknowns at a place. */
    Scales fitted(Scales scales, double[] z) {
        double noise = linearization.isDirect() ? DIRECT_NOISE : ITERATIVE_NOISE;
        return scales.fitted(z, equations.unknownEnds(), noise * Math.max(scales.state(), Point.stateNorm(z)));
    }
}
