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
    static PointSolvers of(Equations equations, double tolerance, boolean matrixFree, Runnable heartbeat) {
        Linearization at = new Linearization(equations, matrixFree);
        BorderedSolver solver = new BorderedSolver(at);
        return new PointSolvers(
                equations, at, new Corrector(at, solver, tolerance), new Stability(at, solver), heartbeat);
    }

    /** Returns units that also suit the small unknowns at a place. Iterations leave more noise in them than matrices do. */
    Scales fitted(Scales scales, double[] z) {
        double noise = linearization.isDirect() ? 1e-8 : 1e-5;
        return scales.fitted(z, equations.unknownEnds(), noise * Math.max(scales.state(), Span.stateNorm(z)));
    }
}
