package dev.lobatto.basis;

import org.apache.commons.numbers.core.DD;

/**
 * The zeros of the Jacobi polynomial y of degree n, and the Gauss weights, in O(n) operations for any indices.
 *
 * <p>One pass of the three-term recurrence gives y and y' at the mean of the weight and counts the zeros on each side.
 * From there Taylor series of the equation
 *
 * <pre>(1 - x^2) y'' + (beta - alpha - (alpha + beta + 2) x) y' + n (n + alpha + beta + 1) y = 0</pre>
 *
 * march to both ends, in steps too short to hold two zeros. The weights are proportional to 1 / ((1 - x^2) y'^2). The
 * arithmetic is double-double, so the march adds no visible error and 1 - x keeps its relative accuracy.
 */
final class JacobiZeros {
    private static final int MOST_TERMS = 120;

    /** Terms this small beside the first two are dropped: the errors of 1e8 steps still add up to less than a rounding. */
    private static final double TRUNCATION = 1e-25;

    /** A shorter step is lost in a double-double position near an end. */
    private static final double SHORTEST_STEP = 1e-31;

    /** After a Newton correction this small the next, in double-double, leaves nothing that a double could show. */
    private static final double LAST_CORRECTION = 1e-9;

    /** The zeros, ascending. */
    final DD[] nodes;

    /** The weights, scaled to sum to 1. */
    final double[] weights;

    private final int n;
    private final DD indexSum;
    private final DD indexDifference;
    private final DD eigenvalue;
    private final int[] exponents;
    private final DD[] series = new DD[MOST_TERMS];
    private int terms;

    JacobiZeros(int n, double alpha, double beta) {
        this.n = n;
        indexSum = DD.ofSum(alpha, beta);
        indexDifference = DD.ofDifference(beta, alpha);
        eigenvalue = indexSum.add(n + 1.0).multiply(n);
        nodes = new DD[n];
        weights = new double[n];
        exponents = new int[n];
        if (n > 0) {
            search(alpha, beta);
            normalise();
        }
    }

    private void search(double alpha, double beta) {
        DD x = diagonal(0);
        DD value = DD.ONE;
        DD slope = DD.ZERO;
        DD earlierValue = DD.ZERO;
        DD earlierSlope = DD.ZERO;
        int sign = 1;
        int zerosAbove = 0;
        for (int k = 0; k < n; k++) {
            DD shifted = x.subtract(diagonal(k));
            DD coupling = k == 0 ? DD.ZERO : coupling(k, alpha, beta);
            DD nextValue = shifted.multiply(value).subtract(coupling.multiply(earlierValue));
            DD nextSlope = shifted.multiply(slope).add(value).subtract(coupling.multiply(earlierSlope));
            int shift = -Math.getExponent(Math.max(Math.abs(value.hi()), Math.abs(nextValue.hi())));
            earlierValue = value.scalb(shift);
            earlierSlope = slope.scalb(shift);
            value = nextValue.scalb(shift);
            slope = nextSlope.scalb(shift);
            if (value.hi() * sign < 0) {
                sign = -sign;
                zerosAbove++;
            }
        }
        int below = n - zerosAbove - 1;
        if (value.hi() == 0) {
            record(below--, x, slope.hi(), 0);
        }
        march(x, value, slope, n - zerosAbove, 1);
        march(x, value, slope, below, -1);
    }

    /** Returns a_k of the monic recurrence p_{k+1} = (x - a_k) p_k - b_k p_{k-1}. */
    private DD diagonal(int k) {
        DD s = indexSum.add(2.0 * k);
        DD first = indexDifference.divide(s.add(2));
        return k == 0 ? first : first.multiply(indexSum).divide(s);
    }

    /** Returns b_k of the monic recurrence. */
    private DD coupling(int k, double alpha, double beta) {
        DD s = indexSum.add(2.0 * k);
        DD first = DD.ofSum(k, alpha)
                .multiply(DD.ofSum(k, beta))
                .multiply(4.0 * k)
                .divide(s.square().multiply(s.add(1)));
        return k == 1 ? first : first.multiply(indexSum.add(k)).divide(s.subtract(1));
    }

    private void march(DD start, DD startValue, DD startSlope, int firstIndex, int direction) {
        DD x = start;
        DD value = startValue;
        DD slope = startSlope;
        int exponent = 0;
        int index = firstIndex;
        while (index >= 0 && index < n) {
            double step = direction * stepLength(x);
            if (!(Math.abs(step) > SHORTEST_STEP)) {
                throw new ArithmeticException("a Jacobi zero cannot be told from the end of the interval");
            }
            expand(x, value, slope, step);
            DD nextValue = DD.ZERO;
            DD nextSlope = DD.ZERO;
            for (int k = terms - 1; k >= 0; k--) {
                nextSlope = nextSlope.add(nextValue);
                nextValue = nextValue.add(series[k]);
            }
            if (value.hi() != 0 && Math.signum(nextValue.hi()) != Math.signum(value.hi())) {
                refine(index, x, step, exponent);
                index += direction;
            }
            int shift = Math.getExponent(Math.max(Math.abs(nextValue.hi()), Math.abs(nextSlope.hi())));
            x = x.add(step);
            value = nextValue.scalb(-shift);
            slope = nextSlope.scalb(-shift).divide(step);
            exponent += shift;
        }
    }

    /**
     * Returns a step well inside the radius of convergence and shorter than the gap between zeros: for y'' + p y' + q y
     * = 0, a gap h has 4 |p| h + |q| h^2 of at least pi^2.
     */
    private double stepLength(DD x) {
        double reach = 0.2 * DD.ONE.subtract(x.abs()).hi();
        double leading = 0.8 * oneMinusSquare(x).hi();
        double p = (Math.abs(drift(x).hi()) + (indexSum.hi() + 2) * reach) / leading;
        double q = eigenvalue.hi() / leading;
        double local = Math.min(reach, 3 / Math.sqrt(q));
        p -= (indexSum.hi() + 2) * (reach - local) / leading;
        return Math.min(local, 9 / (2 * p + Math.sqrt(4 * p * p + 9 * q)));
    }

    /** Expands y(x + step t) in powers of t. */
    private void expand(DD x, DD value, DD slope, double step) {
        DD ratio = DD.of(step).divide(oneMinusSquare(x));
        DD squareRatio = ratio.multiply(step);
        DD firstIncrement = x.multiply(ratio).scalb(1);
        DD first = drift(x).multiply(ratio).negate();
        series[0] = value;
        series[1] = slope.multiply(step);
        double negligible = TRUNCATION * (Math.abs(series[0].hi()) + Math.abs(series[1].hi()));
        terms = 2;
        while (terms < MOST_TERMS && Math.abs(series[terms - 1].hi()) + Math.abs(series[terms - 2].hi()) > negligible) {
            double k = terms - 2;
            DD second = indexSum.add(k + 1).multiply(k).subtract(eigenvalue).multiply(squareRatio);
            series[terms] = first.multiply(series[terms - 1])
                    .multiply(k + 1)
                    .add(second.multiply(series[terms - 2]))
                    .divide((k + 1) * (k + 2));
            first = first.add(firstIncrement);
            terms++;
        }
    }

    /** Finds the one zero of the series in (0, 1], by guarded Newton steps and a last one in double-double. */
    private void refine(int index, DD x, double step, int exponent) {
        double low = 0;
        double high = 1;
        double t = 0.5;
        for (int iteration = 0; iteration < 100; iteration++) {
            double value = 0;
            double slope = 0;
            for (int k = terms - 1; k >= 0; k--) {
                slope = slope * t + value;
                value = value * t + series[k].hi();
            }
            if ((value > 0) == (series[0].hi() > 0)) {
                low = t;
            } else {
                high = t;
            }
            double next = t - value / slope;
            if (Math.abs(next - t) < LAST_CORRECTION) {
                t = next;
                break;
            }
            t = next > low && next < high ? next : (low + high) / 2;
        }
        DD value = DD.ZERO;
        DD slope = DD.ZERO;
        for (int k = terms - 1; k >= 0; k--) {
            slope = slope.multiply(t).add(value);
            value = value.multiply(t).add(series[k]);
        }
        DD root = DD.ofDifference(t, value.hi() / slope.hi());
        record(index, x.add(root.multiply(step)), slope.divide(step).hi(), exponent);
    }

    private void record(int index, DD x, double slope, int exponent) {
        nodes[index] = x;
        weights[index] =
                oneMinusSquare(x).multiply(DD.ofSquare(slope)).reciprocal().hi();
        exponents[index] = -2 * exponent;
    }

    private void normalise() {
        int largest = Integer.MIN_VALUE;
        for (int i = 0; i < n; i++) {
            largest = Math.max(largest, exponents[i] + Math.getExponent(weights[i]));
        }
        DD sum = DD.ZERO;
        for (int i = 0; i < n; i++) {
            weights[i] = Math.scalb(weights[i], exponents[i] - largest);
            sum = sum.add(weights[i]);
        }
        for (int i = 0; i < n; i++) {
            weights[i] = DD.of(weights[i]).divide(sum).hi();
        }
    }

    private DD drift(DD x) {
        return indexDifference.subtract(indexSum.add(2).multiply(x));
    }

    private static DD oneMinusSquare(DD x) {
        return DD.ONE.subtract(x).multiply(DD.ONE.add(x));
    }
}
