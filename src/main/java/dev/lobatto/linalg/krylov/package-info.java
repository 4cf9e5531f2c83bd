/** Iterations that know a matrix only by its action: linear solvers and an eigenvalue solver. */
package dev.lobatto.linalg.krylov;
