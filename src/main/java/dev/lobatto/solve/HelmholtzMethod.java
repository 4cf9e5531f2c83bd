package dev.lobatto.solve;

/** How a {@link Helmholtz} problem is solved. On Chebyshev axes the three that are compared give one tau solution. */
public enum HelmholtzMethod {
    /**
     * The algorithm of {@link #QIMD} for the collocation equations (Galerkin's on a Legendre axis), which are more accurate
     * near singular corners. The last axis is diagonalised too where that is faster.
     */
    AUTO,

    /** Quasi-inverse matrix diagonalization: banded matrices, diagonalised on every axis but one and swept along that. */
    QIMD,

    /** The banded matrices of all axes as one sparse system, factored. For comparison; large boxes are refused. */
    QUASI_INVERSE,

    /** The dense matrices of the tau method, diagonalised on every axis. */
    DIAGONALIZATION,

    /** The equation imposed at the interior nodes. It is refused where its eigenvalues are complex, as between Neumann walls on Legendre nodes. */
    COLLOCATION
}
