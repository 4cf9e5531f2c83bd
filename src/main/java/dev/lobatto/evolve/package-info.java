/** The job of evolving in time. Not exported. */
package dev.lobatto.evolve;
