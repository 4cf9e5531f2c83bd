package dev.lobatto.batch.checkpoint;

import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.Random;
import java.util.function.LongToDoubleFunction;

/** A short text that stands for many numbers in a {@link Description}. */
final class Fingerprint {
    private static final String EXACT = "digest ";
    private static final String ROUNDED = "sums ";

    /** Machines and releases differ in the last bits. Errors of this relative size and of random sign pass for that. */
    private static final double SAME_VALUES = Tolerances.SAME_NUMBER;

    private Fingerprint() {}

    /** Returns FNV-1a over the bytes of numbers that are the same on every machine. */
    static String exact(long count, LongToDoubleFunction numbers) {
        long hash = 0xcbf29ce484222325L;
        for (long at = 0; at < count; at++) {
            hash = mixed(hash, Double.doubleToLongBits(numbers.applyAsDouble(at)));
        }
        return EXACT + Long.toHexString(hash);
    }

    private static long mixed(long hash, long bits) {
        long mixed = hash;
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            mixed = (mixed ^ ((bits >>> shift) & 0xFF)) * 0x100000001b3L;
        }
        return mixed;
    }

    /**
     * Returns the largest magnitude and two sums with random weights, over the root of the count. It serves for computed
     * numbers, whose last bits differ between machines and releases. The weights are fixed by the specification of {@link
     * Random}.
     */
    static String toRounding(double[] numbers) {
        double largest = Arrays.stream(numbers).map(Math::abs).max().orElse(0);
        double root = Math.sqrt(numbers.length);
        Random weights = new Random(numbers.length);
        StringBuilder text = new StringBuilder(ROUNDED).append(largest);
        for (int sum = 0; sum < 2; sum++) {
            text.append(' ')
                    .append(Arrays.stream(numbers)
                            .map(number -> number / root * (2 * weights.nextDouble() - 1))
                            .sum());
        }
        return text.toString();
    }

    static boolean is(String text) {
        return text.startsWith(EXACT) || text.startsWith(ROUNDED);
    }

    static boolean agree(String stored, String now) {
        if (stored.equals(now)) {
            return true;
        }
        double[] was = sums(stored);
        double[] is = sums(now);
        boolean close = was.length == is.length && is.length > 0;
        for (int i = 0; close && i < is.length; i++) {
            close = Math.abs(was[i] - is[i]) <= SAME_VALUES * is[0];
        }
        return close;
    }

    private static double[] sums(String text) {
        try {
            return text.startsWith(ROUNDED)
                    ? Arrays.stream(text.substring(ROUNDED.length()).split(" ", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray()
                    : new double[0];
        } catch (NumberFormatException noFingerprint) {
            return new double[0];
        }
    }
}
