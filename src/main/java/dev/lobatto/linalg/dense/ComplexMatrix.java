package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.MultiplyAdd;
import java.util.Arrays;

/**
 * A square complex matrix whose rows are separate arrays, so that they swap at no cost and the compiler vectorises their
 * combinations.
 *
 * @param re the real parts
 * @param im the imaginary parts
 * @param real promises that those are zero and stay so, which saves three quarters of the work
 */
public record ComplexMatrix(double[][] re, double[][] im, boolean real) {
    /** Returns zeros. */
    public static ComplexMatrix zero(int order, boolean real) {
        double[][] re = new double[order][];
        double[][] im = new double[order][];
        double[] zeros = new double[order];
        for (int i = 0; i < order; i++) {
            re[i] = new double[order];
            im[i] = real ? zeros : new double[order];
        }
        return new ComplexMatrix(re, im, real);
    }

    public int order() {
        return re.length;
    }

    /** Adds to an entry; a real matrix takes the real part. */
    public void add(int row, int column, double realPart, double imaginaryPart) {
        re[row][column] += realPart;
        if (!real) {
            im[row][column] += imaginaryPart;
        }
    }

    /** Returns |re| + |im| of an entry. */
    public double magnitude(int row, int column) {
        return Math.abs(re[row][column]) + Math.abs(im[row][column]);
    }

    /** Returns a copy, which may take imaginary parts if it is to be {@code complex}. */
    ComplexMatrix copy(boolean complex) {
        boolean stays = real && !complex;
        double[][] realParts = new double[order()][];
        double[][] imaginaryParts = new double[order()][];
        for (int i = 0; i < realParts.length; i++) {
            realParts[i] = re[i].clone();
            imaginaryParts[i] = stays ? im[i] : im[i].clone();
        }
        return new ComplexMatrix(realParts, imaginaryParts, stays);
    }

    /** Returns a copy of the rows and columns with the given indices. */
    ComplexMatrix select(int[] indices) {
        if (indices.length == order()) {
            return copy(false);
        }
        ComplexMatrix part = zero(indices.length, real);
        for (int i = 0; i < indices.length; i++) {
            for (int j = 0; j < indices.length; j++) {
                part.add(i, j, re[indices[i]][indices[j]], im[indices[i]][indices[j]]);
            }
        }
        return part;
    }

    /** Returns one of the parts as a row-major array. */
    static double[] flat(double[][] part) {
        int n = part.length;
        double[] flat = new double[Math.multiplyExact(n, n)];
        for (int i = 0; i < n; i++) {
            System.arraycopy(part[i], 0, flat, i * n, n);
        }
        return flat;
    }

    void swapRows(int i, int j) {
        double[] row = re[i];
        re[i] = re[j];
        re[j] = row;
        row = im[i];
        im[i] = im[j];
        im[j] = row;
    }

    /** Returns the row from {@code first} on whose entry in a column is largest. */
    int pivotRow(int first, int column) {
        int pivot = first;
        double largest = 0;
        for (int i = first; i < re.length; i++) {
            double size = magnitude(i, column);
            if (size > largest) {
                largest = size;
                pivot = i;
            }
        }
        return pivot;
    }

    /** Replaces the entries below a pivot by their multipliers, and takes those multiples of its row from what follows them. */
    void eliminateBelow(int row, int column) {
        double size = magnitude(row, column);
        double a = re[row][column] / size;
        double b = im[row][column] / size;
        double weight = 1 / ((a * a + b * b) * size);
        int end = re.length;
        while (magnitude(row, end - 1) == 0) {
            end--;
        }
        for (int i = row + 1; i < re.length; i++) {
            double x = re[i][column];
            double y = im[i][column];
            if (x != 0 || y != 0) {
                re[i][column] = (x * a + y * b) * weight;
                if (!real) {
                    im[i][column] = (y * a - x * b) * weight;
                }
                subtractRow(i, re[i][column], im[i][column], row, column + 1, end);
            }
        }
    }

    /** Takes (a + i b) times another row from a row, in some columns. */
    void subtractRow(int row, double a, double b, int other, int from, int to) {
        double[] xRe = re[other];
        double[] yRe = re[row];
        if (real) {
            for (int j = from; j < to; j++) {
                yRe[j] -= a * xRe[j];
            }
            return;
        }
        double[] xIm = im[other];
        double[] yIm = im[row];
        for (int j = from; j < to; j++) {
            double x = xRe[j];
            double y = xIm[j];
            double first = MultiplyAdd.of(b, y, MultiplyAdd.of(-a, x, yRe[j]));
            double second = MultiplyAdd.of(-b, x, MultiplyAdd.of(-a, y, yIm[j]));
            yRe[j] = first;
            yIm[j] = second;
        }
    }

    /** Multiplies a row by a + i b. */
    public void scaleRow(int row, double a, double b) {
        double[] xRe = re[row];
        double[] xIm = im[row];
        for (int j = 0; j < xRe.length; j++) {
            double x = xRe[j];
            double y = xIm[j];
            xRe[j] = a * x - b * y;
            xIm[j] = real ? 0 : a * y + b * x;
        }
    }

    /** Stores in {@code sum} the real and imaginary part of the product of a row with a vector, over some columns. */
    void dot(int row, double[] xRe, double[] xIm, int from, int to, double[] sum) {
        double[] aRe = re[row];
        double[] aIm = im[row];
        double first = 0;
        double second = 0;
        if (real) {
            for (int j = from; j < to; j++) {
                first += aRe[j] * xRe[j];
                second += aRe[j] * xIm[j];
            }
        } else {
            for (int j = from; j < to; j++) {
                first += MultiplyAdd.of(aRe[j], xRe[j], -aIm[j] * xIm[j]);
                second += MultiplyAdd.of(aRe[j], xIm[j], aIm[j] * xRe[j]);
            }
        }
        sum[0] = first;
        sum[1] = second;
    }

    /** Adds to a column, in two rows that may be the same, the combination of the later columns with some weights. */
    void addProducts(int row, int other, double[] xRe, double[] xIm, int column) {
        double[] aRe = re[row];
        double[] aIm = im[row];
        double[] bRe = re[other];
        double[] bIm = im[other];
        double first = aRe[column];
        double second = aIm[column];
        double third = bRe[column];
        double fourth = bIm[column];
        if (real) {
            for (int j = column + 1; j < xRe.length; j++) {
                first += aRe[j] * xRe[j];
                third += bRe[j] * xRe[j];
            }
        } else {
            for (int j = column + 1; j < xRe.length; j++) {
                first += MultiplyAdd.of(aRe[j], xRe[j], -aIm[j] * xIm[j]);
                second += MultiplyAdd.of(aRe[j], xIm[j], aIm[j] * xRe[j]);
                third += MultiplyAdd.of(bRe[j], xRe[j], -bIm[j] * xIm[j]);
                fourth += MultiplyAdd.of(bRe[j], xIm[j], bIm[j] * xRe[j]);
            }
        }
        aRe[column] = first;
        aIm[column] = second;
        bRe[column] = third;
        bIm[column] = fourth;
    }

    /** Returns the sum of the magnitudes of all entries, which is not finite if one of them is not. */
    double sumOfMagnitudes() {
        double[] sums = new double[order()];
        for (int i = 0; i < sums.length; i++) {
            addMagnitudes(i, sums);
        }
        return Arrays.stream(sums).sum();
    }

    /** Adds the magnitude of each entry of a row to the sum of its column. */
    public void addMagnitudes(int row, double[] sums) {
        double[] xRe = re[row];
        double[] xIm = im[row];
        for (int j = 0; j < sums.length; j++) {
            sums[j] += Math.abs(xRe[j]) + Math.abs(xIm[j]);
        }
    }
}
