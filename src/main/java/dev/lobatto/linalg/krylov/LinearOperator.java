package dev.lobatto.linalg.krylov;

/** A square matrix known by its action. */
@FunctionalInterface
public interface LinearOperator {
    /** Stores A x in {@code y}, which is another array than {@code x}, and leaves {@code x} as it was. */
    void apply(double[] x, double[] y);

    /** Returns the identity, which is the preconditioner that does nothing. */
    static LinearOperator identity() {
        return (x, y) -> System.arraycopy(x, 0, y, 0, Math.min(x.length, y.length));
    }
}
