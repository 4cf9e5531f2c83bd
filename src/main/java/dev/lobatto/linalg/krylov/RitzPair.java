package dev.lobatto.linalg.krylov;

/**
 * A converged eigenvalue and its eigenvector.
 *
 * @param re the real part of the eigenvalue
 * @param im its imaginary part
 * @param vector a unit vector: all real parts, then all imaginary parts
 */
public record RitzPair(double re, double im, double[] vector) {}
