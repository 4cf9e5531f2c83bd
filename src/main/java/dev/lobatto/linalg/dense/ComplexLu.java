package dev.lobatto.linalg.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The factorisation {@code P A = L U} of a complex matrix, with partial pivoting. Zeros below the diagonal cost nothing, so
 * a matrix with a narrow lower band takes O(n^2) operations. The caller scales the rows.
 */
public final class ComplexLu {
    /** Below this order Java finishes before LAPACK would have loaded. */
    private static final int LEAST_FOR_LAPACK = 320;

    private static final int PANEL_COLUMNS = 16;

    private final ComplexMatrix factors;
    private final int n;
    private final int[] pivots;

    /** The inverse of each pivot. */
    private final double[] inverseRe;

    private final double[] inverseIm;

    /** For each row, the first column of L that is not zero. */
    private final int[] first;

    /** Factors a finite matrix in place. A pivot that is zero becomes {@code tiny}, as inverse iteration needs. */
    public ComplexLu(ComplexMatrix matrix, double tiny) {
        factors = matrix;
        n = matrix.order();
        pivots = new int[n];
        inverseRe = new double[n];
        inverseIm = new double[n];
        first = new int[n];
        boolean blocked = n >= LEAST_FOR_LAPACK && isFull() && Lapack.available();
        if (blocked) {
            eliminateInLapack();
        }
        for (int k = 0; k < n; k++) {
            if (!blocked) {
                pivots[k] = matrix.pivotRow(k, k);
                matrix.swapRows(k, pivots[k]);
            }
            if (matrix.magnitude(k, k) == 0) {
                matrix.re()[k][k] = tiny;
            } else if (!blocked) {
                matrix.eliminateBelow(k, k);
            }
            note(k);
        }
    }

    private void note(int k) {
        double size = factors.magnitude(k, k);
        double a = factors.re()[k][k] / size;
        double b = factors.im()[k][k] / size;
        inverseRe[k] = a / ((a * a + b * b) * size);
        inverseIm[k] = -b / ((a * a + b * b) * size);
        int column = 0;
        while (column < k && factors.magnitude(k, column) == 0) {
            column++;
        }
        first[k] = column;
    }

    /** Returns whether a quarter of the middle column is filled below the diagonal. */
    private boolean isFull() {
        int count = 0;
        for (int i = n / 2; i < n; i++) {
            count += factors.magnitude(i, n / 2) == 0 ? 0 : 1;
        }
        return 8 * count > n;
    }

    private void eliminateInLapack() {
        int width = factors.real() ? 1 : 2;
        try (FortranCall call = new FortranCall("the LU factorisation of a matrix", n, (double) width * n * n)) {
            MemorySegment a = call.doubles((long) width * n * n);
            MemorySegment interchanges = call.integers(n);
            MemorySegment order = call.integer(n);
            copy(a, width, true);
            if (factors.real()) {
                lapack_h.dgetrf_(order, order, a, order, interchanges, call.info());
            } else {
                lapack_h.zgetrf_(order, order, a, order, interchanges, call.info());
            }
            copy(a, width, false);
            Arrays.setAll(pivots, j -> interchanges.getAtIndex(JAVA_INT, j) - 1);
        }
    }

    /** Copies to or from columns whose entries take {@code width} doubles, a few columns at a time for the sake of the cache. */
    private void copy(MemorySegment a, int width, boolean outwards) {
        double[] panel = new double[PANEL_COLUMNS * width * n];
        for (int start = 0; start < n; start += PANEL_COLUMNS) {
            int count = Math.min(PANEL_COLUMNS, n - start);
            long at = (long) Double.BYTES * width * n * start;
            if (!outwards) {
                MemorySegment.copy(a, JAVA_DOUBLE, at, panel, 0, count * width * n);
            }
            for (int i = 0; i < width * n; i++) {
                double[] row = (i % width == 0 ? factors.re() : factors.im())[i / width];
                for (int j = 0; j < count; j++) {
                    if (outwards) {
                        panel[j * width * n + i] = row[start + j];
                    } else {
                        row[start + j] = panel[j * width * n + i];
                    }
                }
            }
            if (outwards) {
                MemorySegment.copy(panel, 0, a, JAVA_DOUBLE, at, count * width * n);
            }
        }
    }

    /** Returns the magnitude of the pivot of a column. */
    public double pivot(int column) {
        return factors.magnitude(column, column);
    }

    /** Replaces the two parts of b by those of the solution of {@code A x = b}. */
    public void solve(double[] re, double[] im) {
        double[] sum = new double[2];
        for (int i = 0; i < n; i++) {
            double a = re[pivots[i]];
            double b = im[pivots[i]];
            re[pivots[i]] = re[i];
            im[pivots[i]] = im[i];
            factors.dot(i, re, im, first[i], i, sum);
            re[i] = a - sum[0];
            im[i] = b - sum[1];
        }
        for (int i = n - 1; i >= 0; i--) {
            factors.dot(i, re, im, i + 1, n, sum);
            double a = re[i] - sum[0];
            double b = im[i] - sum[1];
            re[i] = a * inverseRe[i] - b * inverseIm[i];
            im[i] = a * inverseIm[i] + b * inverseRe[i];
        }
    }

    /** Replaces the first n rows of B, which may be the larger matrix and is real only if A is, by A^-1 times them. */
    public void solve(ComplexMatrix b) {
        for (int i = 0; i < n; i++) {
            b.swapRows(i, pivots[i]);
            substitute(b, i, first[i], i);
        }
        for (int i = n - 1; i >= 0; i--) {
            substitute(b, i, i + 1, n);
            b.scaleRow(i, inverseRe[i], inverseIm[i]);
        }
    }

    private void substitute(ComplexMatrix b, int row, int from, int to) {
        double[] re = factors.re()[row];
        double[] im = factors.im()[row];
        for (int j = from; j < to; j++) {
            if (re[j] != 0 || im[j] != 0) {
                b.subtractRow(row, re[j], im[j], j, 0, b.order());
            }
        }
    }
}
