package dev.lobatto.branch.trace;

/**
 * The solvers for one set of equations. They share one linearisation, and keep nothing from one call to the next.
 *
 * @param heartbeat runs often, and may throw to end the work
 */
record Tools(
        Equations equations,
        Linearization linearization,
        Corrector corrector,
        Stability stability,
        Runnable heartbeat) {
    static Tools of(Equations equations, double tolerance, boolean matrixFree, Runnable heartbeat) {
        Linearization at = new Linearization(equations, matrixFree);
        BorderedSolver solver = new BorderedSolver(at);
        return new Tools(equations, at, new Corrector(at, solver, tolerance), new Stability(at, solver), heartbeat);
    }
}
