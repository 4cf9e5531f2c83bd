package dev.lobatto.fft.lanes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Chooses the factors of a length. The choice depends on nothing else, so that results do not vary between machines. */
final class Radices {
    /** The longest transform that is written out as straight-line code. */
    static final int LARGEST = 16;

    private static final double NEVER = 1e3;

    /** The measured time per element of a pass of each radix with twiddles, which outgrow the registers beyond 8. */
    private static final double[] TWIDDLED = {
        0, 1.2, 1.25, 1.6, 1.6, 2.2, 2.2, 3.0, 2.3, NEVER, NEVER, 5.5, NEVER, 6.6, NEVER, NEVER, NEVER
    };

    /** The same for the last pass, which has no twiddles. */
    private static final double[] LAST = {
        0, 1.1, 1.15, 1.2, 1.2, 1.6, 1.35, 1.9, 1.6, 2.0, 1.8, 4.0, 1.9, 5.1, 2.8, 2.8, 2.4
    };

    private final Map<Integer, Double> costs = new HashMap<>();

    private final int largestLast;

    private Radices(int largestLast) {
        this.largestLast = largestLast;
    }

    static Radices fastest() {
        return new Radices(LARGEST);
    }

    /** Returns a chooser that leaves registers free in the last pass, for work that is fused with it. */
    static Radices light() {
        return new Radices(8);
    }

    /** Returns the product of the prime factors of n that are too large to be a radix. */
    static int roughPart(int n) {
        int rest = n;
        for (int factor = 2; factor <= LARGEST; factor++) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        return rest;
    }

    /** Returns the cheapest radices for the smooth part of n, in the order of the passes. */
    List<Integer> of(int n) {
        List<Integer> radices = new ArrayList<>();
        boolean rough = roughPart(n) > 1;
        for (int rest = n / roughPart(n); rest > 1; rest /= radices.getLast()) {
            radices.add(cheapest(rest, rough));
        }
        return radices;
    }

    /** Returns the radix of the pass that turns a real transform of length n into complex ones. */
    int ofRealPass(int n) {
        int smooth = n / roughPart(n);
        int best = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int radix = 1; radix <= 13; radix++) {
            if (smooth % radix == 0) {
                // An odd radix leaves its last complex row half empty.
                double waste = (radix + radix % 2) / (double) radix;
                double rows = Math.max(LAST[1], cost(smooth / radix)) + (smooth < n ? 20 : 0);
                double cost = TWIDDLED[radix] + waste * rows;
                if (cost < least - 1e-9) {
                    least = cost;
                    best = radix;
                }
            }
        }
        return best;
    }

    /** Returns the cheapest length of at least n that has no prime factor beyond 5. */
    int smoothAtLeast(int n) {
        long best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (long fives = 1; fives < 2L * n; fives *= 5) {
            for (long odd = fives; odd < 2L * n; odd *= 3) {
                long length = odd;
                while (length < n) {
                    length *= 2;
                }
                double cost = length > Integer.MAX_VALUE ? least : (double) length * cost((int) length);
                if (cost < least) {
                    least = cost;
                    best = length;
                }
            }
        }
        return Math.toIntExact(best);
    }

    /** Returns the relative time per element of a transform of length n. */
    double costOf(int n) {
        return cost(n / roughPart(n));
    }

    /** Returns the best radix for the first pass. If {@code rough}, a level follows the last, which has twiddles too. */
    private int cheapest(int smooth, boolean rough) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int radix = 2; radix <= LARGEST; radix++) {
            if (smooth % radix == 0 && !(rough && TWIDDLED[radix] == NEVER) && cost(smooth, radix) < least - 1e-9) {
                least = cost(smooth, radix);
                best = radix;
            }
        }
        return best;
    }

    private double cost(int smooth, int firstRadix) {
        double last = firstRadix > largestLast ? TWIDDLED[firstRadix] : LAST[firstRadix];
        return firstRadix == smooth ? last : TWIDDLED[firstRadix] + cost(smooth / firstRadix);
    }

    private double cost(int smooth) {
        if (smooth == 1) {
            return 0;
        }
        Double known = costs.get(smooth);
        if (known == null) {
            known = cost(smooth, cheapest(smooth, false));
            costs.put(smooth, known);
        }
        return known;
    }
}
