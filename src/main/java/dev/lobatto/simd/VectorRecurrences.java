package dev.lobatto.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The recurrences with one point or one series in each lane. A step must wait for the one before it, so each kernel runs
 * several vectors side by side: enough to cover the latency, and few enough to stay in registers.
 */
final class VectorRecurrences implements Recurrences {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** Declared as the interface, so that callers load this class only if they read the field. */
    static final Recurrences KERNELS = new VectorRecurrences();

    private final Recurrences remainder = ScalarRecurrences.KERNELS;

    private VectorRecurrences() {}

    @Override
    public void chebyshevSum(double[] c, double[] x, double[] sums, int from, int to) {
        int i = from;
        for (; i <= to - 8 * WIDTH; i += 8 * WIDTH) {
            chebyshevSumOfEight(c, x, sums, i);
        }
        for (; i <= to - WIDTH; i += WIDTH) {
            chebyshevSumOfOne(c, x, sums, i);
        }
        remainder.chebyshevSum(c, x, sums, i, to);
    }

    @Override
    public void clenshawSum(double[] t, double[] c, double[] x, double[] sums, int from, int to) {
        int i = from;
        for (; i <= to - 4 * WIDTH; i += 4 * WIDTH) {
            clenshawSumOfFour(t, c, x, sums, i);
        }
        remainder.clenshawSum(t, c, x, sums, i, to);
    }

    @Override
    public void derivative(double[] t, double[] c, double[] d, int terms, int series, int from, int to) {
        int i = from;
        for (; i <= to - 2 * WIDTH; i += 2 * WIDTH) {
            derivativeOfTwo(t, c, d, terms, series, i, i + WIDTH);
        }
        if (i <= to - WIDTH) {
            derivativeOfTwo(t, c, d, terms, series, i, i);
            i += WIDTH;
        }
        remainder.derivative(t, c, d, terms, series, i, to);
    }

    @Override
    public void integral(double[] t, double[] c, double[] s, int terms, int series, int from, int to) {
        int i = from;
        for (; i <= to - WIDTH; i += WIDTH) {
            integralOfOne(t, c, s, terms, series, i);
        }
        remainder.integral(t, c, s, terms, series, i, to);
    }

    /** Eight chains fill two multiply-add units of latency four. Here x holds twice the point. */
    private static void chebyshevSumOfEight(double[] c, double[] points, double[] sums, int at) {
        DoubleVector x0 = DoubleVector.fromArray(SPECIES, points, at).mul(2.0);
        DoubleVector x1 = DoubleVector.fromArray(SPECIES, points, at + WIDTH).mul(2.0);
        DoubleVector x2 =
                DoubleVector.fromArray(SPECIES, points, at + 2 * WIDTH).mul(2.0);
        DoubleVector x3 =
                DoubleVector.fromArray(SPECIES, points, at + 3 * WIDTH).mul(2.0);
        DoubleVector x4 =
                DoubleVector.fromArray(SPECIES, points, at + 4 * WIDTH).mul(2.0);
        DoubleVector x5 =
                DoubleVector.fromArray(SPECIES, points, at + 5 * WIDTH).mul(2.0);
        DoubleVector x6 =
                DoubleVector.fromArray(SPECIES, points, at + 6 * WIDTH).mul(2.0);
        DoubleVector x7 =
                DoubleVector.fromArray(SPECIES, points, at + 7 * WIDTH).mul(2.0);
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector top = DoubleVector.broadcast(SPECIES, c.length % 2 == 0 ? c[c.length - 1] : 0);
        DoubleVector near0 = top;
        DoubleVector near1 = top;
        DoubleVector near2 = top;
        DoubleVector near3 = top;
        DoubleVector near4 = top;
        DoubleVector near5 = top;
        DoubleVector near6 = top;
        DoubleVector near7 = top;
        DoubleVector far0 = zero;
        DoubleVector far1 = zero;
        DoubleVector far2 = zero;
        DoubleVector far3 = zero;
        DoubleVector far4 = zero;
        DoubleVector far5 = zero;
        DoubleVector far6 = zero;
        DoubleVector far7 = zero;
        // Two terms a pass, so that near and far trade roles without being copied.
        for (int k = (c.length - 1) & -2; k > 0; k -= 2) {
            DoubleVector even = DoubleVector.broadcast(SPECIES, c[k]);
            far0 = x0.fma(near0, even.sub(far0));
            far1 = x1.fma(near1, even.sub(far1));
            far2 = x2.fma(near2, even.sub(far2));
            far3 = x3.fma(near3, even.sub(far3));
            far4 = x4.fma(near4, even.sub(far4));
            far5 = x5.fma(near5, even.sub(far5));
            far6 = x6.fma(near6, even.sub(far6));
            far7 = x7.fma(near7, even.sub(far7));
            DoubleVector odd = DoubleVector.broadcast(SPECIES, c[k - 1]);
            near0 = x0.fma(far0, odd.sub(near0));
            near1 = x1.fma(far1, odd.sub(near1));
            near2 = x2.fma(far2, odd.sub(near2));
            near3 = x3.fma(far3, odd.sub(near3));
            near4 = x4.fma(far4, odd.sub(near4));
            near5 = x5.fma(far5, odd.sub(near5));
            near6 = x6.fma(far6, odd.sub(near6));
            near7 = x7.fma(far7, odd.sub(near7));
        }
        DoubleVector first = DoubleVector.broadcast(SPECIES, c[0]);
        DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
        x0.mul(half).fma(near0, first.sub(far0)).intoArray(sums, at);
        x1.mul(half).fma(near1, first.sub(far1)).intoArray(sums, at + WIDTH);
        x2.mul(half).fma(near2, first.sub(far2)).intoArray(sums, at + 2 * WIDTH);
        x3.mul(half).fma(near3, first.sub(far3)).intoArray(sums, at + 3 * WIDTH);
        x4.mul(half).fma(near4, first.sub(far4)).intoArray(sums, at + 4 * WIDTH);
        x5.mul(half).fma(near5, first.sub(far5)).intoArray(sums, at + 5 * WIDTH);
        x6.mul(half).fma(near6, first.sub(far6)).intoArray(sums, at + 6 * WIDTH);
        x7.mul(half).fma(near7, first.sub(far7)).intoArray(sums, at + 7 * WIDTH);
    }

    private static void chebyshevSumOfOne(double[] c, double[] points, double[] sums, int at) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, points, at);
        DoubleVector twice = x.add(x);
        DoubleVector near = DoubleVector.zero(SPECIES);
        DoubleVector far = near;
        for (int k = c.length - 1; k > 0; k--) {
            DoubleVector next =
                    twice.fma(near, DoubleVector.broadcast(SPECIES, c[k]).sub(far));
            far = near;
            near = next;
        }
        x.fma(near, DoubleVector.broadcast(SPECIES, c[0]).sub(far)).intoArray(sums, at);
    }

    /** A step has three multiply-adds and only one waits, so four chains are enough. */
    private static void clenshawSumOfFour(double[] t, double[] c, double[] points, double[] sums, int at) {
        DoubleVector x0 = DoubleVector.fromArray(SPECIES, points, at);
        DoubleVector x1 = DoubleVector.fromArray(SPECIES, points, at + WIDTH);
        DoubleVector x2 = DoubleVector.fromArray(SPECIES, points, at + 2 * WIDTH);
        DoubleVector x3 = DoubleVector.fromArray(SPECIES, points, at + 3 * WIDTH);
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector near0 = zero;
        DoubleVector near1 = zero;
        DoubleVector near2 = zero;
        DoubleVector near3 = zero;
        DoubleVector far0 = zero;
        DoubleVector far1 = zero;
        DoubleVector far2 = zero;
        DoubleVector far3 = zero;
        for (int k = c.length - 1; k >= 0; k--) {
            DoubleVector term = DoubleVector.broadcast(SPECIES, c[k]);
            DoubleVector slope = DoubleVector.broadcast(SPECIES, t[3 * k]);
            DoubleVector shift = DoubleVector.broadcast(SPECIES, t[3 * k + 1]);
            DoubleVector lag = DoubleVector.broadcast(SPECIES, -t[3 * k + 5]);
            DoubleVector next0 = x0.fma(slope, shift).fma(near0, far0.fma(lag, term));
            DoubleVector next1 = x1.fma(slope, shift).fma(near1, far1.fma(lag, term));
            DoubleVector next2 = x2.fma(slope, shift).fma(near2, far2.fma(lag, term));
            DoubleVector next3 = x3.fma(slope, shift).fma(near3, far3.fma(lag, term));
            far0 = near0;
            far1 = near1;
            far2 = near2;
            far3 = near3;
            near0 = next0;
            near1 = next1;
            near2 = next2;
            near3 = next3;
        }
        near0.intoArray(sums, at);
        near1.intoArray(sums, at + WIDTH);
        near2.intoArray(sums, at + 2 * WIDTH);
        near3.intoArray(sums, at + 3 * WIDTH);
    }

    private static void derivativeOfTwo(double[] t, double[] c, double[] d, int terms, int series, int i0, int i1) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector near0 = zero;
        DoubleVector near1 = zero;
        DoubleVector far0 = zero;
        DoubleVector far1 = zero;
        zero.intoArray(d, (terms - 1) * series + i0);
        zero.intoArray(d, (terms - 1) * series + i1);
        for (int k = terms - 2; k >= 0; k--) {
            int row = k * series;
            DoubleVector gain = DoubleVector.broadcast(SPECIES, t[3 * k]);
            DoubleVector nearWeight = DoubleVector.broadcast(SPECIES, t[3 * k + 1]);
            DoubleVector farWeight = DoubleVector.broadcast(SPECIES, t[3 * k + 2]);
            DoubleVector term0 =
                    DoubleVector.fromArray(SPECIES, c, row + series + i0).mul(gain);
            DoubleVector term1 =
                    DoubleVector.fromArray(SPECIES, c, row + series + i1).mul(gain);
            DoubleVector next0 = near0.fma(nearWeight, far0.fma(farWeight, term0));
            DoubleVector next1 = near1.fma(nearWeight, far1.fma(farWeight, term1));
            next0.intoArray(d, row + i0);
            next1.intoArray(d, row + i1);
            far0 = near0;
            far1 = near1;
            near0 = next0;
            near1 = next1;
        }
    }

    /** Only the constant is a chain here, and the other operations of a step hide most of its latency. */
    private static void integralOfOne(double[] t, double[] c, double[] s, int terms, int series, int i) {
        DoubleVector above = DoubleVector.zero(SPECIES);
        DoubleVector here = above;
        DoubleVector constant = above;
        for (int k = terms; k > 0; k--) {
            int at = k * series + i;
            DoubleVector below = DoubleVector.fromArray(SPECIES, c, at - series);
            DoubleVector upper = here.fma(DoubleVector.broadcast(SPECIES, t[4 * k + 1]), above.mul(t[4 * k + 2]));
            DoubleVector term = below.fma(DoubleVector.broadcast(SPECIES, t[4 * k]), upper);
            term.intoArray(s, at);
            constant = term.fma(DoubleVector.broadcast(SPECIES, t[4 * k + 3]), constant);
            above = here;
            here = below;
        }
        constant.intoArray(s, i);
    }
}
