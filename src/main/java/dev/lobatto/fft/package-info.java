/**
 * Fast Fourier, cosine and sine transforms of every length. Describe one with {@link dev.lobatto.fft.Transform}, plan
 * it once and execute the plan many times.
 */
package dev.lobatto.fft;
