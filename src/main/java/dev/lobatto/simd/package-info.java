/** Hand-written Vector API kernels, each with a scalar twin, and the vector width that they share. */
package dev.lobatto.simd;
