package dev.lobatto.solve.box;

/** Which n - 2 conditions on the residual of an equation accompany the two conditions at the walls. */
public enum Projection {
    /**
     * Banded equations. For Chebyshev series they are those of {@link #TAU} times the quasi-inverse of the second
     * derivative, and for Legendre series those of Galerkin's method.
     */
    BANDED,

    /** Dense equations: the leading coefficients of the residual vanish. */
    TAU,

    /** The residual vanishes at the interior nodes. */
    COLLOCATION,

    /**
     * {@link #COLLOCATION} for Chebyshev series and {@link #BANDED} for Legendre series. Both are banded and, unlike the
     * tau method, converge where the data jump at a corner.
     */
    ROBUST
}
