/** Pseudo-arclength continuation, stability and bifurcations of any {@link dev.lobatto.branch.trace.Equations}. */
package dev.lobatto.branch.trace;
