package dev.lobatto.linalg.krylov;

import java.util.function.Supplier;

/**
 * A converged eigenvalue re + i im.
 *
 * @param vector gives its unit eigenvector, which need not be built before: all real parts, then all imaginary parts
 */
public record RitzPair(double re, double im, Supplier<double[]> vector) {

    public double abs() {
        return Math.hypot(re, im);
    }
}
