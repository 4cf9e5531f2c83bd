/**
 * Linear operators with constant coefficients on several walled axes, and their fast solvers.
 *
 * <p>The rows of an equation are the coefficients of its residual, reduced modulo the few polynomials along each axis that
 * its test functions cannot see ({@link dev.lobatto.discrete.box.TauFunctions}). That empties the last places, which the
 * conditions take. A solve lifts the wall data, eliminates the fields that have no conditions, and then goes through the
 * groups of coupled fields, each in the eigenfunctions of its axes.
 */
package dev.lobatto.discrete.box;
