/**
 * Real transforms along the middle axis of an array of shape [outer][length][inner]. They leave their inputs intact,
 * allocate nothing when warm, and serve one thread at a time. Outputs must not overlap inputs.
 */
package dev.lobatto.fft.lines;
