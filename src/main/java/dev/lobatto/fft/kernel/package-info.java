/** The seam between the public transform plan and its back ends. */
package dev.lobatto.fft.kernel;
