package dev.lobatto.spark;

import dev.lobatto.io.ProblemFile;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A problem file with the files that it names, so that executors need no shared file system.
 *
 * @param paths as the driver named them, that of the problem file first
 * @param contents the bytes of each
 * @param settings what {@code --set} gave
 */
record Shipment(List<String> paths, List<byte[]> contents, List<String> settings) implements Serializable {
    static Shipment of(ProblemFile file) {
        List<byte[]> contents = new ArrayList<>();
        try {
            for (Path source : file.sources()) {
                contents.add(Files.readAllBytes(source));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Shipment(file.sources().stream().map(Path::toString).toList(), contents, file.settings());
    }

    /** Reads the problem from copies of its files, which are gone afterwards. The driver has given any warnings. */
    ProblemFile read() throws IOException {
        List<Path> copies = new ArrayList<>();
        try {
            for (byte[] content : contents) {
                copies.add(Files.createTempFile("lobatto", null));
                Files.write(copies.getLast(), content);
            }
            return ProblemFile.read(
                    Path.of(paths.getFirst()), settings, _ -> {}, path -> copies.get(paths.indexOf(path.toString())));
        } finally {
            for (Path copy : copies) {
                Files.delete(copy);
            }
        }
    }
}
