package dev.lobatto.branch.trace;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;

/**
 * A solution v exp(lambda t) of the linearised equations.
 *
 * @param re the rate of growth
 * @param im the angular frequency
 * @param error how far the eigenvalue may be off
 * @param real the real part of v, which is of length 1
 * @param imaginary its imaginary part
 */
record Mode(double re, double im, double error, double[] real, double[] imaginary) {
    /** The error of a computed eigenvalue beside the shift, with room for a matrix that is far from normal. */
    static final double RELATIVE_NOISE = 1e-10;

    /** Returns the mode of an eigenvalue theta = 1 / (shift - lambda) of (B + shift A)^-1 A. */
    static Mode ofInverse(Complex theta, double shift, double error, double[] real, double[] imaginary) {
        double square = theta.abs() * theta.abs();
        return new Mode(shift - theta.re() / square, theta.im() / square, error / square, real, imaginary);
    }

    /** Returns what rounding leaves uncertain in an eigenvalue of this size. */
    static double noise(double size, double shift) {
        return RELATIVE_NOISE * (shift + size) + Tolerances.ELIMINATION_NOISE * size * size / shift;
    }

    double size() {
        return Math.hypot(re, im);
    }

    boolean grows() {
        return re > error;
    }

    boolean isNeutral() {
        return Math.abs(re) <= error;
    }

    double distance(Mode other) {
        return Math.hypot(re - other.re, im - other.im);
    }

    Mode conjugate() {
        return new Mode(re, -im, error, real, Vectors.times(-1, imaginary));
    }

    /** Returns the cosine of the angle between the vectors. */
    double overlap(Mode other) {
        int n = real.length;
        return Math.hypot(
                Vectors.dot(n, real, other.real) + Vectors.dot(n, imaginary, other.imaginary),
                Vectors.dot(n, real, other.imaginary) - Vectors.dot(n, imaginary, other.real));
    }
}
