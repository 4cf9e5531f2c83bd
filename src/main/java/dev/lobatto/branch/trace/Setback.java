package dev.lobatto.branch.trace;

/** A step that did not succeed. Its message is a clause that says why. */
final class Setback extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean lasting;

    private Setback(String reason, boolean lasting) {
        super(reason, null, false, false);
        this.lasting = lasting;
    }

    /** Returns a setback that a shorter step may avoid. */
    static Setback passing(String reason) {
        return new Setback(reason, false);
    }

    /** Returns a setback that ends the branch. */
    static Setback lasting(String reason) {
        return new Setback(reason, true);
    }

    boolean isLasting() {
        return lasting;
    }

    String reason() {
        return String.valueOf(getMessage());
    }
}
