/** Linear operators on a system, and their solvers, chosen by structure. */
package dev.lobatto.discrete.linear;
