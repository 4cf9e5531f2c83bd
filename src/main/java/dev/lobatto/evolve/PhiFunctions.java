package dev.lobatto.evolve;

import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The matrix functions of exponential integrators, from phi_0(Z) = exp(Z) and phi_(k+1)(Z) = (phi_k(Z) - 1/k!) / Z. Z is
 * halved until it is small, phi_3 is summed as a series, and doubling formulas undo the halving. Nothing is divided by Z,
 * so singular and defective matrices are no special case.
 */
final class PhiFunctions {
    /** The functions of Z = h A, in the order of {@link #compute}. */
    enum Kind {
        /** exp(Z/2). */
        HALF,
        /** (h/2) phi_1(Z/2). */
        HALF_FORCED,
        /** exp(Z). */
        WHOLE,
        /** h (phi_1 - 3 phi_2 + 4 phi_3). */
        FIRST,
        /** h (2 phi_2 - 4 phi_3). */
        MIDDLE,
        /** h (4 phi_3 - phi_2). */
        LAST
    }

    private static final int TERMS = 11;
    private static final double SMALL = 0.25;
    private static final int PLAIN_PRODUCT_UP_TO = 24;

    /** The products of a run: some fifteen for each of twenty lengths of step. */
    private static final int TYPICAL_PRODUCTS = 300;

    private final int n;
    private final @Nullable MatrixProduct planned;
    private final double[] z;
    private final double[][] phi;
    private final double[][] doubled;
    private final double[][] results;

    PhiFunctions(int n) {
        this.n = n;
        planned = n > PLAIN_PRODUCT_UP_TO ? MatrixProduct.plan(ProductShape.of(n, n, n), TYPICAL_PRODUCTS) : null;
        z = new double[n * n];
        phi = new double[4][n * n];
        doubled = new double[4][n * n];
        results = new double[Kind.values().length][n * n];
    }

    /** Returns the largest sum of magnitudes along a row of a matrix of order n. */
    static double norm(double[] a, int n) {
        double norm = 0;
        for (int row = 0; row < n; row++) {
            double sum = 0;
            for (int column = 0; column < n; column++) {
                sum += Math.abs(a[row * n + column]);
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }

    /** Returns how often a matrix of a norm must be halved for its series to reach rounding within a dozen terms. */
    static int halvings(double norm) {
        return Double.isFinite(norm) ? Math.max(0, Math.getExponent(norm / SMALL) + 1) : 0;
    }

    /** Returns every {@link Kind} of h A, row-major, in arrays that the next call overwrites. */
    double[][] compute(double[] a, double h) {
        int halvings = Math.max(1, halvings(h * norm(a, n)));
        for (int i = 0; i < z.length; i++) {
            z[i] = Math.scalb(h * a[i], -halvings);
        }
        sumSeries();
        for (int level = halvings; level > 1; level--) {
            doubleArgument();
        }
        return doubleTo(h);
    }

    /** Returns every {@link Kind} of h A, where the last call was for half of h. */
    double[][] doubleTo(double h) {
        for (int i = 0; i < z.length; i++) {
            results[0][i] = phi[0][i] + (i % (n + 1) == 0 ? 1 : 0);
            results[1][i] = h / 2 * phi[1][i];
        }
        doubleArgument();
        for (int i = 0; i < z.length; i++) {
            results[2][i] = phi[0][i] + (i % (n + 1) == 0 ? 1 : 0);
            results[3][i] = h * (phi[1][i] - 3 * phi[2][i] + 4 * phi[3][i]);
            results[4][i] = h * (2 * phi[2][i] - 4 * phi[3][i]);
            results[5][i] = h * (4 * phi[3][i] - phi[2][i]);
        }
        return results;
    }

    /** In place of phi_0, exp(Z) - 1 is kept, so that slow modes beside fast ones lose nothing in the doubling. */
    private void sumSeries() {
        double factor = 1;
        for (int k = 2; k <= TERMS + 3; k++) {
            factor /= k;
        }
        Arrays.fill(phi[3], 0);
        addIdentity(phi[3], factor);
        for (int k = TERMS + 3; k > 3; k--) {
            factor *= k;
            multiply(z, phi[3], doubled[3]);
            addIdentity(doubled[3], factor);
            System.arraycopy(doubled[3], 0, phi[3], 0, z.length);
        }
        for (int k = 2; k >= 0; k--) {
            multiply(z, phi[k + 1], phi[k]);
            addIdentity(phi[k], k / (k == 2 ? 4.0 : 1));
        }
    }

    private void doubleArgument() {
        for (int k = 0; k < 4; k++) {
            multiply(phi[0], phi[k], doubled[k]);
        }
        for (int i = 0; i < z.length; i++) {
            phi[3][i] = (doubled[3][i] + 2 * phi[3][i] + phi[2][i] + phi[1][i] / 2) / 8;
            phi[2][i] = (doubled[2][i] + 2 * phi[2][i] + phi[1][i]) / 4;
            phi[1][i] = doubled[1][i] / 2 + phi[1][i];
            phi[0][i] = doubled[0][i] + 2 * phi[0][i];
        }
    }

    private void addIdentity(double[] matrix, double factor) {
        for (int i = 0; i < matrix.length; i += n + 1) {
            matrix[i] += factor;
        }
    }

    private void multiply(double[] left, double[] right, double[] product) {
        if (planned != null) {
            planned.execute(left, 0, right, 0, product, 0);
            return;
        }
        for (int row = 0; row < n; row++) {
            for (int column = 0; column < n; column++) {
                double sum = 0;
                for (int k = 0; k < n; k++) {
                    sum += left[row * n + k] * right[k * n + column];
                }
                product[row * n + column] = sum;
            }
        }
    }
}
