package dev.lobatto.numerics;

import dev.lobatto.plan.InvalidInputException;
import java.util.Locale;

/** Refuses what would not fit in memory, before it is allocated. */
public final class Memory {
    /** Work arrays as long as a vector of more values than this are worth letting go between their uses. */
    public static final int LARGE_VECTOR = 1 << 19;

    /** The most values that one array may hold, with room for padding. */
    private static final double LONGEST_ARRAY = 2e9;

    private Memory() {}

    /** Returns whether so many bytes could be allocated in an empty heap. */
    public static boolean fits(double bytes) {
        return bytes <= 0.9 * Runtime.getRuntime().maxMemory();
    }

    /** Refuses a need that does not fit; {@code what} names it in the message. */
    public static void require(double bytes, String what) {
        if (!fits(bytes)) {
            throw new InvalidInputException(
                    "domain",
                    what + " would need about " + describe(bytes) + " of memory, but the heap is limited to "
                            + describe((double) Runtime.getRuntime().maxMemory())
                            + ", a tenth of which stays free; lower n, or raise the limit with -Xmx");
        }
    }

    /** Refuses a number of values that one array cannot hold. */
    public static void requireArray(double values) {
        if (values > LONGEST_ARRAY) {
            throw new InvalidInputException(
                    "domain",
                    "one vector of this problem would need " + describe(values * Double.BYTES)
                            + " of memory, more than a Java array can hold; lower n");
        }
    }

    /** Returns a number of bytes, for people to read. */
    public static String describe(double bytes) {
        String[] units = {"kB", "MB", "GB", "TB", "PB"};
        int unit = Math.clamp((long) Math.floor(Math.log10(Math.max(bytes, 1)) / 3) - 1, 0, units.length - 1);
        return String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1000, unit + 1), units[unit]);
    }
}
