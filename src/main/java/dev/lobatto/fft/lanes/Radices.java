package dev.lobatto.fft.lanes;

import dev.lobatto.simd.Registers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Chooses the factors of a length, from fixed tables of the time that a pass of each radix takes for one element. The choice
 * for a plain transform depends on nothing else, so that its results do not vary between machines. Fused products run
 * in vector code only, and their choice also counts its registers.
 */
final class Radices {
    /** The longest transform that is written out as straight-line code. One of 16 spills from any registers. */
    static final int LARGEST = 15;

    private static final double NEVER = 1e3;

    /** Costs this close are the same times summed in another order, and the first choice stands. */
    private static final double TIE = 1e-9;

    /** What any pass costs beyond its arithmetic, where the data does not stay in the first cache. */
    private static final double PASS = 0.6;

    /** A pass with twiddles, which outgrow the registers beyond radix 8. */
    private static final double[] TWIDDLED = {
        0, 1.2, 1.25, 1.6, 1.6, 2.2, 2.2, 3.0, 2.3, NEVER, NEVER, 5.5, NEVER, 6.6, NEVER, NEVER
    };

    /** A pass without twiddles. */
    private static final double[] PLAIN = {
        0, 1.1, 1.15, 1.2, 1.2, 1.6, 1.35, 1.9, 1.6, 2.0, 1.8, 4.0, 1.9, 5.1, 3.0, 3.0
    };

    /** A {@link HermitianLevel}. */
    private static final double[] HERMITIAN = {
        0, 2.5, 2.55, 2.8, 2.75, 3.3, 3.2, 4.0, 3.6, NEVER, NEVER, 6.5, NEVER, 7.6
    };

    /** One direction of a {@link GridLevel}. */
    private static final double[] FUSED = {0, 0.58, 0.6, 0.62, 0.75, 1.25, 1.3, 1.8, 1.6};

    /** The registers with which the tables hold. */
    private static final int AMPLE_REGISTERS = 32;

    /** What each row costs that the tables count on holding in a register, where there is none for it. */
    private static final double SPILL = 0.12;

    /** The rows that a butterfly holds beside its own, without and with twiddles. */
    private static final int PLAIN_SPARES = 2;

    private static final int TWIDDLED_SPARES = 6;

    /** The radices of some passes in order, and their time. */
    record Choice(List<Integer> radices, double cost) {
        Choice after(int radix, double time) {
            List<Integer> longer = new ArrayList<>(radices);
            longer.addFirst(radix);
            return new Choice(longer, cost + time + PASS);
        }

        Choice before(int radix, double time) {
            List<Integer> longer = new ArrayList<>(radices);
            longer.add(radix);
            return new Choice(longer, cost + time + PASS);
        }

        Choice or(Choice other) {
            return other.cost < cost - TIE ? other : this;
        }
    }

    private static final Choice NONE = new Choice(List.of(), Double.POSITIVE_INFINITY);

    private final Map<Integer, Choice> endingPlain = new HashMap<>();
    private final Map<Integer, Choice> endingTwiddled = new HashMap<>();

    private final int registers;

    Radices() {
        this(AMPLE_REGISTERS);
    }

    private Radices(int registers) {
        this.registers = registers;
    }

    private double spills(int radix, boolean twiddled) {
        int rows = 2 * radix + (twiddled ? TWIDDLED_SPARES : PLAIN_SPARES);
        return SPILL * Math.max(0, Math.min(rows, AMPLE_REGISTERS) - registers);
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

    static boolean areCoprime(int a, int b) {
        return BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).intValue() == 1;
    }

    /** Returns the passes for the smooth part of n. */
    Choice of(int n) {
        return passes(n / roughPart(n), roughPart(n) == 1);
    }

    /** Returns the radix of the pass that turns a real transform of length n into complex ones. */
    int ofRealPass(int n) {
        Choice best = NONE;
        for (int radix = 1; radix < HERMITIAN.length; radix++) {
            if (n % radix == 0) {
                // An odd radix leaves its last complex sequence half empty.
                double waste = (radix + radix % 2) / (double) radix;
                double rest = Math.max(PLAIN[1], of(n / radix).cost) + (roughPart(n) > 1 ? 20 : 0);
                best = best.or(new Choice(List.of(radix), HERMITIAN[radix] + waste * rest));
            }
        }
        return best.radices.getFirst();
    }

    /**
     * Returns the passes for a smooth length whose last is a {@link GridLevel} of some fields. If {@code unordered}, a last radix that
     * is coprime to the others spares the pass before it its twiddles.
     */
    Choice fused(int n, int fields, boolean unordered) {
        return new Radices(Registers.count()).endingFused(n, fields, unordered);
    }

    private Choice endingFused(int n, int fields, boolean unordered) {
        Choice best = NONE;
        for (int last = 2; last < FUSED.length; last++) {
            if (n % last == 0) {
                // The share of the fields for which the registers have no room, so that they need a pass of their own.
                double left = Math.max(0, 1 - (double) GridLevel.fieldsHeld(last) / fields);
                best = best.or(passes(n / last, unordered && areCoprime(last, n / last))
                        .before(last, FUSED[last] + spills(last, false) + left * (PLAIN[last] + PASS)));
            }
        }
        return best.or(passes(n, true).before(1, FUSED[1]));
    }

    /** Returns the same for a real length that is even, with an even radix for the {@link HermitianLevel} first. */
    Choice fusedReal(int n, int fields) {
        Radices held = new Radices(Registers.count());
        Choice best = NONE;
        for (int radix = 2; radix <= 8; radix += 2) {
            best = n % radix == 0
                    ? best.or(held.endingFused(n / radix, fields, true)
                            .after(radix, HERMITIAN[radix] + held.spills(radix, true)))
                    : best;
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
                double cost = length > Integer.MAX_VALUE ? least : (double) length * of((int) length).cost;
                if (cost < least) {
                    least = cost;
                    best = length;
                }
            }
        }
        return Math.toIntExact(best);
    }

    private Choice passes(int smooth, boolean endsPlain) {
        if (smooth == 1) {
            return new Choice(List.of(), 0);
        }
        Map<Integer, Choice> known = endsPlain ? endingPlain : endingTwiddled;
        Choice best = known.get(smooth);
        if (best == null) {
            best = NONE;
            for (int radix = 2; radix <= LARGEST; radix++) {
                if (smooth % radix == 0) {
                    boolean plain = endsPlain && radix == smooth;
                    double time = (plain ? PLAIN[radix] : TWIDDLED[radix]) + spills(radix, !plain);
                    best = best.or(passes(smooth / radix, endsPlain).after(radix, time));
                }
            }
            known.put(smooth, best);
        }
        return best;
    }
}
