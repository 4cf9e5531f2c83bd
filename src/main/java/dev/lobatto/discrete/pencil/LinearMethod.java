package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Optional;

/**
 * One way to solve with the linear terms of a structure: an entry in the table of methods. It says whether it applies and
 * what it costs, and makes the pencil. A job learns all that it may know about the shape of its domain from these answers.
 */
public interface LinearMethod {
    /**
     * What the solves of a method cost.
     *
     * @param direct whether it factors small or banded matrices, so that a solve costs about one evaluation of the
     *     equations and each lane can have matrices of its own
     * @param innerIterations about how many times a solve repeats its transforms
     * @param constantCoefficients whether its matrices take no coefficient that varies, so that every Jacobian of a
     *     nonlinear problem takes many Krylov iterations
     */
    record Cost(boolean direct, int innerIterations, boolean constantCoefficients) {
        /** The cost of a small or banded matrix for each mode. */
        public static final Cost DIRECT = new Cost(true, 1, false);
    }

    /** Returns whether this method can solve a structure. */
    boolean applies(Structure structure);

    /** Returns what its solves cost. */
    Cost cost(Structure structure);

    /**
     * Makes the pencil of terms that fit its matrices. It leaves the scalars and their conditions alone.
     *
     * @param first for each block the terms of the first operator; no lists at all if that is zero
     * @param exact whether coefficients are kept to rounding; a preconditioner may shorten them to keep its band narrow
     */
    Pencil pencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact);

    /** Returns whether this is the method that a user's {@code solver.method} names, other than an iterative one. */
    boolean isNamedBy(Solver.Method name);

    /** Returns a warning if a {@code solver.method} that it accepts does not serve for all of the equations. */
    default Optional<Warning> unheededName(Discretization on) {
        return Optional.empty();
    }

    /** Returns whether an operator with constant coefficients is a small matrix for each mode, with no walls. */
    default boolean isDiagonal() {
        return false;
    }

    /** Plans how residuals become its rows. */
    default RowReduction rows(Discretization on) {
        return RowReduction.TRUNCATION;
    }

    /** Returns about how many vectors a steady solve keeps, for an operator that has been sorted for this method. */
    default int steadyVectors(Structure structure, ModalTerms operator) {
        return 12;
    }

    /** Returns the set of axes along which its matrices can take a coefficient that varies. */
    default int coefficientAxes(Structure structure) {
        return cost(structure).constantCoefficients() ? 0 : structure.walled();
    }

    /** Returns a coefficient that its matrices can take, near that of a term, for a preconditioner. */
    default Expr nearestCoefficient(Structure structure, Domain domain, Block block, Term term) {
        return ModalTerms.averaged(term, block, domain, ~coefficientAxes(structure));
    }

    /** Returns whether a term of an equation fits its matrices, but would turn a fast solve into an iteration. */
    default boolean isSlowedBy(Structure structure, Block block, Term term) {
        return false;
    }

    /** Returns whether its solvers can {@link Factors#lagPressure correct a multiplier} for less than finding it anew. */
    default boolean canLagMultipliers(Structure structure) {
        return false;
    }

    /** Returns whether the wall conditions of a field may stand on its rate instead. */
    default boolean takesConditionsOnRates(Structure structure) {
        return true;
    }
}
