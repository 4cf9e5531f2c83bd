package dev.lobatto.fft;

/** The code that computes a transform. The back ends agree to rounding error. */
public enum FftBackend {
    /** The planner chooses, and never fails for want of FFTW. */
    AUTO,

    /** FFTW. Planning is refused, with the reason, where the library cannot be loaded. */
    FFTW,

    /** Lobatto's own transforms, which need no native library. */
    JAVA
}
