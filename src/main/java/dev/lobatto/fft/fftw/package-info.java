/** The FFTW back end. */
package dev.lobatto.fft.fftw;
