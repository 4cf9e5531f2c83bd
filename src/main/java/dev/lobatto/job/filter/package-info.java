/** What the solver keys {@code filter} and {@code shocks} do to a series. */
package dev.lobatto.job.filter;
