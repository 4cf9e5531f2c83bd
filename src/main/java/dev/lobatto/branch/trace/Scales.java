package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;

/**
 * The units in which a branch is measured: ds^2 = |dx|^2 / state^2 + dp^2 / parameter^2.
 *
 * @param state how far the state varies
 * @param parameter the length of the range
 * @param rate the size of the leading eigenvalues, and the shift at which they are sought
 * @param undamped whether the last point had eigenvalues on the imaginary axis
 */
record Scales(double state, double parameter, double rate, boolean undamped) {
    Scales withState(double other) {
        return new Scales(other, parameter, rate, undamped);
    }

    Scales withRate(double other) {
        return new Scales(state, parameter, other, undamped);
    }

    Scales withUndamped(boolean other) {
        return new Scales(state, parameter, rate, other);
    }

    double dot(double[] a, double[] b) {
        int n = a.length - 1;
        return Vectors.dot(n, a, b) / state / state + a[n] / parameter * (b[n] / parameter);
    }

    double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    double distance(double[] a, double[] b) {
        return norm(Span.plus(a, -1, b));
    }

    double[] unit(double[] a) {
        return Span.times(1 / norm(a), a);
    }

    double angle(double[] a, double[] b) {
        return 2 * Math.asin(Math.min(1, distance(unit(a), unit(b)) / 2));
    }

    /** Returns the length that the rounding errors at a place are relative to. */
    double magnitude(double[] z) {
        return Math.max(1, norm(z));
    }
}
