package dev.lobatto.linalg.newton;

/**
 * Independent systems F(x) = 0 whose vectors are interleaved, one system in each lane. They are evaluated and solved together,
 * and measured one by one. Each method means for a lane what that of {@link NonlinearSystem} does.
 *
 * @param <E> what they throw to abandon the iteration
 */
public interface LaneSystems<E extends Exception> {
    /** Evaluates F(x) in all lanes, and keeps it. */
    void evaluate(double[] x) throws E;

    /** Returns any norm of the last residual of a lane: zero if x is exact, and not finite if F is not. */
    double residual(int lane);

    /** Takes the Jacobians at x, the point of the last residual. */
    void linearize(double[] x) throws E;

    /** Solves J d = F in all lanes. */
    void solve(double[] x, double[] correction) throws E;

    /** Returns whether the last correction of a lane estimates its error. */
    boolean isRegular(int lane);

    /** Returns the relative size of a correction in a lane. */
    double size(double[] correction, double[] x, int lane) throws E;

    /** Returns a norm of a correction in a lane, which does not depend on x. */
    double norm(double[] correction, int lane);

    /** Learns that a step along a correction has led to x in a lane. */
    void moved(double[] x, double[] correction, int lane) throws E;
}
