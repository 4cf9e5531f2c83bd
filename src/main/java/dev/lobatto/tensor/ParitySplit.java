package dev.lobatto.tensor;

/**
 * How a line of n entries falls into an even part of (n + 1)/2 and an odd part of n/2. Once split, the parts follow one
 * another.
 */
public enum ParitySplit {
    /** The parts already follow one another, or there is only one. */
    NONE,

    /** Coefficients, whose parts are those of even and of odd degree. */
    PARITY,

    /** Values on a symmetric grid: entry j of each part is {@code (u_(n-1-j) +- u_j)/2}. */
    MIRROR
}
