/** The steady job. Not exported. */
package dev.lobatto.steady;
