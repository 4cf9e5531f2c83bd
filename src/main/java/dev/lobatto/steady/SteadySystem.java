package dev.lobatto.steady;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.grid.SymbolWatch;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.List;

/** The steady equations F(x) = 0 at one resolution, with their symbolic Jacobian J and its factors. */
final class SteadySystem {
    /** Where the Jacobian takes many Krylov iterations, a few more Newton steps cost less than accurate ones. */
    private static final double INEXACT_STEP = 1e-4;

    /** Elsewhere a Newton step is solved so well that its convergence stays quadratic. */
    private static final double ACCURATE_STEP = 1e-10;

    final Residual residual;
    final Pencil jacobian;
    final Factors factors;
    private final Discretization on;
    private final SymbolWatch coefficients;

    /** Whether a coefficient holds the caller's code, which may answer differently in the next execution. */
    private final boolean calls;

    /** Whether the factors are accurate, and so direct: no solve has any bearing on the next. */
    private boolean accurate;

    SteadySystem(Discretization on, Pencil.Matrices matrices) {
        this.on = on;
        Structure structure = on.structure();
        residual = new Residual(on, structure.map(row -> row));
        List<Expr> linearized = structure.map(Calculus::linearize);
        jacobian = LinearMethods.pencil(on, structure.map(row -> Expr.ZERO), linearized, matrices);
        coefficients = new SymbolWatch(on, linearized);
        calls = linearized.stream().anyMatch(row -> row.has(Expr.CALL));
        factors = jacobian.newFactors(
                isLinear(structure)
                        ? Tolerances.FULL_ACCURACY
                        : hasDearSteps(structure) ? INEXACT_STEP : ACCURATE_STEP);
    }

    static boolean isLinear(Structure structure) {
        return structure.map(Calculus::linearize).stream().noneMatch(row -> row.has(Expr.STATE));
    }

    /** Returns whether the Jacobian of a nonlinear system would take many Krylov iterations. */
    static boolean hasDearSteps(Structure structure) {
        return LinearMethods.choose(structure).cost(structure).constantCoefficients();
    }

    /** Factors a linear system, unless it has accurate factors for the same numbers; returns whether they are accurate. */
    boolean factorLinear(double[] x) {
        if (coefficients.hasMoved() || calls || !accurate) {
            accurate = false;
            factorAt(x);
            accurate = factors.isAccurate();
        }
        return accurate;
    }

    /** Factors the Jacobian at a state. */
    void factorAt(double[] x) {
        double[] ones = new double[on.lanes()];
        Arrays.fill(ones, 1);
        on.arguments().state = x;
        jacobian.assemble();
        factors.factor(new double[on.lanes()], ones);
    }
}
