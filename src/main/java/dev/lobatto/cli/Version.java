package dev.lobatto.cli;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.simd.Lanes;
import java.util.Objects;

/** The version, and what this machine gives the engine. */
final class Version {
    private Version() {}

    /** Returns the name and the number, which only a jar knows. */
    static String name() {
        return "Lobatto "
                + Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "(not packaged)");
    }

    static String describe() {
        return String.join(
                "\n",
                name(),
                "Java:    " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors() + " cores",
                "Vectors: " + Lanes.describe(),
                "FFTW:    " + Fftw.describe(),
                "LAPACK:  " + Lapack.describe());
    }
}
