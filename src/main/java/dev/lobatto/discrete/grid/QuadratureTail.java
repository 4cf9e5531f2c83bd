package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.Decay;
import java.util.Arrays;

/**
 * Finds where a sum over the nodes of a rational axis should stop. Its weights grow without bound, and magnify the error of
 * a series far beyond the point where the solution has died out. Terms that have fallen to almost nothing, and then grow
 * again all the way to the end, are that error.
 */
final class QuadratureTail {
    private static final int WINDOW = 6;

    /** Terms this far below the largest have died out; a tail that falls less may be real. */
    private static final double DIED_OUT = 1e-5;

    private static final double GROWTH = 10;

    private QuadratureTail() {}

    /** Sets to zero the terms that are noise, towards each infinite end of an axis. */
    static void remove(double[] terms, Basis basis) {
        remove(terms, 1);
        if (Double.isInfinite(basis.from())) {
            remove(terms, -1);
        }
    }

    /** Does so between the middle and one end: the first for -1, the last for 1. */
    private static void remove(double[] terms, int side) {
        int end = side < 0 ? 0 : terms.length - 1;
        int reach = terms.length / 2 - WINDOW;
        double atEnd = reach > 0 ? envelope(terms, end, side) : 0;
        double least = atEnd;
        int cut = 0;
        for (int depth = 1; depth < reach; depth++) {
            double here = envelope(terms, end - side * depth, side);
            if (!(here <= GROWTH * atEnd)) {
                break;
            } else if (here < least) {
                least = here;
                cut = depth;
            }
        }
        if (GROWTH * least < atEnd && least < DIED_OUT * largestWithin(terms, cut, side)) {
            for (int depth = 0; depth < cut; depth++) {
                terms[end - side * depth] = 0;
            }
        }
    }

    private static double largestWithin(double[] terms, int cut, int side) {
        return Decay.largest(Arrays.copyOfRange(terms, side < 0 ? cut : 0, terms.length - (side < 0 ? 0 : cut)), 0);
    }

    private static double envelope(double[] terms, int outermost, int side) {
        double largest = 0;
        for (int depth = 0; depth < WINDOW; depth++) {
            largest = Math.max(largest, Math.abs(terms[outermost - side * depth]));
        }
        return largest;
    }
}
