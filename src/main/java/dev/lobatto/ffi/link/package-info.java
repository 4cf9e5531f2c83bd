/** Linking of native functions, below both the bindings and the loaders that call them. */
package dev.lobatto.ffi.link;
