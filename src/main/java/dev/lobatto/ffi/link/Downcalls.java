package dev.lobatto.ffi.link;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;

/** What the bindings share. Symbols are found among the libraries that this class loader has loaded. */
@SuppressWarnings("restricted")
public final class Downcalls {
    private Downcalls() {}

    /** Links a function of a loaded library. */
    public static MethodHandle link(String name, FunctionDescriptor type, Linker.Option... options) {
        return Linker.nativeLinker().downcallHandle(SymbolLookup.loaderLookup().findOrThrow(name), type, options);
    }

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
