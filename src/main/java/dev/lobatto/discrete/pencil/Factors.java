package dev.lobatto.discrete.pencil;

import java.util.Optional;

/** A solver for one combination of the operators of a {@link Pencil}. Nothing here throws on a singular matrix. */
public interface Factors {
    /** Prepares to solve with a[lane] A + b[lane] B. */
    void factor(double[] a, double[] b);

    /** Solves for x, which must not be the array of the rows. If there is no solution, x is not finite or is meaningless. */
    void solve(double[] rows, double[] x);

    /** Returns what is wrong with the matrix of a lane, or with the last solve. It may cost a few solves. */
    Optional<Defect> defect(int lane);

    /** Returns whether the form of the matrix, and of the last right-hand side since it was factored, makes refinement needless. */
    default boolean isAccurate() {
        return false;
    }

    /** Lets the next solve correct the pressure of a state by one projection, and not find it anew, if this solver can. */
    default void lagPressure(double[] state) {}

    /** Notes, before the first factorization, that each will serve many solves. */
    default void expectManySolves() {}

    /** Returns a stage that runs in fewer passes than its parts, if this solver has such. Asking implies many solves. */
    default Optional<LinearStage> fuse(LinearStage.Shape shape) {
        expectManySolves();
        return Optional.empty();
    }

    /**
     * Why a system has no trustworthy solution.
     *
     * @param kind the cause
     * @param detail where, in words that can follow "the problem is singular", or the empty string
     */
    record Defect(Kind kind, String detail) {
        /** The causes. */
        public enum Kind {
            DEPENDENT_CONDITIONS,
            SINGULAR,
            NOT_FINITE,
            NOT_CONVERGED
        }

        /** Returns the cause as a clause. */
        public String explain() {
            return switch (kind) {
                case DEPENDENT_CONDITIONS ->
                    "the conditions are dependent: one of them repeats or contradicts the others" + detail;
                case SINGULAR -> "the linear operator is singular" + detail;
                case NOT_FINITE -> "a coefficient of the equations is not finite" + detail;
                case NOT_CONVERGED -> "the linear solver did not converge" + detail;
            };
        }
    }
}
