package dev.lobatto.basis.family;

import dev.lobatto.tensor.AxisMatrix;

/**
 * The Jacobi polynomials R_k for the weight (1 - s)^a (1 + s)^b on [-1, 1], scaled so that R_k(1) = 1. These are the
 * Chebyshev polynomials for a = b = -1/2 and the Legendre ones for a = b = 0. Every relation below is banded.
 */
public record UnitJacobi(double a, double b) {

    /** Returns the family in which derivatives of the given order lie. */
    public UnitJacobi raised(int order) {
        return new UnitJacobi(a + order, b + order);
    }

    /** Returns f in R_k' = f R_(k-1) of the raised family. */
    double slope(int k) {
        return k * (k + a + b + 1) / (2 * (a + 1));
    }

    /** Returns the weight of R_(k+1) in s R_k. */
    double up(int k) {
        double sum = 2.0 * k + a + b;
        return k == 0 ? 2 * (a + 1) / (sum + 2) : 2 * (k + a + b + 1) * (k + a + 1) / ((sum + 1) * (sum + 2));
    }

    /** Returns the weight of R_(k-1) in s R_k. */
    double down(int k) {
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

    /** Returns the matrix that multiplies by a Chebyshev series. */
    public AxisMatrix multiplication(double[] series, int size) {
        return JacobiProduct.of(this, series, size);
    }
}
