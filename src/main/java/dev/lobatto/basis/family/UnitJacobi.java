package dev.lobatto.basis.family;

import dev.lobatto.tensor.AxisMatrix;

/**
 * The Jacobi polynomials R_k for the weight (1 - s)^a (1 + s)^b on [-1, 1], scaled so that R_k(1) = 1. These are the
 * Chebyshev polynomials for a = b = -1/2 and the Legendre ones for a = b = 0. Every relation below is banded.
 */
public record UnitJacobi(double a, double b) {
    /** From this degree on, a multiplication matrix is worth building by columns. */
    private static final int LONG_SERIES = 100;

    /** A series whose last terms exceed this, beside its largest, has fewer digits than building by columns keeps. */
    private static final double ROUGH = 1e-11;

    /** Returns the family in which derivatives of the given order lie. */
    public UnitJacobi raised(int order) {
        return new UnitJacobi(a + order, b + order);
    }

    /** Returns f in R_k' = f R_(k-1) of the raised family. */
    double slope(int k) {
        return k * (k + a + b + 1) / (2 * (a + 1));
    }

    /** Returns the weight of R_(k+1) in s R_k. */
    private double up(int k) {
        double sum = 2.0 * k + a + b;
        return k == 0 ? 2 * (a + 1) / (sum + 2) : 2 * (k + a + b + 1) * (k + a + 1) / ((sum + 1) * (sum + 2));
    }

    /** Returns the weight of R_k in s R_k. */
    private double level(int k) {
        return a == b ? 0 : 1 - up(k) - down(k);
    }

    /** Returns the weight of R_(k-1) in s R_k. */
    private double down(int k) {
        double sum = 2.0 * k + a + b;
        return k == 0 ? 0 : 2.0 * k * (k + b) / (sum * (sum + 1));
    }

    /** Stores R_k(s) at {@code row[at + k]} for k below {@code count}. */
    public void evaluate(double s, double[] row, int at, int count) {
        if (count <= 0) {
            return;
        }
        row[at] = 1;
        if (s < 0) {
            // By reflection, so that the recurrence always runs near the end where it is accurate.
            new UnitJacobi(b, a).evaluate(-s, row, at, count);
            double atMinusOne = 1;
            for (int k = 1; k < count; k++) {
                atMinusOne *= -(b + k) / (a + k);
                row[at + k] *= atMinusOne;
            }
            return;
        }
        // The recurrence for the differences R_(k+1) - R_k loses nothing near s = 1.
        double difference = 0;
        for (int k = 0; k + 1 < count; k++) {
            difference = ((s - 1) * row[at + k] + down(k) * difference) / up(k);
            row[at + k + 1] = row[at + k] + difference;
        }
    }

    /** Stores a derivative of R_k with respect to x, where ds/dx is {@code stretch}, for k below {@code count}. */
    public void derivatives(int order, double s, double stretch, double[] row, int count) {
        raised(order).evaluate(s, row, order, count - order);
        for (int k = 0; order > 0 && k < count; k++) {
            double factor = k < order ? 0 : row[k];
            for (int m = 0; m < order; m++) {
                factor *= stretch * raised(m).slope(k - m);
            }
            row[k] = factor;
        }
    }

    /** Returns the matrix of d/ds into the raised family. */
    public AxisMatrix derivative(int size) {
        AxisMatrix matrix = AxisMatrix.zero(size, -1, 1);
        for (int k = 1; k < size; k++) {
            matrix.add(k - 1, k, slope(k));
        }
        return matrix;
    }

    /** Returns the matrix that rewrites a series in the raised family. */
    public AxisMatrix conversion(int size) {
        AxisMatrix matrix = AxisMatrix.zero(size, 0, 2);
        matrix.add(0, 0, 1);
        for (int k = 1; k < size; k++) {
            // First a is raised, then b.
            double scale = (2.0 * k + a + b + 1) * (a + 1);
            double same = (k + a + b + 1) * (k + a + 1) / scale;
            double previous = -k * (k + b) / scale;
            double sameFalls = k / (2.0 * k + a + b + 2);
            double previousFalls = k == 1 ? 0 : (k - 1) / (2.0 * k + a + b);
            matrix.add(k, k, same * (1 - sameFalls));
            matrix.add(k - 1, k, a == b ? 0 : same * sameFalls + previous * (1 - previousFalls));
            if (k > 1) {
                matrix.add(k - 2, k, previous * previousFalls);
            }
        }
        return matrix;
    }

    /** Returns the matrix that multiplies by a Chebyshev series, by Clenshaw's recurrence on the matrix of s. */
    public AxisMatrix multiplication(double[] series, int size) {
        int degree = series.length - 1;
        // A path of this many steps that ends among the kept modes strays half as far beyond them.
        int extended = size + degree / 2 + 1;
        AxisMatrix position = AxisMatrix.zero(extended, 1, 1);
        for (int k = 0; k < extended; k++) {
            position.add(k, k, level(k));
            if (k > 0) {
                position.add(k - 1, k, down(k));
                position.add(k, k - 1, up(k - 1));
            }
        }
        if (degree > LONG_SERIES
                && a <= 2
                && b <= 2
                && Math.abs(series[degree - 1]) + Math.abs(series[degree]) > ROUGH * Tables.largest(series, 0)) {
            return byColumns(series, size);
        }
        AxisMatrix twice = position.scaled(2, extended);
        AxisMatrix identity = AxisMatrix.identity(extended, extended);
        AxisMatrix later = AxisMatrix.zero(extended, 0, 0);
        AxisMatrix current = identity.scaled(series[degree], extended);
        for (int j = degree - 1; j >= 0; j--) {
            AxisMatrix next = (j == 0 ? position : twice).times(current);
            next.add(-1, later);
            next.add(series[j], identity);
            later = current;
            current = next;
        }
        return current.scaled(1, size);
    }

    /**
     * Builds the same matrix by the family's recurrence on its columns. That is cheaper by a factor of the degree, and loses
     * digits which a series that has not converged never had.
     */
    private AxisMatrix byColumns(double[] series, int size) {
        int degree = series.length - 1;
        int length = size + degree;
        double[] earlier = new double[length];
        double[] column = new double[length];
        for (int j = degree; j >= 0; j--) {
            double[] next = timesPosition(column, j == 0 ? 1 : 2, 0, earlier, 1);
            next[0] += series[j];
            earlier = column;
            column = next;
        }
        AxisMatrix product = AxisMatrix.zero(size, degree, degree);
        for (int k = 0; k < size; k++) {
            for (int row = Math.max(0, k - degree); row <= Math.min(size - 1, k + degree); row++) {
                product.add(row, k, column[row]);
            }
            double[] next = timesPosition(column, 1 / up(k), level(k), earlier, down(k) / up(k));
            earlier = column;
            column = next;
        }
        return product;
    }

    /** Returns the series of factor (s - shift) f - weight g. */
    private double[] timesPosition(double[] f, double factor, double shift, double[] g, double weight) {
        double[] result = new double[f.length];
        for (int k = 0; k < f.length; k++) {
            double below = k > 0 ? up(k - 1) * f[k - 1] : 0;
            double above = k + 1 < f.length ? down(k + 1) * f[k + 1] : 0;

            result[k] = factor * (below + (level(k) - shift) * f[k] + above) - weight * g[k];
        }
        return result;
    }
}
