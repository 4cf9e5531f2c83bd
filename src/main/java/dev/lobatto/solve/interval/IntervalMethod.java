package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;

/**
 * A named discretisation. All seek polynomials of n terms that meet the conditions, and differ in the sense in which the
 * residual vanishes. An equation of order r yields n - r rows.
 */
public sealed interface IntervalMethod {
    /** The residual is orthogonal to the first n - r polynomials of the family. Dense. */
    record Tau() implements IntervalMethod {}

    /** The Chebyshev tau equations, integrated r times, which makes them banded. */
    record QuasiInverse() implements IntervalMethod {}

    /**
     * The residual is orthogonal, under the family's weight, to the polynomials that meet the conditions. Banded
     * where the coefficients have short series, and otherwise dense.
     *
     * @param chebyshevLegendre whether the weight is Legendre's and the data are interpolated at Chebyshev nodes
     */
    record Galerkin(boolean chebyshevLegendre) implements IntervalMethod {}

    /**
     * The residual vanishes at n - r points, which for r = 2 are the family's inner Lobatto nodes. Dense.
     *
     * @param nodal whether the unknowns are values at the Lobatto nodes rather than coefficients
     */
    record Collocation(boolean nodal) implements IntervalMethod {}

    /** Galerkin's method after integration by parts, with the Legendre-Lobatto rule for every integral. Dense. */
    record WeakCollocation() implements IntervalMethod {}

    /**
     * Collocation without its matrix: in the strong form on Chebyshev nodes, or in the weak form on Legendre nodes.
     *
     * @param tolerance the relative error at which to stop, if rounding does not stop the iteration first
     */
    record Iterative(boolean weak, Krylov krylov, Preconditioner preconditioner, double tolerance)
            implements IntervalMethod {}

    /** The iteration. Conjugate gradients need the weak form. */
    enum Krylov {
        CG,
        BICGSTAB,
        GMRES
    }

    /** The banded operator that stands in for the spectral one. Finite elements need the weak form. */
    enum Preconditioner {
        FINITE_DIFFERENCE,
        FINITE_ELEMENT,
        CONSTANT_COEFFICIENT
    }

    /**
     * Solves a system with n terms for each unknown.
     *
     * @throws InvalidInputException with the reason, if the method does not apply
     * @throws SolveFailedException if the discrete system is singular or the iteration does not converge
     */
    default IntervalSolution solve(IntervalSystem system, Polynomials family, int n) {
        UnitSystem unit = new UnitSystem(system, n);
        return switch (this) {
            case Tau _ -> WeightedResiduals.tau(unit, family);
            case QuasiInverse _ -> QuasiInverseMatrix.solve(unit);
            case Galerkin galerkin ->
                galerkin.chebyshevLegendre()
                        ? WeightedResiduals.galerkin(unit.interpolated(), Polynomials.legendre())
                        : WeightedResiduals.galerkin(unit, family);
            case Collocation collocation -> WeightedResiduals.collocation(unit, family, collocation.nodal());
            case WeakCollocation _ -> WeakForm.solveDirectly(unit);
            case Iterative iterative -> CollocationIteration.solve(unit, iterative);
        };
    }
}
