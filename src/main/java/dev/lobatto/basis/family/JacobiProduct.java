package dev.lobatto.basis.family;

import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/**
 * The matrix M that multiplies a series of {@link UnitJacobi} polynomials by a Chebyshev series f, in a time
 * proportional to its entries. With s R_k = u_k R_(k+1) + l_k R_k + d_k R_(k-1), its columns are the series of
 *
 * <pre>f R_(k+1) = ((s - l_k) f R_k - d_k f R_(k-1)) / u_k</pre>
 *
 * The first column comes from Clenshaw's recurrence. Only the lower triangle is computed, which needs no other entries;
 * the upper follows from the symmetry of M in the orthonormal polynomials. Rounding grows as a power of the degree that
 * rises with the family's indices, so all sums are taken in twice the precision. The weights need not be: the recurrence holds for any.
 */
final class JacobiProduct {
    /** Numbers as unevaluated sums. Here and in the weights entry k lies at k + 1, so that there is a zero before the first. */
    private static final class Doubled {
        final double[] high;
        final double[] low;

        Doubled(int length) {
            high = new double[length + 2];
            low = new double[length + 2];
        }

        void addToFirst(double value) {
            DD sum = DD.ofSum(high[1], low[1]).add(value);
            high[1] = sum.hi();
            low[1] = sum.lo();
        }
    }

    private final double[] up;
    private final double[] level;
    private final double[] down;
    private final boolean symmetric;
    private double sum;
    private double error;

    private JacobiProduct(UnitJacobi family, int length) {
        up = Tables.of(length + 2, at -> at == 0 ? 0 : family.up(at - 1));
        down = Tables.of(length + 2, at -> at == 0 ? 0 : family.down(at - 1));
        symmetric = family.a() == family.b();
        level = Tables.of(length + 2, at -> symmetric ? 0 : 1 - up[at] - down[at]);
    }

    /** Returns the leading block of a size. */
    static AxisMatrix of(UnitJacobi family, double[] series, int size) {
        int degree = series.length - 1;
        return degree == 0
                ? AxisMatrix.identity(size, size).scaled(series[0], size)
                : new JacobiProduct(family, size + degree + 1).matrix(series, size);
    }

    private AxisMatrix matrix(double[] series, int size) {
        int degree = series.length - 1;
        Doubled earlier = new Doubled(size + degree + 1);
        Doubled column = new Doubled(size + degree + 1);
        for (int j = degree; j >= 0; j--) {
            step(column, 0, j == 0 ? 1 : 0.5, j == 0 ? 1 : 0.5, earlier, 0, degree - j);
            earlier.addToFirst(series[j]);
            Doubled next = earlier;
            earlier = column;
            column = next;
        }
        Arrays.fill(earlier.high, 0);
        Arrays.fill(earlier.low, 0);
        double[] normRatios = Tables.of(size, k -> k == 0 ? 1 : down[k + 1] / up[k]);
        AxisMatrix product = AxisMatrix.zero(size, degree, degree);
        for (int k = 0; k < size; k++) {
            product.add(k, k, column.high[k + 1]);
            double ratio = 1;
            for (int row = k + 1; row <= Math.min(size - 1, k + degree); row++) {
                ratio *= normRatios[row];
                product.add(row, k, column.high[row + 1]);
                product.add(k, row, ratio * column.high[row + 1]);
            }
            // A row beyond the block reaches it after as many columns as it lies beyond.
            int last = Math.min(k + 1 + degree, 2 * size - k - 3);
            step(column, level[k + 1], down[k + 1], up[k + 1], earlier, k + 1, last);
            Doubled next = earlier;
            earlier = column;
            column = next;
        }
        return product;
    }

    /** Replaces some entries of g by those of ((s - shift) f - weight g) / divisor. */
    private void step(Doubled f, double shift, double weight, double divisor, Doubled g, int first, int last) {
        double inverse = 1 / divisor;
        for (int at = first + 1; at <= last + 1; at++) {
            sum = 0;
            error = 0;
            add(up[at - 1], f, at - 1);
            add(down[at + 1], f, at + 1);
            add(-weight, g, at);
            if (!symmetric) {
                add(level[at], f, at);
                add(-shift, f, at);
            }
            double quotient = sum * inverse;
            double rest = (Math.fma(-quotient, divisor, sum) + error) * inverse;
            g.high[at] = quotient + rest;
            g.low[at] = rest - (g.high[at] - quotient);
        }
    }

    /** Adds a multiple of an entry to the sum, and the roundings of both operations to its error. */
    private void add(double multiple, Doubled f, int at) {
        double product = multiple * f.high[at];
        double next = sum + product;
        double taken = next - sum;
        error += (sum - (next - taken))
                + (product - taken)
                + (Math.fma(multiple, f.high[at], -product) + multiple * f.low[at]);
        sum = next;
    }
}
