/** Lobatto's side of each benchmark, and the peers that are written in Java. */
package dev.lobatto.jmh;
