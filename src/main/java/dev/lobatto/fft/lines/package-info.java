/**
 * What is asked of a back end, and what it returns: a {@code TransformProblem} and its kernel, or real transforms along
 * the middle axis of an array of shape [outer][length][inner]. All leave their inputs intact, allocate nothing when
 * warm, and serve one thread at a time. Outputs must not overlap inputs.
 */
package dev.lobatto.fft.lines;
