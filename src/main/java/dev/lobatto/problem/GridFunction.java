package dev.lobatto.problem;

/**
 * The caller's own code as a term: a real field as a function of the time and of other fields, such as a closure model or a
 * measured forcing. It sees whole fields, so it need not be local.
 *
 * {@snippet :
 * Problem.builder()
 *         .function("drag", (time, arguments, result) -> Arrays.setAll(result, j -> -Math.pow(arguments[0][j], 3)))
 *         .equation("dt(u) = dxx(u) + drag(u)");
 * }
 *
 * <p>It is called for one member at a time, on the thread that runs that member: the executing thread for a single run, and
 * several threads at once for a sweep or a batch, unless {@link Solver#threads} is 1. Stages, rejected steps and checks all
 * call it, at times that repeat or go back and with fields that need not be the solution. So its result must follow from its
 * arguments and the time, and from nothing that changes while a run advances. What it throws reaches whoever executes the plan.
 */
@FunctionalInterface
public interface GridFunction {
    /**
     * Computes the field. All arrays hold values on the problem's grid, row-major in the order of the axes, and are lent for
     * this call only. Their length follows the size of an axis that is automatic.
     *
     * @param time that of the stage, or 0 in a steady problem
     * @param arguments one finite field for each argument in the text; a number is repeated over the grid
     * @param result zeros, to be overwritten
     */
    void evaluate(double time, double[][] arguments, double[] result);
}
