package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import java.util.Arrays;

/**
 * The units in which a branch is measured: ds^2 = |dx|^2 / state^2 + dp^2 / parameter^2. An unknown that is far smaller than
 * the others has a unit of its own, or a step would pass over its folds unseen.
 *
 * @param state how far the state varies
 * @param parameter the length of the range
 * @param rate the size of the leading eigenvalues, and the shift at which they are sought
 * @param undamped whether the last point had eigenvalues on the imaginary axis
 * @param ringing whether the start had oscillations that are weakly damped and too fast for Arnoldi's method
 * @param limits for each entry of the state, the largest unit that suits it; empty while none is known
 */
record Scales(double state, double parameter, double rate, boolean undamped, boolean ringing, double[] limits) {
    /** No unknown is measured in more than this many times the largest size that it has had. */
    private static final double COARSEST = 10;

    Scales(double state, double parameter, double rate) {
        this(state, parameter, rate, false, false, new double[0]);
    }

    /**
     * Takes in the sizes of the unknowns at a place.
     *
     * @param ends where each unknown ends in the state
     * @param least the size below which an unknown counts as zero
     */
    Scales fitted(double[] z, int[] ends, double least) {
        double[] fitted = limits.length > 0 ? limits.clone() : new double[z.length - 1];
        if (limits.length == 0) {
            Arrays.fill(fitted, Double.POSITIVE_INFINITY);
        }
        int from = 0;
        for (int end : ends) {
            double size = Vectors.norm(Arrays.copyOfRange(z, from, end));
            if (Double.isInfinite(fitted[from]) ? size > least : fitted[from] < COARSEST * size) {
                Arrays.fill(fitted, from, end, COARSEST * size);
            }
            from = end;
        }
        return ends.length > 1 ? new Scales(state, parameter, rate, undamped, ringing, fitted) : this;
    }

    /** Returns these units with one for the whole state. */
    Scales uniform(double other) {
        return new Scales(other, parameter, rate);
    }

    Scales withState(double other) {
        return new Scales(other, parameter, rate, undamped, ringing, limits);
    }

    Scales withRate(double other) {
        return new Scales(state, parameter, other, undamped, ringing, limits);
    }

    Scales withUndamped(boolean other) {
        return new Scales(state, parameter, rate, other, ringing, limits);
    }

    Scales withRinging(boolean other) {
        return new Scales(state, parameter, rate, undamped, other, limits);
    }

    double dot(double[] a, double[] b) {
        int n = a.length - 1;
        return Vectors.dot(n, weighted(a), b) / state / state + a[n] / parameter * (b[n] / parameter);
    }

    /** Returns a copy of a vector whose plain product with a state is the one in these units, times state^2. */
    double[] weighted(double[] a) {
        double[] weighted = a.clone();
        for (int i = 0; i < limits.length; i++) {
            if (limits[i] < state) {
                weighted[i] *= state / limits[i] * (state / limits[i]);
            }
        }
        return weighted;
    }

    double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    double distance(double[] a, double[] b) {
        return norm(Vectors.plus(a, -1, b));
    }

    double[] unit(double[] a) {
        return Vectors.times(1 / norm(a), a);
    }

    double angle(double[] a, double[] b) {
        return 2 * Math.asin(Math.min(1, distance(unit(a), unit(b)) / 2));
    }

    /** Returns the length that the rounding errors at a place are relative to. */
    double magnitude(double[] z) {
        return Math.max(1, norm(z));
    }
}
