/**
 * Fast solvers for Poisson and Helmholtz problems in boxes: {@link dev.lobatto.solve.Helmholtz} to spectral accuracy, and
 * {@link dev.lobatto.solve.FiniteDifferencePoisson} to second order.
 */
package dev.lobatto.solve;
