package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.Vectors;

/** Arithmetic on complex numbers, and on vectors that hold all real parts and then all imaginary parts. */
final class ComplexVectors {
    private ComplexVectors() {}

    static double distance(Complex a, Complex b) {
        return modulus(a.re() - b.re(), a.im() - b.im());
    }

    /** Returns what {@link Math#hypot} does, to rounding, in a tenth of its time. */
    static double modulus(double re, double im) {
        double square = re * re + im * im;
        return square > Double.MIN_NORMAL && square < Double.MAX_VALUE ? Math.sqrt(square) : Math.hypot(re, im);
    }

    /** Returns a / b for a real a. */
    static Complex quotient(double a, Complex b) {
        double size = modulus(b.re(), b.im());
        return new Complex(a / size * (b.re() / size), -a / size * (b.im() / size));
    }

    /** Returns the sum of conj(x_i) y_i. */
    static Complex dot(double[] x, double[] y) {
        return new Complex(Vectors.dot(x.length, x, y), Vectors.imaginaryDot(x, y));
    }

    static double[] times(Complex a, double[] x) {
        double[] product = new double[x.length];
        Vectors.addComplexMultiple(a.re(), a.im(), x, product);
        return product;
    }
}
