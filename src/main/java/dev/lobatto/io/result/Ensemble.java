package dev.lobatto.io.result;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;

/**
 * The mean and the standard deviation (divided by the count) of arrays, by Welford's updates. Two ensembles of counts a and b,
 * whose means differ by d, join as Chan, Golub and LeVeque give it:
 *
 * <pre>
 * mean += d b / (a + b),    squares += other squares + d^2 a b / (a + b)
 * </pre>
 */
final class Ensemble {
    private final double[] mean;
    private final double[] squares;
    private long count;

    Ensemble(int length) {
        mean = new double[length];
        squares = new double[length];
    }

    void add(double[] values) {
        double weight = 1.0 / ++count;
        for (int i = 0; i < mean.length; i++) {
            double distance = values[i] - mean[i];
            mean[i] += distance * weight;
            squares[i] += distance * (values[i] - mean[i]);
        }
    }

    /** Returns the count, the means and the sums of squares. */
    byte[] packed() {
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(Double.BYTES, 2 * mean.length + 1));
        bytes.putLong(count).asDoubleBuffer().put(mean).put(squares);
        return bytes.array();
    }

    static int lengthOf(byte[] packed) {
        return packed.length / (2 * Double.BYTES);
    }

    /** Adds the arrays of another ensemble. If this one is empty, it takes that one's bits. */
    void join(byte[] packed) {
        ByteBuffer bytes = ByteBuffer.wrap(packed);
        long more = bytes.getLong();
        DoubleBuffer other = bytes.asDoubleBuffer();
        if (count == 0) {
            other.get(mean).get(squares);
        } else {
            double weight = (double) more / (count + more);
            for (int i = 0; i < mean.length; i++) {
                double distance = other.get(i) - mean[i];
                mean[i] += distance * weight;
                squares[i] += other.get(mean.length + i) + distance * distance * weight * count;
            }
        }
        count += more;
    }

    double[] mean() {
        return mean;
    }

    double[] spread() {
        double[] spread = new double[mean.length];
        for (int i = 0; i < spread.length; i++) {
            spread[i] = Math.sqrt(squares[i] / count);
        }
        return spread;
    }
}
