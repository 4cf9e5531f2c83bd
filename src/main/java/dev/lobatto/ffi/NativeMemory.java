package dev.lobatto.ffi;

import com.sun.management.OperatingSystemMXBean;
import dev.lobatto.plan.InvalidInputException;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** Refuses work whose memory outside the heap the machine does not have: a library that runs out kills the process. */
public final class NativeMemory {
    /** Less than this is granted unseen, since asking the system costs a short job tens of milliseconds. */
    public static final double SMALL_BYTES = 1 << 27;

    private NativeMemory() {}

    /** Checks that the machine, or its container, holds {@code bytes} beside the heap that is in use. */
    public static void require(double bytes, String purpose) {
        if (bytes > SMALL_BYTES
                && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                && bytes
                        > (double) (system.getTotalMemorySize()
                                - Runtime.getRuntime().totalMemory())) {
            throw refusal(bytes, purpose);
        }
    }

    /** Returns the error for memory that cannot be had. */
    public static InvalidInputException refusal(double bytes, String purpose) {
        return new InvalidInputException(String.format(
                Locale.ROOT,
                "%s needs about %.1f GB outside the Java heap, more than this machine can give; reduce its size",
                purpose,
                bytes / 1e9));
    }
}
