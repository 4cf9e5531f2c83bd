package dev.lobatto.simd;

import java.util.Arrays;

/**
 * The numbers that generated code works on. An array of either kind is passed as an {@code Object}, and is read and
 * written by the methods here. Element i of floats lies at index i + {@link #lead()}, so that {@link Lanes#ALIGNED_START}
 * is on a cache line in both kinds.
 */
public enum Precision {
    DOUBLE(Double.BYTES, 0, 0x1p-52),
    SINGLE(Float.BYTES, Lanes.ALIGNED_START, 0x1p-23);

    private static final int FLOAT_LEAD = Lanes.ALIGNED_START;

    private final int bytes;
    private final int lead;
    private final double epsilon;

    Precision(int bytes, int lead, double epsilon) {
        this.bytes = bytes;
        this.lead = lead;
        this.epsilon = epsilon;
    }

    /** Returns the index of element 0. A caller's own array is addressed by offsets that are this much smaller. */
    public int lead() {
        return lead;
    }

    /** Returns the spacing of the numbers at 1. */
    public double epsilon() {
        return epsilon;
    }

    /** Returns how many numbers take the room of so many doubles. */
    public int inRoomOf(int doubles) {
        return doubles * (Double.BYTES / bytes);
    }

    public int bits() {
        return bytes * Byte.SIZE;
    }

    /** Returns the numbers in a vector, or 1 without the vector module. */
    public int width() {
        return Lanes.width() == 1 ? 1 : inRoomOf(Lanes.width());
    }

    /** Returns a relative level of noise in doubles, raised to so many roundings of this precision if that is more. */
    public double noise(double inDoubles, double roundings) {
        return this == DOUBLE ? inDoubles : Math.max(inDoubles, roundings * epsilon);
    }

    /** Returns an array of zeros. */
    public Object newArray(int length) {
        return this == DOUBLE ? new double[length] : new float[Math.addExact(lead, length)];
    }

    /** Returns numbers in this precision: the very array for doubles, and a rounded copy for floats. */
    public Object of(double[] numbers) {
        if (this == DOUBLE) {
            return numbers;
        }
        Object rounded = newArray(numbers.length);
        copy(numbers, 0, rounded, 0, numbers.length);
        return rounded;
    }

    /** Rounds doubles to this precision where they lie. */
    public void round(double[] numbers) {
        for (int at = 0; this == SINGLE && at < numbers.length; at++) {
            numbers[at] = (float) numbers[at];
        }
    }

    public static double get(Object array, int at) {
        return array instanceof double[] doubles ? doubles[at] : ((float[]) array)[FLOAT_LEAD + at];
    }

    public static void set(Object array, int at, double value) {
        if (array instanceof double[] doubles) {
            doubles[at] = value;
        } else {
            ((float[]) array)[FLOAT_LEAD + at] = (float) value;
        }
    }

    public static void clear(Object array) {
        if (array instanceof double[] doubles) {
            Arrays.fill(doubles, 0);
        } else {
            Arrays.fill((float[]) array, 0);
        }
    }

    /** Copies elements between arrays of any kinds. */
    public static void copy(Object from, int fromAt, Object to, int toAt, int count) {
        if (from instanceof double[] doubles) {
            if (to instanceof float[] floats) {
                narrow(doubles, fromAt, floats, FLOAT_LEAD + toAt, count);
            } else {
                System.arraycopy(doubles, fromAt, (double[]) to, toAt, count);
            }
        } else if (to instanceof double[] doubles) {
            widen((float[]) from, FLOAT_LEAD + fromAt, doubles, toAt, count);
        } else {
            System.arraycopy((float[]) from, FLOAT_LEAD + fromAt, (float[]) to, FLOAT_LEAD + toAt, count);
        }
    }

    private static void narrow(double[] from, int fromAt, float[] to, int toAt, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i] = (float) from[fromAt + i];
        }
    }

    private static void widen(float[] from, int fromAt, double[] to, int toAt, int count) {
        for (int i = 0; i < count; i++) {
            to[toAt + i] = from[fromAt + i];
        }
    }
}
