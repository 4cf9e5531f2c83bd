package dev.lobatto.ffi;

/**
 * The outcome of loading a native library.
 *
 * @param detail where the library came from or, if it is not loaded, the cause and the remedy
 */
public record LibraryStatus(boolean loaded, String detail) {}
