package dev.lobatto.fft.fftw;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lobatto.ffi.FftwLibrary;
import dev.lobatto.ffi.Platform;
import dev.lobatto.ffi.UserCache;
import dev.lobatto.ffi.fftw3.fftw3_h;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * What FFTW has measured, kept in the user's cache. The text follows a line with its checksum, because FFTW's parser
 * aborts the process on some damage. A cache that cannot be read or written only costs the time to measure again.
 *
 * <p>The caller holds {@link Fftw#PLANNER}.
 */
final class Wisdom {
    private static final long LARGEST_FILE = 1 << 24;

    private static boolean recalled;
    private static boolean pinned;

    private Wisdom() {}

    /** Reads the cache, once. Quick plans never ask for it, so their rounding does not depend on earlier runs. */
    static void recall() {
        if (!recalled) {
            recalled = true;
            file().ifPresent(Wisdom::read);
        }
    }

    /** Writes the cache, with whatever other processes have added to it meanwhile. */
    static void keep() {
        Optional<Path> file = file();
        if (file.isEmpty() || pinned) {
            return;
        }
        read(file.get());
        try {
            UserCache.replace(file.get(), new ByteArrayInputStream(export().getBytes(ISO_8859_1)));
        } catch (IOException e) {
            // The next run measures again.
        }
    }

    /** Replaces the wisdom, and from then on leaves the cache alone, whose choices may differ. */
    static boolean pin(String sealed) {
        boolean adopted = adopt(sealed);
        if (adopted) {
            // An import only adds to what is known, so the sound text is read again into an empty memory.
            fftw3_h.fftw_forget_wisdom();
            adopt(sealed);
            pinned = true;
            recalled = true;
        }
        return adopted;
    }

    /** FFTW calls back with each character. Its string would have to be freed by a {@code free} that cannot be named. */
    @SuppressWarnings({"restricted", "UnnecessaryStringBuilder"})
    static String export() {
        StringBuilder text = new StringBuilder();
        try (Arena arena = Arena.ofConfined()) {
            FunctionDescriptor type = FunctionDescriptor.ofVoid(ValueLayout.JAVA_BYTE, ValueLayout.ADDRESS);
            MethodHandle append = MethodHandles.lookup()
                    .findStatic(
                            Wisdom.class, "append", MethodType.methodType(void.class, StringBuilder.class, byte.class));
            MethodHandle writer = MethodHandles.dropArguments(append.bindTo(text), 1, MemorySegment.class);
            fftw3_h.fftw_export_wisdom(Linker.nativeLinker().upcallStub(writer, type, arena), MemorySegment.NULL);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the writer of wisdom is missing", e);
        }
        return checksum(text.toString()) + "\n" + text;
    }

    static void append(StringBuilder text, byte character) {
        text.append((char) (character & 0xFF));
    }

    private static boolean adopt(String sealed) {
        int end = sealed.indexOf('\n');
        String text = sealed.substring(end + 1);
        if (end < 0 || !sealed.substring(0, end).equals(checksum(text))) {
            return false;
        }
        try (Arena arena = Arena.ofConfined()) {
            return fftw3_h.fftw_import_wisdom_from_string(arena.allocateFrom(text, ISO_8859_1)) != 0;
        }
    }

    private static void read(Path file) {
        try {
            if (Files.isRegularFile(file) && Files.size(file) <= LARGEST_FILE) {
                adopt(Files.readString(file, ISO_8859_1));
            }
        } catch (IOException e) {
            // It is measured again and replaced.
        }
    }

    private static Optional<Path> file() {
        String name = FftwLibrary.version().replaceAll("[^\\w.-]", "_") + "-" + Platform.classifier() + ".wisdom";
        return UserCache.folder().map(folder -> folder.resolve(name));
    }

    private static String checksum(String text) {
        CRC32 sum = new CRC32();
        sum.update(text.getBytes(ISO_8859_1));
        return Long.toHexString(sum.getValue());
    }
}
