package dev.lobatto.field.series;

import dev.lobatto.expr.Calculus;
import java.util.Arrays;

/**
 * Interpolates between records at rising times. From t_i to t_{i+1}, with s = (t - t_i) / (t_{i+1} - t_i),
 *
 * <pre>f = (1 - b) P_i + b P_{i+1},   b = 10 s^3 - 15 s^4 + 6 s^5,</pre>
 *
 * where P_i is the quartic through the five records about t_i. Both pass through both ends, so f has three continuous
 * derivatives, as a scheme of fourth order needs, and its error is of fifth order. Yet six records decide it.
 */
public final class TimeInterpolation {

    /** No record that lies further than this from those next to a time bears on the value there. */
    public static final int REACH = 4;

    private static final int NODES = 5;

    private final double[] times;
    private final int nodes;
    private final double[] weights;

    /** The Taylor coefficients, in s, of b and of one product. */
    private final double[] blend = new double[Calculus.HIGHEST_ORDER_OF_RECORDS + 1];

    private final double[] product = new double[Calculus.HIGHEST_ORDER_OF_RECORDS + 1];

    /** Takes two times or more. For one thread. */
    public TimeInterpolation(double[] times) {
        this.times = times;
        nodes = Math.min(NODES, times.length);
        weights = new double[Math.min(NODES + 1, times.length)];
    }

    /** Returns the index of the interval that holds a time, or of the nearest. */
    public static int interval(double[] times, double time) {
        int found = Arrays.binarySearch(times, time);
        return Math.clamp(found < 0 ? -found - 2 : found, 0, times.length - 2);
    }

    /** Computes the {@link #weights} of a derivative at a time, and returns the record that the first is for. */
    public int weigh(double time, int order) {
        int interval = interval(times, time);
        double width = times[interval + 1] - times[interval];
        // A stage or a trial step may reach past the end of a run.
        double s = Math.clamp((time - times[interval]) / width, -1, 2);
        blend[0] = s * s * s * (10 + s * (6 * s - 15));
        blend[1] = 30 * s * s * (1 - s) * (1 - s);
        blend[2] = 30 * s * (1 - s) * (1 - 2 * s);
        blend[3] = 10 + 60 * s * (s - 1);
        blend[4] = 30 * s - 15;
        double scale = 1;
        for (int k = 1; k <= order; k++) {
            scale *= k / width;
        }
        int first = Math.min(firstNode(interval), times.length - weights.length);
        Arrays.fill(weights, 0);
        for (int end = 0; end < 2; end++) {
            int from = firstNode(interval + end);
            for (int record = from; record < from + nodes; record++) {
                for (int k = 0; k <= order; k++) {
                    product[k] = end == 1 ? blend[k] : (k == 0 ? 1 : 0) - blend[k];
                }
                multiplyByCardinal(from, record, times[interval], s * width, width, order);
                weights[record - first] += scale * product[order];
            }
        }
        return first;
    }

    private int firstNode(int knot) {
        return Math.clamp(knot - nodes / 2L, 0, times.length - nodes);
    }

    private void multiplyByCardinal(int from, int record, double origin, double offset, double width, int order) {
        for (int other = from; other < from + nodes; other++) {
            for (int k = order; other != record && k >= 0; k--) {
                product[k] = (product[k] * (origin - times[other] + offset) + (k > 0 ? product[k - 1] * width : 0))
                        / (times[record] - times[other]);
            }
        }
    }

    /** Returns the weights of consecutive records, which the next call of {@link #weigh} overwrites. */
    public double[] weights() {
        return weights;
    }

    /** Returns the longest step from a time, up to a wanted one, that is no longer than any interval that it enters. */
    public double longestStep(double time, double wanted) {
        double step = wanted;
        for (int i = interval(times, time); i + 1 < times.length && times[i] < time + step; i++) {
            step = Math.min(step, Math.max(times[i + 1] - times[i], times[i] - time));
        }
        return step;
    }
}
