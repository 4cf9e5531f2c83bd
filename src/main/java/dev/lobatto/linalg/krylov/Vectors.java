package dev.lobatto.linalg.krylov;

import java.util.List;

/**
 * Sums and products of arrays, or of their first {@code n} entries. A complex vector holds all real parts and then all
 * imaginary parts.
 */
public final class Vectors {
    private Vectors() {}

    /** Returns the inner product. */
    public static double dot(int n, double[] x, double[] y) {
        // Four chains, because the compiler may not reorder a floating-point sum.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < n - 3; i += 4) {
            s0 += x[i] * y[i];
            s1 += x[i + 1] * y[i + 1];
            s2 += x[i + 2] * y[i + 2];
            s3 += x[i + 3] * y[i + 3];
        }
        for (; i < n; i++) {
            s0 += x[i] * y[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Returns the 2-norm of a whole array. */
    public static double norm(double[] x) {
        return norm(x.length, x);
    }

    /** Returns the 2-norm, also where its square is out of range. */
    public static double norm(int n, double[] x) {
        double squares = dot(n, x, x);
        if (squares > 1e-280 && squares < 1e280) {
            return Math.sqrt(squares);
        }
        double scale = squares < 1 ? 0x1p600 : 0x1p-600;
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += (scale * x[i]) * (scale * x[i]);
        }
        return Math.sqrt(sum) / scale;
    }

    /** Computes y += a x. */
    public static void addMultiple(int n, double a, double[] x, double[] y) {
        for (int i = 0; i < n; i++) {
            y[i] += a * x[i];
        }
    }

    /** Computes y = a x. */
    public static void scale(int n, double a, double[] x, double[] y) {
        for (int i = 0; i < n; i++) {
            y[i] = a * x[i];
        }
    }

    /** Returns a x. */
    public static double[] times(double a, double[] x) {
        double[] product = new double[x.length];
        scale(x.length, a, x, product);
        return product;
    }

    /** Returns x at length 1. */
    public static double[] unit(double[] x) {
        return times(1 / norm(x), x);
    }

    /** Returns x + a y, where y may be the shorter. */
    public static double[] plus(double[] x, double a, double[] y) {
        double[] sum = x.clone();
        addMultiple(y.length, a, y, sum);
        return sum;
    }

    /** Returns the sum of the first vectors of a list, one for each weight. */
    public static double[] combine(List<double[]> vectors, double[] weights) {
        double[] sum = new double[vectors.getFirst().length];
        for (int i = 0; i < weights.length; i++) {
            addMultiple(sum.length, weights[i], vectors.get(i), sum);
        }
        return sum;
    }

    /** Returns the imaginary part of x* y for complex vectors. The real part is their {@link #dot}. */
    public static double imaginaryDot(double[] x, double[] y) {
        int n = x.length / 2;
        double positive = 0;
        double negative = 0;
        for (int i = 0; i < n; i++) {
            positive += x[i] * y[n + i];
            negative += x[n + i] * y[i];
        }
        return positive - negative;
    }

    /** Computes y += (re + i im) x for complex vectors. */
    public static void addComplexMultiple(double re, double im, double[] x, double[] y) {
        int n = x.length / 2;
        for (int i = 0; i < n; i++) {
            double xRe = x[i];
            double xIm = x[n + i];
            y[i] += re * xRe - im * xIm;
            y[n + i] += re * xIm + im * xRe;
        }
    }
}
