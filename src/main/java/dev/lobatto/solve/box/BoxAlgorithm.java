package dev.lobatto.solve.box;

/** How the discrete equations of a box are solved. */
public enum BoxAlgorithm {
    /** {@link #SWEEPS} or {@link #DIAGONAL}, whichever is faster. */
    FASTEST,

    /** Diagonalises every axis but one, and sweeps along that. */
    SWEEPS,

    /** Diagonalises every axis. */
    DIAGONAL,

    /** Factors the whole sparse system. */
    KRONECKER
}
