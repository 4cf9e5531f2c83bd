package dev.lobatto.eigen;

import java.util.Arrays;

/** The entries of a row of a complex matrix that are not zero, by rising column. */
final class SparseRow {
    int count;
    int[] columns = new int[8];
    double[] re = new double[8];
    double[] im = new double[8];

    void append(int column, double realPart, double imaginaryPart) {
        if (count == columns.length) {
            columns = Arrays.copyOf(columns, 2 * count);
            re = Arrays.copyOf(re, 2 * count);
            im = Arrays.copyOf(im, 2 * count);
        }
        columns[count] = column;
        re[count] = realPart;
        im[count++] = imaginaryPart;
    }

    double magnitude(int entry) {
        return Math.abs(re[entry]) + Math.abs(im[entry]);
    }

    /** Adds (a + i b) times the product with a complex vector to an entry of another. */
    void addProduct(double a, double b, double[] x, double[] y, int at) {
        int half = x.length / 2;
        double first = 0;
        double second = 0;
        for (int entry = count - 1; entry >= 0; entry--) {
            int column = columns[entry];
            first += re[entry] * x[column] - im[entry] * x[half + column];
            second += re[entry] * x[half + column] + im[entry] * x[column];
        }
        y[at] += a * first - b * second;
        y[y.length / 2 + at] += a * second + b * first;
    }
}
