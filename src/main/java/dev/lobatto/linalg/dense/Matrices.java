package dev.lobatto.linalg.dense;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Elementary operations on row-major matrices. */
public final class Matrices {
    private Matrices() {}

    /** Returns the identity of order n. */
    public static double[] identity(int n) {
        double[] identity = new double[Math.multiplyExact(n, n)];
        for (int i = 0; i < n; i++) {
            identity[i * n + i] = 1;
        }
        return identity;
    }

    /** Returns the transpose of a matrix of the given shape. */
    public static double[] transpose(double[] a, int rows, int columns) {
        double[] transpose = new double[rows * columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                transpose[j * rows + i] = a[i * columns + j];
            }
        }
        return transpose;
    }

    /** Returns the largest magnitude of an entry, or NaN if an entry is NaN. */
    public static double largestMagnitude(double[] a) {
        double largest = 0;
        for (double entry : a) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    /** Returns the vector whose entries are the values of a function at 0 to n - 1. */
    public static double[] tabulate(int n, IntToDoubleFunction entry) {
        double[] table = new double[n];
        Arrays.setAll(table, entry);
        return table;
    }

    /** Adds a multiple of a run of entries to another. */
    public static void addMultiple(double factor, double[] from, int fromAt, double[] to, int toAt, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i] += factor * from[fromAt + i];
        }
    }
}
