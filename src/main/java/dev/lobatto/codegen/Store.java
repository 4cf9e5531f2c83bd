package dev.lobatto.codegen;

/** Writes the node {@code value} at a displacement from the position of a stream. */
record Store(int stream, int displacement, int value) {}
