package dev.lobatto.plan;

/** The input was well formed, but there is no answer: no solution, no convergence or a blow-up. */
public non-sealed class SolveFailedException extends LobattoException {
    private static final long serialVersionUID = 1;

    /** Creates the error with a message that names the cause. */
    public SolveFailedException(String message) {
        super(message, null);
    }
}
