package dev.lobatto.linalg.krylov;

/**
 * How an iteration ended.
 *
 * @param converged whether the residual met the tolerance
 * @param iterations the number of Krylov steps
 * @param relativeResidual |b - A x| / |b| in the 2-norm, recomputed from the returned x
 */
public record KrylovResult(boolean converged, int iterations, double relativeResidual) {}
