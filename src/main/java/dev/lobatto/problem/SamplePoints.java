package dev.lobatto.problem;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Seeded points in the unit cube, as one function for each coordinate from the index of a point to a number in (0, 1).
 * They are the same on every machine and in every release, since a checkpoint knows its sweep by their bits.
 */
final class SamplePoints {
    /** For each coordinate after the first, a primitive polynomial over GF(2) and its initial numbers (Joe and Kuo, 2008). */
    private static final int[][] SOBOL = {
        {3, 1},
        {7, 1, 3},
        {11, 1, 3, 1},
        {13, 1, 1, 1},
        {19, 1, 1, 3, 3},
        {25, 1, 3, 5, 13},
        {37, 1, 1, 5, 5, 17},
        {41, 1, 1, 5, 5, 5},
        {47, 1, 1, 7, 11, 19},
        {55, 1, 1, 5, 1, 1},
        {59, 1, 1, 1, 3, 11},
        {61, 1, 3, 5, 5, 31},
        {67, 1, 3, 3, 9, 7, 49},
        {91, 1, 1, 1, 15, 21, 21},
        {97, 1, 3, 1, 13, 27, 49},
        {103, 1, 1, 1, 15, 7, 5},
        {109, 1, 3, 1, 15, 13, 25},
        {115, 1, 1, 5, 5, 19, 61},
        {131, 1, 3, 7, 11, 23, 15, 103},
        {137, 1, 3, 7, 13, 13, 15, 69},
        {143, 1, 1, 3, 13, 7, 35, 63},
        {145, 1, 3, 5, 9, 1, 25, 53},
        {157, 1, 3, 1, 13, 9, 35, 107},
        {167, 1, 3, 1, 5, 27, 61, 31},
        {171, 1, 1, 5, 11, 19, 41, 61},
        {185, 1, 3, 5, 3, 3, 13, 69},
        {191, 1, 1, 7, 13, 1, 19, 1},
        {193, 1, 3, 7, 5, 13, 19, 59},
        {203, 1, 1, 3, 9, 25, 29, 41},
        {211, 1, 3, 5, 13, 23, 1, 55},
        {213, 1, 3, 7, 3, 13, 59, 17}
    };

    static final int MOST_SOBOL_COORDINATES = SOBOL.length + 1;

    private SamplePoints() {}

    /** Returns (p(i) + r) / count, with a random permutation p and r uniform in (0, 1) (McKay, Beckman and Conover, 1979). */
    static IntToDoubleFunction latinHypercube(int count, long seed, int coordinate) {
        long stream = random(seed, coordinate);
        int[] strata = new int[count];
        for (int i = 0; i < count; i++) {
            int other = (int) Long.remainderUnsigned(random(stream, 2L * i), i + 1L);
            strata[i] = strata[other];
            strata[other] = i;
        }
        return point -> (strata[point] + fraction((int) random(stream, 2L * point + 1) & -1 << 8)) / count;
    }

    /**
     * Returns the exclusive or of the direction numbers that the bits of the index select, scrambled by a random lower
     * triangular matrix and a digital shift (Matousek, 1998). The first points do not depend on how many follow.
     */
    static IntToDoubleFunction sobol(long seed, int coordinate) {
        long stream = random(seed, coordinate);
        int[] directions = directions(coordinate);
        for (int k = 0; k < directions.length; k++) {
            int scrambled = 0;
            for (int rest = directions[k]; rest != 0; rest &= rest - 1) {
                int bit = Integer.lowestOneBit(rest);
                scrambled ^= bit | ((int) random(stream, Integer.numberOfTrailingZeros(bit)) & (bit - 1));
            }
            directions[k] = scrambled;
        }
        int shift = (int) random(stream, Integer.SIZE);
        return point -> {
            int digits = shift;
            for (int rest = point; rest != 0; rest &= rest - 1) {
                digits ^= directions[Integer.numberOfTrailingZeros(rest)];
            }
            return fraction(digits);
        };
    }

    /** Returns the direction numbers, as binary fractions, by the recurrence of the polynomial. */
    static int[] directions(int coordinate) {
        int[] directions = new int[Integer.SIZE];
        if (coordinate == 0) {
            Arrays.setAll(directions, k -> Integer.MIN_VALUE >>> k);
            return directions;
        }
        int[] row = SOBOL[coordinate - 1];
        int degree = row.length - 1;
        for (int k = 0; k < directions.length; k++) {
            directions[k] = k < degree ? row[k + 1] << (Integer.SIZE - 1 - k) : directions[k - degree] >>> degree;
            for (int back = 1; k >= degree && back <= degree; back++) {
                directions[k] ^= (row[0] >> (degree - back) & 1) * directions[k - back];
            }
        }
        return directions;
    }

    private static double fraction(int digits) {
        return (Integer.toUnsignedLong(digits) + 0.5) * 0x1p-32;
    }

    /** Returns a number of the SplitMix64 sequence that starts from a seed. */
    private static long random(long seed, long index) {
        long bits = seed + (index + 1) * 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }
}
