package dev.lobatto.evolve;

import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The matrix functions of exponential integrators, from phi_0(Z) = exp(Z) and phi_(k+1)(Z) = (phi_k(Z) - 1/k!) / Z. Z is
 * halved until it is small, phi_3 is summed as a series, and doubling formulas undo the halving. Nothing is divided by Z,
 * so singular and defective matrices are no special case.
 *
 * <p>A batch of small matrices, as [entry][member], is worked on together, and is halved as its largest member needs.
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

    /** Up to this order, entering the loops over one matrix costs more than their arithmetic. */
    private static final int LARGEST_IN_BATCHES = 8;

    private static final int BATCH = 64;

    /** The products of a run: some fifteen for each of twenty lengths of step. */
    private static final int TYPICAL_PRODUCTS = 300;

    private final int n;
    private final int count;
    private final @Nullable MatrixProduct planned;
    private final double[] z;
    private final double[][] phi;
    private final double[][] doubled;
    private final double[][] results;

    PhiFunctions(int n) {
        this(n, 1);
    }

    /** Plans batches of so many matrices. */
    PhiFunctions(int n, int count) {
        this.n = n;
        this.count = count;
        planned = n > PLAIN_PRODUCT_UP_TO && count == 1
                ? MatrixProduct.plan(ProductShape.of(n, n, n), TYPICAL_PRODUCTS)
                : null;
        z = new double[n * n * count];
        phi = new double[4][z.length];
        doubled = new double[4][z.length];
        results = new double[Kind.values().length][z.length];
    }

    /** Returns how many matrices of order n are best taken together. */
    static int batch(int n) {
        return n > LARGEST_IN_BATCHES ? 1 : BATCH;
    }

    /** Returns the largest sum of magnitudes along a row of a matrix of order n, or of a batch of them. */
    static double norm(double[] a, int n) {
        int count = n == 0 ? 0 : a.length / n / n;
        double norm = 0;
        for (int line = 0; line < n * count; line++) {
            int first = line / count * n * count + line % count;
            double sum = 0;
            for (int column = 0; column < n; column++) {
                sum += Math.abs(a[first + column * count]);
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
            results[0][i] = phi[0][i];
            results[1][i] = h / 2 * phi[1][i];
        }
        doubleArgument();
        for (int i = 0; i < z.length; i++) {
            results[2][i] = phi[0][i];
            results[3][i] = h * (phi[1][i] - 3 * phi[2][i] + 4 * phi[3][i]);
            results[4][i] = h * (2 * phi[2][i] - 4 * phi[3][i]);
            results[5][i] = h * (4 * phi[3][i] - phi[2][i]);
        }
        addIdentity(results[0], 1);
        addIdentity(results[2], 1);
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
        for (int first = 0; first < matrix.length; first += (n + 1) * count) {
            for (int i = first; i < first + count; i++) {
                matrix[i] += factor;
            }
        }
    }

    private void multiply(double[] left, double[] right, double[] product) {
        if (planned != null) {
            planned.execute(left, 0, right, 0, product, 0);
            return;
        } else if (count > 1) {
            multiplyMembers(left, right, product);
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

    private void multiplyMembers(double[] left, double[] right, double[] product) {
        Arrays.fill(product, 0);
        for (int entry = 0; entry < n * n; entry++) {
            for (int k = 0; k < n; k++) {
                int inRow = (entry / n * n + k) * count;
                int inColumn = (k * n + entry % n) * count;
                for (int i = 0; i < count; i++) {
                    product[entry * count + i] += left[inRow + i] * right[inColumn + i];
                }
            }
        }
    }
}
