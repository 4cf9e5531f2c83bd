/**
 * Kernels generated at plan time. A straight-line graph of arithmetic becomes one flat loop in a hidden class, in scalar
 * or in vector instructions, with the same bits either way.
 */
package dev.lobatto.codegen;
