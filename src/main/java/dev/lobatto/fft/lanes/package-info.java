/** The Java FFT: generated passes that transform one line in each vector lane. */
package dev.lobatto.fft.lanes;
