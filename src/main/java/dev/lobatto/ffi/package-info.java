/** Finding, loading and calling the native libraries. The bindings themselves are under {@code native/}. */
package dev.lobatto.ffi;
