package dev.lobatto.solve;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.Locale;

/** The checks that the public solvers share. */
final class BoxArguments {
    static final int MOST_AXES = 3;

    private BoxArguments() {}

    static void requireRank(int rank) {
        if (rank < 1 || rank > MOST_AXES) {
            throw new InvalidInputException("a box has 1 to " + MOST_AXES + " axes, not " + rank);
        }
    }

    static double[] positive(String role, double[] numbers, int rank) {
        double[] copy = numbers.clone();
        if (copy.length != rank || !Arrays.stream(copy).allMatch(x -> x > 0 && Double.isFinite(x))) {
            throw new InvalidInputException("the " + role + " must be " + rank
                    + " positive numbers, one for each axis, but are " + Arrays.toString(copy));
        }
        return copy;
    }

    static double finiteShift(double shift) {
        if (!Double.isFinite(shift)) {
            throw new InvalidInputException("the shift must be finite, but is " + shift);
        }
        return shift;
    }

    static int threads(int threads) {
        if (threads < 1) {
            throw new InvalidInputException("the number of threads must be at least 1, not " + threads);
        }
        return threads;
    }

    /** Returns the shape, if the heap can hold a field of it. */
    static Shape affordable(int[] extents) {
        double entries = Arrays.stream(extents).asDoubleStream().reduce(1, (a, b) -> a * b);
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (Double.BYTES * entries > heap) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "a field of shape %s needs %.1f GB, but the heap has %.1f GB; reduce n or raise -Xmx",
                    Arrays.toString(extents),
                    Double.BYTES * entries / 1e9,
                    heap / 1e9));
        }
        Operands.arrayLength("a field of shape " + Arrays.toString(extents), entries);
        return new Shape(extents);
    }

    /** Returns how many fields a right-hand side holds. */
    static int members(double[] f, double[] u, int size) {
        if (f.length == 0 || f.length % size != 0) {
            throw new InvalidInputException(
                    "the right-hand side must hold one or more fields of " + size + " doubles, but has " + f.length);
        }
        Operands.requireLength("the solution", u, f.length);
        return f.length / size;
    }

    /** Refuses a solution that is not finite, looking at every {@code step}-th entry. */
    static void requireFinite(double[] u, int at, int size, int step) {
        for (int i = 0; i < size; i += step) {
            if (!Double.isFinite(u[at + i])) {
                throw new InvalidInputException(
                        "the right-hand side has a value that is not finite, or so large that the solution overflows");
            }
        }
    }
}
