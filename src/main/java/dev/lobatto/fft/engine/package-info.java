/** The table of back ends: who computes a transform, and the kernel that each one makes for a problem. */
package dev.lobatto.fft.engine;
