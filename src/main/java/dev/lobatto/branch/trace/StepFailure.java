package dev.lobatto.branch.trace;

/** A step that did not succeed. Its message is a clause that says why. */
final class StepFailure extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean fatal;

    private StepFailure(String reason, boolean fatal) {
        super(reason, null, false, false);
        this.fatal = fatal;
    }

    /** Returns a failure that a shorter step may avoid. */
    static StepFailure recoverable(String reason) {
        return new StepFailure(reason, false);
    }

    /** Returns a failure that ends the branch. */
    static StepFailure fatal(String reason) {
        return new StepFailure(reason, true);
    }

    boolean isFatal() {
        return fatal;
    }

    String reason() {
        return String.valueOf(getMessage());
    }
}
