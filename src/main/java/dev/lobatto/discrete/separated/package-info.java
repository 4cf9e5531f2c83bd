/** Solvers for operators that are sums of products of one operator for each axis. */
package dev.lobatto.discrete.separated;
