package dev.lobatto.ffi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The user's folder for what can be made again: unpacked libraries and FFTW's wisdom. Any process may share it. */
public final class UserCache {
    private static final Setting FOLDER = new Setting("lobatto.cache", "LOBATTO_CACHE");

    private UserCache() {}

    /** Returns the folder, which may not exist or be writable; empty if the user has no usable home. */
    public static Optional<Path> folder() {
        try {
            Optional<String> chosen = FOLDER.value();
            if (chosen.isPresent()) {
                return Optional.of(Path.of(chosen.get()).toAbsolutePath());
            }
            Platform platform = Platform.current();
            Path base = absolute(System.getenv(platform == Platform.WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME"));
            if (base != null) {
                return Optional.of(base.resolve("lobatto"));
            }
            Path home = absolute(System.getProperty("user.home"));
            String below = platform == Platform.MACOSX ? "Library/Caches/lobatto" : ".cache/lobatto";
            return home == null ? Optional.empty() : Optional.of(home.resolve(below));
        } catch (InvalidPathException e) {
            // The name has characters that the locale of this process cannot encode.
            return Optional.empty();
        }
    }

    /** Writes a file so that other processes see either all of the old content or all of the new. */
    public static void replace(Path file, InputStream content) throws IOException {
        Files.createDirectories(file.getParent());
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong() ^ System.nanoTime());
        Path partial = file.resolveSibling(file.getFileName() + "." + unique + ".partial");
        try {
            Files.copy(content, partial);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static @Nullable Path absolute(@Nullable String name) {
        Path path = name == null ? null : Path.of(name);
        return path != null && path.isAbsolute() ? path : null;
    }
}
