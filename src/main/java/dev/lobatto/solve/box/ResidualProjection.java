package dev.lobatto.solve.box;

/** The sense in which the residual of an equation vanishes along an axis between walls. */
public enum ResidualProjection {
    /** The leading coefficients of the residual vanish. The equations are dense. */
    TAU,
    /**
     * Banded equations. For Chebyshev series they are those of {@link #TAU} times the quasi-inverse of the second
     * derivative, and for Legendre series those of Galerkin's method.
     */
    BANDED,
    /** The residual vanishes at the interior nodes. The equations are banded for Chebyshev series. */
    COLLOCATION,
    /** It is orthogonal to the polynomials of a {@link GalerkinAxis}, for an equation of any order. */
    GALERKIN,
    /** It is a divergence, and orthogonal to the polynomials of a {@link PressureAxis}. */
    PRESSURE;

    /** Returns whether this is for a {@link WalledAxis}, whose modes follow the numbers in its two conditions. */
    public boolean isSecondOrder() {
        return this != GALERKIN && this != PRESSURE;
    }
}
