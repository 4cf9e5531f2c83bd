package dev.lobatto.fft.lines;

/**
 * A cosine or sine transform along the middle axis. The input has the shape [outer][inputs][inner] and is padded with
 * zeros to the length of the transform; the output, [outer][outputs][inner], holds its first values.
 */
public interface TrigonometricLines extends AutoCloseable {
    /** Sets {@code out_k = outWeights[k] sum_j T_kj inWeights[j] in_j}, with T as in {@link TrigonometricKind}. */
    void apply(double[] in, int inAt, double[] inWeights, double[] out, int outAt, double[] outWeights);

    @Override
    default void close() {}
}
