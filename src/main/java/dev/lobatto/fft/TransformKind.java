package dev.lobatto.fft;

import dev.lobatto.fft.lines.SumKind;
import dev.lobatto.fft.lines.TrigonometricKind;

/**
 * The sum that a forward transform takes along each axis. Indices j and k run from 0 to n - 1. Nothing is normalised:
 * the conventions are those of FFTW, and of SciPy's forward transforms.
 */
public enum TransformKind {
    /** {@code y_k = sum x_j exp(-2 pi i jk/n)}, on (real, imaginary) pairs. Backward, the exponent is positive. */
    COMPLEX,

    /**
     * {@link #COMPLEX} for real x, keeping {@code k = 0..n/2} on the last axis. Backward, the input is that half of a
     * Hermitian spectrum; of one that is not Hermitian, the real part of the sum is returned.
     */
    REAL,

    /** {@code y_k = x_0 + (-1)^k x_(n-1) + 2 sum_(0<j<n-1) x_j cos(pi jk/(n-1))}, for n of 2 or more. */
    COSINE_I,

    /** {@code y_k = 2 sum x_j cos(pi (j+1/2) k/n)}. */
    COSINE_II,

    /** {@code y_k = x_0 + 2 sum_(j>0) x_j cos(pi j (k+1/2)/n)}. */
    COSINE_III,

    /** {@code y_k = 2 sum x_j cos(pi (j+1/2)(k+1/2)/n)}. */
    COSINE_IV,

    /** {@code y_k = 2 sum x_j sin(pi (j+1)(k+1)/(n+1))}. */
    SINE_I,

    /** {@code y_k = 2 sum x_j sin(pi (j+1/2)(k+1)/n)}. */
    SINE_II,

    /** {@code y_k = (-1)^k x_(n-1) + 2 sum_(j<n-1) x_j sin(pi (j+1)(k+1/2)/n)}. */
    SINE_III,

    /** {@code y_k = 2 sum x_j sin(pi (j+1/2)(k+1/2)/n)}. */
    SINE_IV;

    /** Returns the kind whose sum the backward transform takes: types II and III undo each other. */
    public TransformKind inverse() {
        return switch (this) {
            case COSINE_II -> COSINE_III;
            case COSINE_III -> COSINE_II;
            case SINE_II -> SINE_III;
            case SINE_III -> SINE_II;
            default -> this;
        };
    }

    /** Returns the sum in the terms of the back ends. */
    SumKind sum() {
        return switch (this) {
            case COMPLEX -> SumKind.Exponential.COMPLEX;
            case REAL -> SumKind.Exponential.REAL;
            case COSINE_I -> TrigonometricKind.DCT1;
            case COSINE_II -> TrigonometricKind.DCT2;
            case COSINE_III -> TrigonometricKind.DCT3;
            case COSINE_IV -> TrigonometricKind.DCT4;
            case SINE_I -> TrigonometricKind.DST1;
            case SINE_II -> TrigonometricKind.DST2;
            case SINE_III -> TrigonometricKind.DST3;
            case SINE_IV -> TrigonometricKind.DST4;
        };
    }

    /** Returns the period of the sequence that n values stand for. */
    long period(int n) {
        return switch (this) {
            case COMPLEX, REAL -> n;
            case COSINE_I -> 2 * (n - 1L);
            case SINE_I -> 2 * (n + 1L);
            default -> 2L * n;
        };
    }
}
