package dev.lobatto.basis.family;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The Laguerre functions f_k = L_k(x) exp(-x / 2), which are 1 at x = 0. They obey
 *
 * <pre>x f_k = -k f_(k-1) + (2k + 1) f_k - (k + 1) f_(k+1)      f_k' = -f_k / 2 - (f_0 + ... + f_(k-1))</pre>
 *
 * The recurrence runs on the differences f_k - f_(k-1), which loses nothing near x = 0, and carries its own binary
 * exponent. Users' values lie at the Gauss-Radau nodes, the first of which is the wall.
 */
public record LaguerreFunctions() implements DecayingFunctions {
    /** Beyond this every function that fits in memory is zero, and the exponent would leave the integers. */
    private static final double FARTHEST = 1e9;

    /** After a correction this small beside the zero, the next would be below rounding. */
    private static final double LAST_CORRECTION = 1e-11;

    @Override
    public void evaluate(double x, double[] row, int count) {
        run(x, row, count);
    }

    /** Stores the functions, and returns the last of them less the one before it. */
    private static double run(double x, double[] row, int count) {
        if (x > FARTHEST) {
            Arrays.fill(row, 0, count, 0);
            return 0;
        }
        int exponent = (int) (-x / 2 / Math.log(2));
        double current = Math.exp(Math.fma(-exponent, Math.log(2), -x / 2));
        double factor = Math.scalb(1.0, exponent);
        double difference = 0;
        row[0] = current * factor;
        for (int k = 1; k < count; k++) {
            difference = ((k - 1) * difference - x * current) / k;
            current += difference;
            if (Math.getExponent(current) > RESCALING) {
                current = Math.scalb(current, -RESCALING);
                difference = Math.scalb(difference, -RESCALING);
                exponent += RESCALING;
                factor = Math.scalb(1.0, exponent);
            }
            row[k] = current * factor;
        }
        return difference * factor;
    }

    @Override
    public void slopes(double[] row) {
        double sum = 0;
        for (int k = 0; k < row.length; k++) {
            double here = row[k];
            row[k] = -here / 2 - sum;
            sum += here;
        }
    }

    @Override
    public double[] derivative(double[] series) {
        double[] result = new double[series.length];
        double sum = 0;
        for (int k = series.length - 1; k >= 0; k--) {
            result[k] = -series[k] / 2 - sum;
            sum += series[k];
        }
        return result;
    }

    @Override
    public double[] timesPosition(double[] series) {
        double[] result = new double[series.length];
        for (int k = 0; k < series.length; k++) {
            double below = k == 0 ? 0 : series[k - 1];
            double above = k + 1 == series.length ? 0 : series[k + 1];
            result[k] = k * (series[k] - below) + (k + 1) * (series[k] - above);
        }
        return result;
    }

    @Override
    public double[] zeros(int n, double within) {
        return zeros(n, within, false);
    }

    @Override
    public double[] nodes(int n) {
        return zeros(n, Double.POSITIVE_INFINITY, true);
    }

    /** The Radau nodes are the zeros of f_n - f_(n-1), which is x L_n'(x) exp(-x / 2) / n. */
    private static double[] zeros(int n, double within, boolean radau) {
        double[] row = new double[n + 1];
        double turning = radau ? 4.0 * n : 4.0 * n + 2;
        DoubleUnaryOperator correction = x -> {
            double difference = run(x, row, n + 1);
            return radau ? difference / (-row[n - 1] - difference / 2) : row[n] / (n * difference / x - row[n] / 2);
        };
        DoubleStream.Builder zeros = DoubleStream.builder();
        if (radau) {
            zeros.add(0);
        }
        for (int index = 1; index <= (radau ? n - 1 : n); index++) {
            double sine = DecayingFunctions.sineAtPhase(4 * Math.PI * (index + (radau ? 0.25 : -0.25)) / turning);
            double x = turning * sine * sine;
            if (x > within) {
                break;
            }
            zeros.add(DecayingFunctions.polish(x, correction, 0, LAST_CORRECTION));
        }
        return zeros.build().toArray();
    }

    /** Past its turning point a function falls as an Airy function does. */
    @Override
    public double reach(int n) {
        double turning = 4.0 * n + 2;
        return turning + Math.pow(117 * Math.sqrt(turning), 2.0 / 3) + 50;
    }
}
