package dev.lobatto.solve.interval;

/**
 * The answer of a method.
 *
 * @param series for each unknown its Chebyshev coefficients, in the variable that runs from -1 to 1 over the interval
 * @param iterations the number of Krylov steps, or 0 for a direct method
 * @param algebraicError an estimate of the relative error that rounding or an unfinished iteration has left
 */
public record IntervalSolution(double[][] series, int iterations, double algebraicError) {}
