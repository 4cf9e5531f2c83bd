package dev.lobatto.io.result;

/** The mean and the standard deviation (divided by the count) of arrays, by Welford's updates. */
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
