package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import java.util.List;
import java.util.Optional;

/** Solves the equations of a {@link CoupledFields} with zero data on the walls. It keeps its plans when its numbers change. */
sealed interface CoupledSolver permits ScalarSolver, SparseSystemSolver, ModeBlocks, PlateSolver, StokesSolver {
    /**
     * What a solver is asked to invert.
     *
     * @param gauges for each free constant, a term whose coefficient is the weight of its defect
     * @param lenient whether it is only a preconditioner, which must make do where it is singular
     * @param tolerance the relative residual at which an inner iteration stops
     */
    record Task(CoupledFields group, List<BoxTerm> gauges, boolean lenient, double tolerance) {}

    void prepare(Task task) throws SingularOperator;

    /** Stores the fields in x, and the defect of each free constant at the index of its variable. */
    void solve(double[] rows, double[] x, double[] defects);

    /** Returns what went wrong in the last solve. */
    default Optional<Defect> defect() {
        return Optional.empty();
    }

    /** Lets go of native memory. */
    default void release() {}
}
