package dev.lobatto.ffi;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;

/** A file on the class path, with the checksum by which an unpacked copy is recognised. */
record PackedFile(String name, URL source, long checksum) {
    private static final int BUFFER_BYTES = 1 << 18;

    static PackedFile of(String name, URL source) throws IOException {
        if (source.openConnection() instanceof JarURLConnection jar
                && jar.getJarEntry().getCrc() >= 0) {
            return new PackedFile(name, source, jar.getJarEntry().getCrc());
        }
        try (InputStream content = source.openStream()) {
            return new PackedFile(name, source, checksumOf(content));
        }
    }

    /** Returns an intact copy in the folder. An old copy is read through first: loading a damaged one kills the JVM. */
    Path unpackInto(Path folder) throws IOException {
        Path file = folder.resolve(name);
        if (isCopy(file)) {
            return file;
        }
        try (InputStream content = source.openStream()) {
            UserCache.replace(file, content);
        }
        if (!isCopy(file)) {
            throw new IOException(source + " is damaged");
        }
        return file;
    }

    private boolean isCopy(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream content = Files.newInputStream(file)) {
            return checksumOf(content) == checksum;
        } catch (IOException e) {
            return false;
        }
    }

    private static long checksumOf(InputStream content) throws IOException {
        CRC32 sum = new CRC32();
        byte[] buffer = new byte[BUFFER_BYTES];
        for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
            sum.update(buffer, 0, count);
        }
        return sum.getValue();
    }
}
