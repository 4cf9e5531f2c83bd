package dev.lobatto.eigen;

import dev.lobatto.field.Complex;

/** Arithmetic on complex numbers, and on vectors that hold all real parts and then all imaginary parts. */
final class ComplexVectors {
    private ComplexVectors() {}

    static double distance(Complex a, Complex b) {
        return Math.hypot(a.re() - b.re(), a.im() - b.im());
    }

    /** Returns a / b for a real a. */
    static Complex quotient(double a, Complex b) {
        double size = b.abs();
        return new Complex(a / size * (b.re() / size), -a / size * (b.im() / size));
    }

    /** Returns the sum of conj(x_i) y_i. */
    static Complex dot(double[] x, double[] y) {
        int n = x.length / 2;
        double re = 0;
        double im = 0;
        for (int i = 0; i < n; i++) {
            re += x[i] * y[i] + x[n + i] * y[n + i];
            im += x[i] * y[n + i] - x[n + i] * y[i];
        }
        return new Complex(re, im);
    }

    static double norm(double[] x) {
        return Math.sqrt(dot(x, x).re());
    }

    static double[] times(Complex a, double[] x) {
        int n = x.length / 2;
        double[] product = new double[x.length];
        for (int i = 0; i < n; i++) {
            product[i] = a.re() * x[i] - a.im() * x[n + i];
            product[n + i] = a.re() * x[n + i] + a.im() * x[i];
        }
        return product;
    }

    static double[] unit(double[] x) {
        return times(new Complex(1 / norm(x), 0), x);
    }

    static double[] minus(double[] x, double[] y) {
        double[] difference = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            difference[i] = x[i] - y[i];
        }
        return difference;
    }
}
