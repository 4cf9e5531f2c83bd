package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Eigen;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The order that the user asked for. Values that tie to rounding go by their distance from the target, then by falling
 * imaginary and real part, so that rounding does not decide which of a conjugate pair comes first.
 */
record Ranking(Eigen job) {

    /** Keys tie within this part of the smaller eigenvalue, and within the accuracy of the larger. */
    private static final double TIE = 1e-10;

    /** Returns whether the order is by distance from a target, which one shift can serve. */
    boolean isLocal() {
        return job.which() == Eigen.Which.SMALLEST && Double.isFinite(job.near().abs());
    }

    /** Returns where the search starts. */
    Complex target() {
        return isLocal() ? job.near() : new Complex(0, 0);
    }

    /** Returns whether a comes before b by more than the given margin. */
    boolean precedes(Complex a, Complex b, double margin) {
        return key(a) < key(b) - margin;
    }

    List<Candidate> sorted(List<Candidate> candidates) {
        List<Candidate> sorted = new ArrayList<>(candidates);
        sort(sorted, List.of(this::key, this::distance, value -> -value.im(), value -> -value.re()));
        return sorted;
    }

    /** Returns the first few values whose eigenfunctions have at most the given tail. */
    List<Complex> leaders(List<Candidate> candidates, int count, double tail) {
        return sorted(candidates).stream()
                .filter(candidate -> candidate.tail() <= tail)
                .limit(count)
                .map(Candidate::value)
                .toList();
    }

    double distance(Complex value) {
        return ComplexVectors.distance(value, target());
    }

    private double key(Complex value) {
        return switch (job.which()) {
            case SMALLEST ->
                isLocal() ? distance(value) : Double.isInfinite(job.near().re()) ? value.re() : value.im();
            case LARGEST_REAL -> -value.re();
            case LARGEST_IMAG -> -value.im();
        };
    }

    private static void sort(List<Candidate> candidates, List<ToDoubleFunction<Complex>> keys) {
        if (candidates.size() < 2) {
            return;
        }
        ToDoubleFunction<Complex> key = keys.getFirst();
        candidates.sort(Comparator.comparingDouble(candidate -> key.applyAsDouble(candidate.value())));
        int first = 0;
        while (first < candidates.size() && keys.size() > 1) {
            int end = first + 1;
            while (end < candidates.size()
                    && ties(
                            key,
                            candidates.get(end - 1).value(),
                            candidates.get(end).value())) {
                end++;
            }
            sort(candidates.subList(first, end), keys.subList(1, keys.size()));
            first = end;
        }
    }

    private static boolean ties(ToDoubleFunction<Complex> key, Complex a, Complex b) {
        double first = ComplexVectors.modulus(a.re(), a.im());
        double second = ComplexVectors.modulus(b.re(), b.im());
        return key.applyAsDouble(b) - key.applyAsDouble(a)
                <= TIE * Math.min(first, second) + Tolerances.FULL_ACCURACY * Math.max(first, second);
    }
}
