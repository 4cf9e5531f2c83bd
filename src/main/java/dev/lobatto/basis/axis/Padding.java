package dev.lobatto.basis.axis;

/** How an axis keeps products free of aliases. */
public enum Padding {
    /** A product of degree d of modes up to K is taken on more than (d + 1) K points of a period. */
    EXACT,
    /** Products are taken on 3/2 of the grid. */
    THREE_HALVES,
    /** Only the lower two thirds of the modes are kept. */
    TWO_THIRDS,
    /** Products are taken on the grid. */
    NONE,
    /** Products are taken on the grid, and an even periodic grid keeps its Nyquist mode. */
    COLLOCATION;

    /** Returns the points for products on a grid of n, given the least number that is exact. */
    int points(int n, long exact) {
        return switch (this) {
            case EXACT -> exact <= n ? n : fastSize(exact);
            case THREE_HALVES -> Math.toIntExact((3L * n + 1) / 2);
            case TWO_THIRDS, NONE, COLLOCATION -> n;
        };
    }

    /** Returns the wavenumbers kept, from 0, of n points on a period. */
    int modesOnPeriod(int n) {
        return switch (this) {
            case EXACT, THREE_HALVES, NONE -> (n - 1) / 2 + 1;
            case TWO_THIRDS -> (n - 1) / 3 + 1;
            case COLLOCATION -> n / 2 + 1;
        };
    }

    /** Returns the modes kept of n functions on an interval. */
    int modesOnInterval(int n) {
        return this == TWO_THIRDS ? Math.max(2, (int) (2L * n / 3)) : n;
    }

    /** Returns the least multiple of four from {@code least} upwards that has no prime factor above five. */
    static int fastSize(long least) {
        for (long size = (least + 3) / 4 * 4; ; size += 4) {
            long rest = size >> Long.numberOfTrailingZeros(size);
            for (int factor = 3; factor <= 5; factor += 2) {
                while (rest % factor == 0) {
                    rest /= factor;
                }
            }
            if (rest == 1) {
                return Math.toIntExact(size);
            }
        }
    }
}
