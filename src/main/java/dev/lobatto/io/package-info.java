/** Reads a problem file into the public interface, with one class for each of its tables. */
package dev.lobatto.io;
