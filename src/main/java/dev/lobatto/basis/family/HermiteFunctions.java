package dev.lobatto.basis.family;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The Hermite functions f_k = H_k(x) exp(-x^2 / 2) / sqrt(2^k k! sqrt(pi)). With g_k = sqrt(k / 2),
 *
 * <pre>x f_k = g_k f_(k-1) + g_(k+1) f_(k+1)      f_k' = g_k f_(k-1) - g_(k+1) f_(k+1)</pre>
 *
 * The recurrence carries its own binary exponent, since exp(-x^2 / 2) underflows where f_k is still of order one.
 */
public record HermiteFunctions() implements DecayingFunctions {
    /** Beyond this every function that fits in memory is zero, and the exponent would leave the integers. */
    private static final double FARTHEST = 3e4;

    /** Newton's method is of third order at these zeros, so after a correction this small only rounding is left. */
    private static final double LAST_CORRECTION = 1e-9;

    private static double link(int k) {
        return Math.sqrt(k / 2.0);
    }

    @Override
    public void evaluate(double x, double[] row, int count) {
        if (Math.abs(x) > FARTHEST) {
            Arrays.fill(row, 0, count, 0);
            return;
        }
        int exponent = (int) (-x * x / 2 / Math.log(2));
        double current = Math.exp(Math.fma(-x, x / 2, -exponent * Math.log(2))) / Math.pow(Math.PI, 0.25);
        double factor = Math.scalb(1.0, exponent);
        double earlier = 0;
        double below = 0;
        for (int k = 0; k < count; k++) {
            row[k] = current * factor;
            double above = link(k + 1);
            double next = (x * current - below * earlier) / above;
            below = above;
            earlier = current;
            current = next;
            if (Math.getExponent(current) > RESCALING) {
                current = Math.scalb(current, -RESCALING);
                earlier = Math.scalb(earlier, -RESCALING);
                exponent += RESCALING;
                factor = Math.scalb(1.0, exponent);
            }
        }
    }

    @Override
    public void slopes(double[] row) {
        double earlier = 0;
        for (int k = 0; k + 1 < row.length; k++) {
            double here = row[k];
            row[k] = link(k) * earlier - link(k + 1) * row[k + 1];
            earlier = here;
        }
    }

    @Override
    public double[] derivative(double[] series) {
        return neighbours(series, -1);
    }

    @Override
    public double[] timesPosition(double[] series) {
        return neighbours(series, 1);
    }

    private static double[] neighbours(double[] series, int signOfRising) {
        double[] result = new double[series.length];
        for (int k = 1; k < series.length; k++) {
            if (series[k] != 0 || series[k - 1] != 0) {
                result[k - 1] += link(k) * series[k];
                result[k] += signOfRising * link(k) * series[k - 1];
            }
        }
        return result;
    }

    @Override
    public double[] zeros(int n, double within) {
        double[] row = new double[n + 1];
        DoubleUnaryOperator correction = x -> {
            evaluate(x, row, n + 1);
            return row[n] / (2 * link(n) * row[n - 1] - x * row[n]);
        };
        DoubleStream.Builder zeros = DoubleStream.builder();
        if (n % 2 == 1) {
            zeros.add(0);
        }
        for (int index = (n + 1) / 2; index < n; index++) {
            double phase = 4 * Math.PI * (index - (n - 1) / 2.0) / (2 * n + 1);
            double x = Math.sqrt(2 * n + 1.0) * DecayingFunctions.sineAtPhase(phase);
            if (x > within) {
                break;
            }
            x = DecayingFunctions.polish(x, correction, LAST_CORRECTION, 0);
            zeros.add(x).add(-x);
        }
        return zeros.build().sorted().toArray();
    }

    @Override
    public double[] nodes(int n) {
        return zeros(n, Double.POSITIVE_INFINITY);
    }

    /** Past its turning point a function falls as an Airy function does. */
    @Override
    public double reach(int n) {
        double turning = Math.sqrt(2 * n + 1.0);
        return turning + Math.pow(58.5 / Math.sqrt(2 * turning), 2.0 / 3);
    }
}
