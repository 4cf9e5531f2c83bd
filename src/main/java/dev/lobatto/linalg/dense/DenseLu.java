package dev.lobatto.linalg.dense;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.ffi.lapack.lapack_h;
import dev.lobatto.numerics.Heartbeat;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Objects;

/**
 * The factorisation {@code P R A C = L U} of a square matrix. R and C are diagonal powers of two that bring the largest
 * entry of every row and then of every column near 1, and P is the partial pivoting.
 *
 * <p>A singular matrix, or one with an entry that is not finite, factors without an error: its {@link
 * #reciprocalCondition()} is zero or of the size of rounding, and its solutions mean nothing. Instances are immutable
 * and may be shared by threads.
 */
public final class DenseLu {
    /** Up to this order Java finishes before LAPACK would have loaded. */
    private static final int LARGEST_IN_JAVA = 320;

    private static final int CONDITION_ITERATIONS = 5;

    private final int n;
    private final double[][] rows;
    private final int[] pivots;
    private final double[] rowScale;
    private final double[] columnScale;
    private final double norm;

    private DenseLu(double[] a, int n, double[] columnWeights, boolean lapack) {
        this.n = n;
        rows = new double[n][];
        pivots = new int[n];
        rowScale = new double[n];
        columnScale = columnWeights;
        for (int i = 0; i < n; i++) {
            rows[i] = Arrays.copyOfRange(a, i * n, (i + 1) * n);
            scale(rows[i], 0, columnScale);
        }
        norm = equilibrate();
        if (lapack && Double.isFinite(norm)) {
            eliminateInLapack();
        } else {
            eliminate();
        }
    }

    /** Factors the row-major matrix of order n at the start of {@code a}, which is not changed. */
    public static DenseLu factor(double[] a, int n) {
        return factor(a, n, n > LARGEST_IN_JAVA && Lapack.available());
    }

    static DenseLu factor(double[] a, int n, boolean lapack) {
        Objects.checkFromIndexSize(0, (long) n * n, a.length);
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        return new DenseLu(a, n, ones, lapack);
    }

    /**
     * Factors a matrix whose rows and columns fall into groups with different units; see {@link BlockScales}. Each row and
     * each column has the number of its group, from 0.
     */
    public static DenseLu factor(double[] a, int[] rowGroups, int[] columnGroups) {
        int n = rowGroups.length;
        int[] columnCounts = counts(columnGroups);
        BlockScales scales = new BlockScales(counts(rowGroups), columnCounts);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                scales.include(rowGroups[i], columnGroups[j], a[i * n + j]);
            }
        }
        double[] ofGroups = new double[columnCounts.length];
        Arrays.fill(ofGroups, 1);
        scales.weigh(ofGroups);
        double[] weights = Arrays.stream(columnGroups)
                .mapToDouble(group -> ofGroups[group])
                .toArray();
        return new DenseLu(a, n, weights, n > LARGEST_IN_JAVA && Lapack.available());
    }

    private static int[] counts(int[] groups) {
        int[] counts = new int[Arrays.stream(groups).max().orElse(-1) + 1];
        Arrays.stream(groups).forEach(group -> counts[group]++);
        return counts;
    }

    /** Returns the order of the matrix. */
    public int order() {
        return n;
    }

    /** Replaces b, from index {@code at}, by the solution of {@code A x = b}. Allocates nothing. */
    public void solve(double[] b, int at) {
        Objects.checkFromIndexSize(at, n, b.length);
        scale(b, at, rowScale);
        substitute(b, at);
        scale(b, at, columnScale);
    }

    /** Returns {@code A^-1 B} for a row-major B of n rows, which is not changed. */
    public double[] solveColumns(double[] b, int columns) {
        double[][] x = new double[n][];
        for (int i = 0; i < n; i++) {
            x[i] = Arrays.copyOfRange(b, i * columns, (i + 1) * columns);
            multiply(x[i], rowScale[i]);
        }
        for (int i = 0; i < n; i++) {
            swap(x, i, pivots[i]);
            for (int j = 0; j < i; j++) {
                subtract(x[i], rows[i][j], x[j], 0);
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int j = i + 1; j < n; j++) {
                subtract(x[i], rows[i][j], x[j], 0);
            }
            multiply(x[i], 1 / rows[i][i]);
        }
        double[] result = new double[n * columns];
        for (int i = 0; i < n; i++) {
            multiply(x[i], columnScale[i]);
            System.arraycopy(x[i], 0, result, i * columns, columns);
        }
        return result;
    }

    /** Returns the inverse, row-major. */
    public double[] inverse() {
        return solveColumns(Matrices.identity(n), n);
    }

    /**
     * Estimates {@code 1/(|RAC| |(RAC)^-1|)} in the 1-norm by Hager's ascent with Higham's alternating safeguard. The
     * estimate is never too small and rarely three times too large. Each call costs a few solves.
     */
    public double reciprocalCondition() {
        if (n == 0) {
            return 1;
        }
        double[] x = new double[n];
        Arrays.fill(x, 1.0 / n);
        double inverseNorm = 0;
        for (int iteration = 0; iteration < CONDITION_ITERATIONS; iteration++) {
            substitute(x, 0);
            double estimate = sumOfMagnitudes(x);
            if (estimate <= inverseNorm) {
                break;
            }
            inverseNorm = Math.max(inverseNorm, estimate);
            for (int i = 0; i < n; i++) {
                x[i] = Math.copySign(1, x[i]);
            }
            substituteTransposed(x, 0);
            int steepest = 0;
            for (int i = 1; i < n; i++) {
                steepest = Math.abs(x[i]) > Math.abs(x[steepest]) ? i : steepest;
            }
            Arrays.fill(x, 0);
            x[steepest] = 1;
        }
        for (int i = 0; i < n; i++) {
            x[i] = (i % 2 == 0 ? 1 : -1) * (1 + i / Math.max(n - 1.0, 1));
        }
        substitute(x, 0);
        double condition = norm * Math.max(inverseNorm, sumOfMagnitudes(x) / (1.5 * n));
        return Double.isFinite(condition) && condition > 0 ? 1 / condition : 0;
    }

    /** Scales the rows and then the columns, and returns the 1-norm of the result. */
    private double equilibrate() {
        double[] largest = new double[n];
        double[] sums = new double[n];
        for (int i = 0; i < n; i++) {
            double[] row = rows[i];
            rowScale[i] = scaleFor(Matrices.largestMagnitude(row));
            multiply(row, rowScale[i]);
            for (int j = 0; j < n; j++) {
                largest[j] = Math.max(largest[j], Math.abs(row[j]));
                sums[j] += Math.abs(row[j]);
            }
        }
        for (int j = 0; j < n; j++) {
            largest[j] = scaleFor(largest[j]);
        }
        for (double[] row : rows) {
            scale(row, 0, largest);
        }
        scale(sums, 0, largest);
        scale(columnScale, 0, largest);
        return Matrices.largestMagnitude(sums);
    }

    private static double scaleFor(double largest) {
        return largest > 0 && Double.isFinite(largest) ? Math.scalb(1.0, -Math.getExponent(largest)) : 1;
    }

    private void eliminate() {
        for (int k = 0; k < n; k++) {
            Heartbeat.beat();
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(rows[i][k]) > Math.abs(rows[pivot][k]) ? i : pivot;
            }
            pivots[k] = pivot;
            swap(rows, k, pivot);
            if (rows[k][k] == 0) {
                continue;
            }
            for (int i = k + 1; i < n; i++) {
                rows[i][k] /= rows[k][k];
                subtract(rows[i], rows[i][k], rows[k], k + 1);
            }
        }
    }

    private void eliminateInLapack() {
        try (FortranCall call = new FortranCall("the LU factorisation of a matrix", n, (double) n * n)) {
            MemorySegment a = call.doubles((long) n * n);
            MemorySegment interchanges = call.integers(n);
            double[] column = new double[n];
            for (int j = 0; j < n; j++) {
                for (int i = 0; i < n; i++) {
                    column[i] = rows[i][j];
                }
                MemorySegment.copy(column, 0, a, ValueLayout.JAVA_DOUBLE, (long) Double.BYTES * j * n, n);
            }
            lapack_h.dgetrf_(call.integer(n), call.integer(n), a, call.integer(n), interchanges, call.info());
            for (int j = 0; j < n; j++) {
                MemorySegment.copy(a, ValueLayout.JAVA_DOUBLE, (long) Double.BYTES * j * n, column, 0, n);
                for (int i = 0; i < n; i++) {
                    rows[i][j] = column[i];
                }
                pivots[j] = interchanges.getAtIndex(ValueLayout.JAVA_INT, j) - 1;
            }
        }
    }

    private void substitute(double[] b, int at) {
        for (int i = 0; i < n; i++) {
            double entry = b[at + pivots[i]];
            b[at + pivots[i]] = b[at + i];
            b[at + i] = entry - dot(rows[i], b, at, 0, i);
        }
        for (int i = n - 1; i >= 0; i--) {
            b[at + i] = (b[at + i] - dot(rows[i], b, at, i + 1, n)) / rows[i][i];
        }
    }

    private void substituteTransposed(double[] b, int at) {
        for (int i = 0; i < n; i++) {
            double[] row = rows[i];
            double x = b[at + i] / row[i];
            b[at + i] = x;
            for (int j = i + 1; j < n; j++) {
                b[at + j] -= x * row[j];
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            double[] row = rows[i];
            double x = b[at + i];
            for (int j = 0; j < i; j++) {
                b[at + j] -= x * row[j];
            }
            b[at + i] = b[at + pivots[i]];
            b[at + pivots[i]] = x;
        }
    }

    /** Four sums, because one would wait for the latency of each addition. */
    private static double dot(double[] row, double[] b, int at, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int j = from;
        for (; j + 3 < to; j += 4) {
            first += row[j] * b[at + j];
            second += row[j + 1] * b[at + j + 1];
            third += row[j + 2] * b[at + j + 2];
            fourth += row[j + 3] * b[at + j + 3];
        }
        for (; j < to; j++) {
            first += row[j] * b[at + j];
        }
        return (first + second) + (third + fourth);
    }

    /** Rows are separate arrays with a common index, which is the form that the compiler vectorises. */
    private static void subtract(double[] row, double factor, double[] other, int from) {
        if (factor != 0) {
            for (int j = from; j < row.length; j++) {
                row[j] -= factor * other[j];
            }
        }
    }

    private static void multiply(double[] row, double factor) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= factor;
        }
    }

    private static void scale(double[] b, int at, double[] factors) {
        for (int i = 0; i < factors.length; i++) {
            b[at + i] *= factors[i];
        }
    }

    private static void swap(double[][] matrix, int i, int j) {
        double[] row = matrix[i];
        matrix[i] = matrix[j];
        matrix[j] = row;
    }

    private static double sumOfMagnitudes(double[] x) {
        double sum = 0;
        for (double entry : x) {
            sum += Math.abs(entry);
        }
        return sum;
    }
}
