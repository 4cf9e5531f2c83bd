package dev.lobatto.ffi;

import dev.lobatto.ffi.link.Downcalls;
import dev.lobatto.ffi.link.Library;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;

/** Loads FFTW, once, when it is first asked for. */
public final class FftwLibrary {
    private static final LibraryStatus STATUS = new NativeLibrary(
                    Library.FFTW,
                    "fftw",
                    new Setting("lobatto.fftw", "LOBATTO_FFTW"),
                    List.of(fileName()),
                    List.of("fftw_plan_guru64_dft", "fftw_plan_guru64_r2r", "fftw_alignment_of"))
            .load();

    private FftwLibrary() {}

    /** Returns whether the bindings may be called, and where the library came from or why it is absent. */
    public static LibraryStatus status() {
        return STATUS;
    }

    /** Returns the loaded build's own name for itself, such as {@code fftw-3.3.10-sse2-avx}. */
    public static String version() {
        Optional<MemorySegment> symbol = Library.FFTW.find("fftw_version");
        return symbol.isPresent() ? Downcalls.string(symbol.get()) : "fftw-3";
    }

    private static String fileName() {
        return switch (Platform.current()) {
            case LINUX -> "libfftw3.so.3";
            case MACOSX -> "libfftw3.3.dylib";
            case WINDOWS -> "libfftw3-3.dll";
        };
    }
}
