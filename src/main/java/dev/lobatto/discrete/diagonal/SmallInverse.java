package dev.lobatto.discrete.diagonal;

import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;

/** Inverts many small matrices in turn, by Gauss-Jordan elimination with scaling and complete pivoting. */
final class SmallInverse {
    private final int n;
    private final double[] left;
    private final double[] bound;
    private final double[] right;
    private final int[] rowOfColumn;
    private final boolean[] used;

    SmallInverse(int n) {
        this.n = n;
        left = new double[n * n];
        bound = new double[n * n];
        right = new double[n * n];
        rowOfColumn = new int[n];
        used = new boolean[n];
    }

    /** Replaces a row-major matrix by its inverse and returns its rank. Unknowns that are not determined get zero. */
    int invert(double[] matrix) {
        Arrays.fill(right, 0);
        Arrays.fill(rowOfColumn, -1);
        Arrays.fill(used, false);
        for (int row = 0; row < n; row++) {
            double largest = 0;
            for (int column = 0; column < n; column++) {
                largest = Math.max(largest, Math.abs(matrix[row * n + column]));
            }
            if (!Double.isFinite(largest)) {
                Arrays.fill(matrix, Double.NaN);
                return n;
            }
            double scale = largest == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(largest));
            right[row * n + row] = scale;
            for (int at = row * n; at < (row + 1) * n; at++) {
                left[at] = scale * matrix[at];
                bound[at] = Math.abs(left[at]);
            }
        }
        int rank = 0;
        while (rank < n && eliminate()) {
            rank++;
        }
        Arrays.fill(matrix, 0);
        for (int column = 0; column < n; column++) {
            if (rowOfColumn[column] >= 0) {
                System.arraycopy(right, rowOfColumn[column] * n, matrix, column * n, n);
            }
        }
        return rank;
    }

    /** An entry counts as zero if it is within rounding of the terms that it is the sum of, whatever its size. */
    private boolean eliminate() {
        int best = -1;
        for (int row = 0; row < n; row++) {
            for (int at = row * n; at < (row + 1) * n && !used[row]; at++) {
                double size = Math.abs(left[at]);
                if (size > Tolerances.ELIMINATION_NOISE * bound[at] && (best < 0 || size > Math.abs(left[best]))) {
                    best = at;
                }
            }
        }
        if (best < 0) {
            return false;
        }
        int pivotRow = best / n;
        int pivotColumn = best % n;
        used[pivotRow] = true;
        rowOfColumn[pivotColumn] = pivotRow;
        double pivot = left[best];
        for (int at = pivotRow * n; at < (pivotRow + 1) * n; at++) {
            left[at] /= pivot;
            right[at] /= pivot;
        }
        for (int row = 0; row < n; row++) {
            double factor = left[row * n + pivotColumn];
            for (int column = 0; column < n && row != pivotRow && factor != 0; column++) {
                double change = factor * left[pivotRow * n + column];
                left[row * n + column] -= change;
                bound[row * n + column] += Math.abs(change);
                right[row * n + column] -= factor * right[pivotRow * n + column];
            }
        }
        return true;
    }
}
