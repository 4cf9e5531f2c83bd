package dev.lobatto.solve.interval;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A Chebyshev series that is zero outside a few degrees, from {@code first} on. It may have no terms. */
record SeriesWindow(int first, double[] terms) {
    /** Returns the Chebyshev series of f down to rounding, or its interpolant of {@code most} terms. */
    static double[] resolved(DoubleUnaryOperator f, int most) {
        double[] series = Polynomials.chebyshev().interpolate(f, most);
        double negligible =
                Tolerances.SERIES_NOISE * Arrays.stream(series).map(Math::abs).sum();
        int length = most;
        while (length > 1 && Math.abs(series[length - 1]) <= negligible) {
            length--;
        }
        return Arrays.copyOf(series, length);
    }

    /** Returns a series times T_k, by 2 T_j T_k = T_{j+k} + T_{|j-k|}. */
    static SeriesWindow product(double[] series, int k) {
        int first = Math.max(0, k - series.length + 1);
        double[] terms = new double[k + series.length - first];
        for (int j = 0; j < series.length; j++) {
            terms[k + j - first] += series[j] / 2;
            terms[Math.abs(k - j) - first] += series[j] / 2;
        }
        return new SeriesWindow(first, terms);
    }

    int end() {
        return first + terms.length;
    }

    double get(int k) {
        return k >= first && k < end() ? terms[k - first] : 0;
    }

    /** Integrates, leaving each constant at zero: coefficient k becomes (c_{k-1} - c_{k+1}) / 2k, with c_0 doubled. */
    SeriesWindow integral(int times) {
        if (times == 0 || terms.length == 0) {
            return this;
        }
        int start = Math.max(1, first - 1);
        double[] integral = new double[end() + 1 - start];
        for (int k = start; k <= end(); k++) {
            integral[k - start] = ((k == 1 ? 2 : 1) * get(k - 1) - get(k + 1)) / (2.0 * k);
        }
        return new SeriesWindow(start, integral).integral(times - 1);
    }

    /** Returns the part of a derivative from degree {@code from} on, which depends on no lower degree. */
    SeriesWindow derivativeFrom(int from, int times) {
        double[] tail = new double[Math.max(0, end() - from)];
        for (int k = from; k < end(); k++) {
            tail[k - from] = get(k);
        }
        for (int m = 0; m < times; m++) {
            double[] sums = new double[2];
            for (int k = end() - 1; k >= from; k--) {
                sums[k % 2] += 2.0 * k * tail[k - from];
                tail[k - from] = sums[1 - k % 2];
            }
        }
        return new SeriesWindow(from, tail);
    }
}
