/**
 * Fast solvers for {@code sum a_i d^2u/dx_i^2 - s u = f} on a product of axes. Each axis is a {@link
 * dev.lobatto.solve.box.BoxAxis}; {@link dev.lobatto.solve.box.BoxSolver} puts them together.
 */
package dev.lobatto.solve.box;
