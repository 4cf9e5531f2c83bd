package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.Heartbeat;
import java.util.Arrays;

/**
 * The similarity {@code A = D N H N^-1 D^-1}, where H is zero below its first subdiagonal. D holds powers of two that balance
 * the rows against the columns (Parlett and Reinsch, 1969), and N is a product of eliminations with pivoting (Martin and
 * Wilkinson, 1968), which take half the work of reflections.
 */
final class Hessenberg {
    /** A row is scaled only if that brings its sum with its column below this share. */
    private static final double WORTH_SCALING = 0.95;

    private static final int MOST_BALANCING_SWEEPS = 30;

    /** H, whose rows are not to be changed. */
    final ComplexMatrix form;

    private final int n;
    private final double[] scales;
    private final int[] pivots;

    /** Row k holds the multipliers that cleared column k. */
    private final ComplexMatrix multipliers;

    /** Reduces a finite matrix in place. */
    Hessenberg(ComplexMatrix matrix) {
        form = matrix;
        n = matrix.order();
        scales = new double[n];
        Arrays.fill(scales, 1);
        pivots = new int[n];
        multipliers = ComplexMatrix.zero(n, matrix.real());
        boolean changed = true;
        for (int sweep = 0; sweep < MOST_BALANCING_SWEEPS && changed; sweep++) {
            changed = false;
            for (int i = 0; i < n; i++) {
                changed |= balance(i);
            }
        }
        for (int column = 0; column < n - 2; column++) {
            Heartbeat.beat();
            clear(column);
        }
    }

    /** The diagonal counts in both sums, which keeps a nearly triangular matrix from being scaled without end. */
    private boolean balance(int i) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < n; j++) {
            row += form.magnitude(i, j);
            column += form.magnitude(j, i);
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        if (row == 0 || column == 0 || column * factor + row / factor >= WORTH_SCALING * (row + column)) {
            return false;
        }
        scales[i] *= factor;
        form.scaleRow(i, 1 / factor, 0);
        for (int j = 0; j < n; j++) {
            form.re()[j][i] *= factor;
            form.im()[j][i] *= factor;
        }
        return true;
    }

    private void clear(int column) {
        int next = column + 1;
        int pivot = form.pivotRow(next, column);
        pivots[next] = pivot;
        if (form.magnitude(pivot, column) == 0) {
            return;
        }
        form.swapRows(next, pivot);
        for (int i = 0; i < n && pivot != next; i++) {
            swap(form.re()[i], next, pivot);
            swap(form.im()[i], next, pivot);
        }
        form.eliminateBelow(next, column);
        for (int i = next + 1; i < n; i++) {
            multipliers.add(column, i, form.re()[i][column], form.im()[i][column]);
            form.re()[i][column] = 0;
            form.im()[i][column] = 0;
        }
        for (int i = 0; i < n; i += 2) {
            form.addProducts(
                    i,
                    Math.min(i + 1, n - 1),
                    multipliers.re()[column],
                    multipliers.im()[column],
                    next);
        }
    }

    /** Turns the two parts of an eigenvector of H into those of one of A. */
    void lift(double[] re, double[] im) {
        for (int next = n - 2; next > 0; next--) {
            double[] a = multipliers.re()[next - 1];
            double[] b = multipliers.im()[next - 1];
            double x = re[next];
            double y = im[next];
            for (int i = next + 1; i < n; i++) {
                re[i] += a[i] * x - b[i] * y;
                im[i] += a[i] * y + b[i] * x;
            }
            swap(re, next, pivots[next]);
            swap(im, next, pivots[next]);
        }
        for (int i = 0; i < n; i++) {
            re[i] *= scales[i];
            im[i] *= scales[i];
        }
    }

    private static void swap(double[] x, int i, int j) {
        double entry = x[i];
        x[i] = x[j];
        x[j] = entry;
    }
}
