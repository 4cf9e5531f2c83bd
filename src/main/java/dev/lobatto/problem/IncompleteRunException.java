package dev.lobatto.problem;

import dev.lobatto.plan.SolveFailedException;

/** A failure after part of the work was done, such as a blow-up. It carries what was computed. */
public final class IncompleteRunException extends SolveFailedException {
    private static final long serialVersionUID = 1;

    private final transient Solution last;

    /** Creates the error from its cause and the last sound result. */
    public IncompleteRunException(String message, Solution last) {
        super(message);
        this.last = last;
    }

    /** Returns the last sound result: of a time run, the state before the step that failed. */
    public Solution last() {
        return last;
    }
}
