package dev.lobatto.ffi;

import dev.lobatto.ffi.lapack.lapack_h;
import dev.lobatto.ffi.link.Library;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Properties;

/** Loads BLAS and LAPACK, once, when they are first needed. */
public final class Lapack {
    private static final Setting SETTING = new Setting("lobatto.lapack", "LOBATTO_LAPACK");
    private static final NativeLibrary LIBRARY = new NativeLibrary(
            Library.LAPACK,
            "openblas",
            SETTING,
            fileNames(),
            List.of("dgemm_", "dgetrf_", "zgetrf_", "dgbtrf_", "dgbtrs_", "dgeev_", "zgeev_", "dsyevd_", "dgesdd_"));

    private Lapack() {}

    private static final class Loaded {
        static final LibraryStatus STATUS = load();

        private static LibraryStatus load() {
            LibraryStatus status = LIBRARY.load();
            if (Library.LAPACK.find("openblas_set_num_threads").isPresent()) {
                // Threaded dgetrf overflows the stack of a Java thread. Callers spread their own work over the cores.
                lapack_h.openblas_set_num_threads(1);
            }
            return status;
        }
    }

    /** Loads the library and returns whether the bindings may be called. */
    public static boolean available() {
        return Loaded.STATUS.loaded();
    }

    /** Returns the library and its origin, or why there is none. Only a user's own build is loaded to find out. */
    public static String describe() {
        boolean own = SETTING.value().isPresent();
        LibraryStatus status = own ? Loaded.STATUS : LIBRARY.locate();
        if (!status.loaded()) {
            return "in Java, since no native one is available: " + status.detail();
        }
        return own ? "LAPACK " + status.detail() : packedName() + " " + status.detail() + ", loaded when needed";
    }

    private static String packedName() {
        String path = "META-INF/maven/org.bytedeco/openblas/pom.properties";
        try (InputStream content = Lapack.class.getClassLoader().getResourceAsStream(path)) {
            Properties properties = new Properties();
            if (content != null) {
                properties.load(content);
            }
            return ("OpenBLAS " + properties.getProperty("version", "").split("-", -1)[0]).strip();
        } catch (IOException e) {
            return "OpenBLAS";
        }
    }

    private static List<String> fileNames() {
        return switch (Platform.current()) {
            case LINUX -> List.of("libquadmath.so.0", "libgfortran.so.5", "libopenblas.so.0");
            case MACOSX ->
                List.of("libgcc_s.1.1.dylib", "libquadmath.0.dylib", "libgfortran.5.dylib", "libopenblas.0.dylib");
            case WINDOWS -> List.of("libopenblas.dll");
        };
    }
}
