package dev.lobatto.solve.interval;

import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.solve.interval.IntervalMethod.Preconditioner;

/** Collocation equations known by their action on the values at the nodes. */
sealed interface MatrixFreeForm extends LinearOperator, AutoCloseable permits StrongForm, WeakForm {
    double[] rhs();

    /** Returns an approximate inverse. */
    LinearOperator preconditioner(Preconditioner kind);

    /** Returns the Chebyshev series of each unknown. */
    double[][] series(double[] values);

    @Override
    void close();
}
