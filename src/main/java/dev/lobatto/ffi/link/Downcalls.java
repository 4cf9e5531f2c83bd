package dev.lobatto.ffi.link;

import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;

/** What the bindings share.  */
@SuppressWarnings("restricted")
public final class Downcalls {
    private Downcalls() {}

    /** Returns the C string at an address. */
    public static String string(MemorySegment address) {
        return address.reinterpret(Integer.MAX_VALUE).getString(0, StandardCharsets.ISO_8859_1);
    }

    /** Returns what a handle threw as an unchecked exception. Native code throws nothing; bad segments do. */
    public static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }
}
