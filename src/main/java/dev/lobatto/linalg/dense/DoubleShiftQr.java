package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.MultiplyAdd;

/**
 * Francis's step on a real matrix. A reflection turns the first column of (H - a)(H - b) into a multiple of the first unit vector,
 * where a and b are the eigenvalues of the trailing 2 by 2 block, and further ones chase its bulge off the matrix.
 */
final class DoubleShiftQr extends QrIteration {
    /** Stands in for the third row of the last reflection. */
    private final double[] zeros;

    DoubleShiftQr(ComplexMatrix matrix) {
        super(matrix);
        zeros = new double[re.length];
    }

    @Override
    boolean settlePair(int top) {
        double corner = re[top + 1][top + 1];
        double half = (re[top][top] - corner) / 2;
        double product = re[top][top + 1] * re[top + 1][top];
        double discriminant = half * half + product;
        double root = Math.sqrt(Math.abs(discriminant));
        double far = half + Math.copySign(root, half);
        boolean pair = discriminant < 0;
        values.real()[top] = corner + (pair ? half : far);
        values.real()[top + 1] = corner + (pair ? half : far == 0 ? 0 : -product / far);
        values.imaginary()[top] = pair ? root : 0;
        values.imaginary()[top + 1] = pair ? -root : 0;
        return true;
    }

    @Override
    void step(int top, int last, boolean exceptional) {
        settlePair(last - 1);
        double a = values.real()[last];
        double height = values.imaginary()[last];
        if (exceptional) {
            height = (Math.abs(re[last][last - 1]) + Math.abs(re[last - 1][last - 2])) * 0.66;
            a = re[last][last] + 1.13 * height;
        }
        // Of two real shifts, the one nearer the corner is taken twice.
        double below = re[top + 1][top];
        double gap = re[top][top] - a;
        double inverse = 1 / (Math.abs(gap) + Math.abs(height) + Math.abs(below));
        reflect(
                top,
                top,
                last,
                gap * inverse * gap + height * inverse * height + below * inverse * re[top][top + 1],
                below * inverse * (gap + (re[top + 1][top + 1] - a)),
                below * inverse * re[top + 2][top + 1]);
        for (int k = top + 1; k < last; k++) {
            double[] third = k + 1 < last ? re[k + 2] : zeros;
            re[k][k - 1] = reflect(k, top, last, re[k][k - 1], re[k + 1][k - 1], third[k - 1]);
            re[k + 1][k - 1] = 0;
            third[k - 1] = 0;
        }
    }

    /** Applies, in the three places from k on, the reflection that takes (x, y, z) to (r, 0, 0), and returns r. */
    private double reflect(int k, int top, int last, double x, double y, double z) {
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        if (Math.abs(length) <= VANISHING) {
            return x;
        }
        double weight = (x + length) / length;
        double second = y / (x + length);
        double third = z / (x + length);
        reflectRows(re[k], re[k + 1], k + 1 < last ? re[k + 2] : zeros, k, last, weight, second, third);
        // Where there is no third column its weight is zero, so the second may stand in.
        int far = Math.min(k + 2, last);
        for (int i = top, end = Math.min(k + 3, last); i <= end; i++) {
            double[] row = re[i];
            double u = row[k];
            double v = row[k + 1];
            double w = row[far];
            double sum = weight * MultiplyAdd.of(third, w, MultiplyAdd.of(second, v, u));
            row[far] = MultiplyAdd.of(-third, sum, w);
            row[k + 1] = MultiplyAdd.of(-second, sum, v);
            row[k] = u - sum;
        }
        return -length;
    }

    private static void reflectRows(
            double[] x, double[] y, double[] z, int first, int last, double weight, double second, double third) {
        for (int j = first; j <= last; j++) {
            double u = x[j];
            double v = y[j];
            double w = z[j];
            double sum = weight * MultiplyAdd.of(third, w, MultiplyAdd.of(second, v, u));
            x[j] = u - sum;
            y[j] = MultiplyAdd.of(-second, sum, v);
            z[j] = MultiplyAdd.of(-third, sum, w);
        }
    }
}
