/**
 * The functions themselves: their values, zeros, recurrences and maps, from plain numbers. Both the public classes of
 * {@code basis} and the axes of the engine are built on them. Not exported.
 */
package dev.lobatto.basis.family;
