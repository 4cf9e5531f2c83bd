package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Gives each multiple eigenvalue orthogonal eigenvectors, and each real eigenvalue of a real problem real ones. */
final class Eigenspaces {

    /** The copies of a multiple eigenvalue differ by rounding, amplified by the solves. */
    private static final double SAME_EIGENVALUE = 1e-11;

    /** A vector that keeps less than this after Gram-Schmidt belongs to a defective eigenvalue, and stays as it is. */
    private static final double DEPENDENT = 1e-5;

    private Eigenspaces() {}

    /** Tidies pairs that are in order; {@code floor} is the size below which an eigenvalue's error stops shrinking. */
    static List<Candidate> tidy(List<Candidate> pairs, boolean realProblem, double floor) {
        List<Candidate> tidied = new ArrayList<>();
        List<double[]> space = new ArrayList<>();
        for (Candidate pair : pairs) {
            Complex value = pair.value();
            double rounding = SAME_EIGENVALUE * Math.max(value.abs(), floor);
            if (!tidied.isEmpty()
                    && ComplexVectors.distance(value, tidied.getLast().value()) > rounding) {
                space.clear();
            }
            boolean real = realProblem && Math.abs(value.im()) <= rounding;
            List<double[]> choices = real ? parts(pair.vector()) : List.of(pair.vector());
            double[] fresh = longest(
                    choices.stream().map(vector -> without(space, vector)).toList());
            boolean independent = Vectors.norm(fresh) > DEPENDENT;
            double[] vector = Vectors.unit(independent ? fresh : longest(choices));
            if (independent) {
                space.add(vector);
            }
            tidied.add(pair.refined(real ? new Complex(value.re(), 0) : value, vector));
        }
        return tidied;
    }

    /** Returns the real and the imaginary part, each as a real vector. */
    private static List<double[]> parts(double[] vector) {
        int n = vector.length / 2;
        return List.of(Arrays.copyOf(Arrays.copyOf(vector, n), 2 * n), Arrays.copyOfRange(vector, n, 3 * n));
    }

    private static double[] without(List<double[]> space, double[] vector) {
        double[] rest = vector.clone();
        GramSchmidt.COMPLEX.remove(space, rest);
        return rest;
    }

    private static double[] longest(List<double[]> vectors) {
        return Collections.max(vectors, Comparator.comparingDouble(Vectors::norm));
    }
}
