/** Expressions evaluated pointwise on grids, and projected onto the rows of a system. */
package dev.lobatto.discrete.grid;
