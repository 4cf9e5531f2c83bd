package dev.lobatto.fft.lines;

/** The sum that a transform takes along each axis, unnormalised as in FFTW. */
public sealed interface SumKind permits SumKind.Exponential, TrigonometricKind {
    /** The sums with {@code exp(-2 pi i jk/n)} forward, and its conjugate backward. */
    enum Exponential implements SumKind {
        /** Of complex values. */
        COMPLEX,
        /** Of real values, keeping half of the spectrum on the last axis. */
        REAL
    }
}
