package dev.lobatto.simd;

import dev.lobatto.numerics.MultiplyAdd;

/** The recurrences, one point or one series at a time. */
final class ScalarRecurrences implements Recurrences {
    static final Recurrences KERNELS = new ScalarRecurrences();

    private ScalarRecurrences() {}

    @Override
    public void chebyshevSum(double[] c, double[] x, double[] sums, int from, int to) {
        for (int i = from; i < to; i++) {
            double twice = 2 * x[i];
            double near = 0;
            double far = 0;
            for (int k = c.length - 1; k > 0; k--) {
                double next = MultiplyAdd.of(twice, near, c[k] - far);
                far = near;
                near = next;
            }
            sums[i] = MultiplyAdd.of(x[i], near, c[0] - far);
        }
    }

    @Override
    public void clenshawSum(double[] t, double[] c, double[] x, double[] sums, int from, int to) {
        for (int i = from; i < to; i++) {
            double near = 0;
            double far = 0;
            for (int k = c.length - 1; k >= 0; k--) {
                double next = MultiplyAdd.of(
                        MultiplyAdd.of(x[i], t[3 * k], t[3 * k + 1]), near, MultiplyAdd.of(far, -t[3 * k + 5], c[k]));
                far = near;
                near = next;
            }
            sums[i] = near;
        }
    }

    @Override
    public void derivative(double[] t, double[] c, double[] d, int terms, int series, int from, int to) {
        for (int i = from; i < to; i++) {
            double near = 0;
            double far = 0;
            d[(terms - 1) * series + i] = 0;
            for (int k = terms - 2; k >= 0; k--) {
                int at = k * series + i;
                double next = MultiplyAdd.of(
                        near, t[3 * k + 1], MultiplyAdd.of(far, t[3 * k + 2], c[at + series] * t[3 * k]));
                d[at] = next;
                far = near;
                near = next;
            }
        }
    }

    @Override
    public void integral(double[] t, double[] c, double[] s, int terms, int series, int from, int to) {
        for (int i = from; i < to; i++) {
            double above = 0;
            double here = 0;
            double constant = 0;
            for (int k = terms; k > 0; k--) {
                int at = k * series + i;
                double below = c[at - series];
                double term = MultiplyAdd.of(below, t[4 * k], MultiplyAdd.of(here, t[4 * k + 1], above * t[4 * k + 2]));
                s[at] = term;
                constant = MultiplyAdd.of(term, t[4 * k + 3], constant);
                above = here;
                here = below;
            }
            s[i] = constant;
        }
    }
}
