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
 * rises with the family's indices, so all sums are taken in twice the precision.
 */
final class JacobiProduct {
    /** Numbers as unevaluated sums. Entry k lies at k + 1, so that there is a zero before the first. */
    private static final class Doubled {
        final double[] high;
        final double[] low;

        Doubled(int length) {
            high = new double[length + 2];
            low = new double[length + 2];
        }

        DD get(int k) {
            return DD.ofSum(high[k + 1], low[k + 1]);
        }

        void set(int k, DD value) {
            high[k + 1] = value.hi();
            low[k + 1] = value.lo();
        }
    }

    private final Doubled up;
    private final Doubled level;
    private final Doubled down;
    private final boolean symmetric;
    private double sum;
    private double error;

    private JacobiProduct(UnitJacobi family, int length) {
        up = new Doubled(length);
        level = new Doubled(length);
        down = new Doubled(length);
        symmetric = family.a() == family.b();
        DD indices = DD.ofSum(family.a(), family.b());
        up.set(0, DD.ofSum(family.a(), 1).multiply(2).divide(indices.add(2)));
        level.set(0, DD.ONE.subtract(up.get(0)));
        for (int k = 1; k < length; k++) {
            DD twice = indices.add(2.0 * k);
            DD rising =
                    indices.add(k + 1.0).multiply(DD.ofSum(family.a(), k + 1.0)).divide(twice.add(2));
            DD falling = DD.ofSum(family.b(), k).multiply(k).divide(twice);
            DD factor = DD.of(2).divide(twice.add(1));
            up.set(k, rising.multiply(factor));
            down.set(k, falling.multiply(factor));
            level.set(k, DD.ONE.subtract(rising.add(falling).multiply(factor)));
        }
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
            step(column, DD.ZERO, j == 0 ? DD.ONE : DD.of(0.5), j == 0 ? DD.ONE : DD.of(2), earlier, 0, degree - j);
            earlier.set(0, earlier.get(0).add(series[j]));
            Doubled next = earlier;
            earlier = column;
            column = next;
        }
        Arrays.fill(earlier.high, 0);
        Arrays.fill(earlier.low, 0);
        double[] normRatios = Tables.of(size, k -> down.high[k + 1] / up.high[k]);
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
            step(column, level.get(k), down.get(k), up.get(k).reciprocal(), earlier, k + 1, last);
            Doubled next = earlier;
            earlier = column;
            column = next;
        }
        return product;
    }

    /** Replaces some entries of g by those of factor ((s - shift) f - weight g). */
    private void step(Doubled f, DD shift, DD weight, DD factor, Doubled g, int first, int last) {
        for (int at = first + 1; at <= last + 1; at++) {
            sum = 0;
            error = 0;
            add(up.high[at - 1], up.low[at - 1], f, at - 1);
            add(down.high[at + 1], down.low[at + 1], f, at + 1);
            add(-weight.hi(), -weight.lo(), g, at);
            if (!symmetric) {
                add(level.high[at], level.low[at], f, at);
                add(-shift.hi(), -shift.lo(), f, at);
            }
            double product = sum * factor.hi();
            double rest = Math.fma(sum, factor.hi(), -product) + sum * factor.lo() + error * factor.hi();
            g.high[at] = product + rest;
            g.low[at] = rest - (g.high[at] - product);
        }
    }

    /** Adds a multiple of an entry to the sum, and the roundings of both operations to its error. */
    private void add(double high, double low, Doubled f, int at) {
        double product = high * f.high[at];
        double next = sum + product;
        double taken = next - sum;
        error += (sum - (next - taken))
                + (product - taken)
                + (Math.fma(high, f.high[at], -product) + high * f.low[at] + low * f.high[at]);
        sum = next;
    }
}
