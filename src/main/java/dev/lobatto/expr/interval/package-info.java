/** Interval arithmetic on known functions, which finds the features that fall between any set of samples. */
package dev.lobatto.expr.interval;
