package dev.lobatto.fft.lines;

/**
 * A real Fourier series along the middle axis. The planes of cosine and sine coefficients, a and b, lie in one array. They have the shape
 * [outer][modes][inner] and the grid [outer][points][inner], with {@code modes <= points/2 + 1}.
 */
public interface FourierLines extends AutoCloseable {
    /**
     * Sets {@code grid_j = sum_k cosine[k] a_k cos(2 pi j k/points) + sine[k] b_k sin(2 pi j k/points)}.
     */
    void synthesize(double[] series, int cosAt, int sinAt, ModeWeights weights, double[] grid, int gridAt);

    /**
     * Sets a_k to {@code cosine[k]} times the coefficient of the cosine in the interpolant of the grid, and b_k
     * likewise. With unit weights this is the inverse of {@link #synthesize}, truncated. b is zero at k = 0 and at the
     * Nyquist mode.
     */
    void analyze(double[] grid, int gridAt, double[] series, int cosAt, int sinAt, ModeWeights weights);

    @Override
    default void close() {}
}
