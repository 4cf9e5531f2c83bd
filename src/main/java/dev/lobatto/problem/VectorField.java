package dev.lobatto.problem;

/**
 * Equations m_i dx_i/dt = f_i(x, p) given as code, for a continuation. Only f is required.
 *
 * {@snippet :
 * VectorField pitchfork = (x, p, f) -> f[0] = p * x[0] - x[0] * x[0] * x[0];
 * }
 */
@FunctionalInterface
public interface VectorField {
    /** Stores f(x, p) in an array of the length of x. Where f is not defined, it stores NaN. */
    void evaluate(double[] x, double parameter, double[] f);

    /**
     * Stores df_i/dx_j at index {@code i * x.length + j} of a matrix of zeros, and returns true. By default it returns
     * false, and differences of fourth order stand in.
     */
    default boolean jacobian(double[] x, double parameter, double[] matrix) {
        return false;
    }

    /** Returns m_i, by default 1. Zero makes equation i a constraint. */
    default double mass(int i) {
        return 1;
    }
}
