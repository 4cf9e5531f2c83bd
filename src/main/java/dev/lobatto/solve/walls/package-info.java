/** Conditions at the ends of an interval, and the polynomials that meet them. Intervals and boxes share these. */
package dev.lobatto.solve.walls;
