package dev.lobatto.ffi.link;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Optional;

/**
 * The native libraries, each with a lookup of its own. One that they shared would mix them: MKL, as LAPACK, also
 * defines most of FFTW's functions, and a plan of one crashes the other.
 */
@SuppressWarnings({"restricted", "ImmutableEnumChecker"}) // a library is loaded once in the life of its class loader
public enum Library {
    FFTW,
    LAPACK;

    private volatile SymbolLookup symbols = _ -> Optional.empty();

    /** Takes the symbols of the file that was loaded as this library. */
    public void bind(SymbolLookup loaded) {
        symbols = loaded;
    }

    /** Returns the address of a symbol, if this library is loaded and defines it. */
    public Optional<MemorySegment> find(String name) {
        return symbols.find(name);
    }

    /** Links a function of this library, which must be loaded. */
    public MethodHandle link(String name, FunctionDescriptor type, Linker.Option... options) {
        return Linker.nativeLinker().downcallHandle(symbols.findOrThrow(name), type, options);
    }
}
