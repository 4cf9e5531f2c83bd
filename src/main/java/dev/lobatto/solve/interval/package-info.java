/**
 * The classical discretisations of a linear system on an interval, for users who ask for one by name. {@link
 * dev.lobatto.solve.interval.IntervalMethod} lists them.
 */
package dev.lobatto.solve.interval;
