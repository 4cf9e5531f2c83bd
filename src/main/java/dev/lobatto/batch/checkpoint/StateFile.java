package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * The file that makes a checkpoint: replaced whole and atomically, it says how much of the file of results counts.
 *
 * @param description the problem, by the keys of a problem file
 * @param choices what the plan chose, and FFTW's wisdom
 * @param resultBytes the length of the file of results at this checkpoint
 * @param resultChecksum the checksum of so much of it
 * @param numbers the arrays of the snapshot; none if the run starts from its beginning
 * @param texts its texts
 */
record StateFile(
        Map<String, String> description,
        Map<String, String> choices,
        long resultBytes,
        long resultChecksum,
        Map<String, double[]> numbers,
        Map<String, String> texts) {
    /** The version of the format of both files. Each version only adds to the last, so one reader serves all. */
    static final int VERSION = 3;

    private static final byte[] MAGIC = "LOBATTOS".getBytes(US_ASCII);

    /** Writes what follows the parts that every version has. */
    interface Ending {
        void write(Encoder out) throws IOException;
    }

    /** Reads what follows the parts that every version has. */
    interface Reader<T> {
        T read(StateFile state, Decoder ending) throws IOException;
    }

    void write(Path file, Path part, boolean durable) throws IOException {
        write(file, part, durable, _ -> {});
    }

    /** Writes beside the file and renames, so that a failure or a kill leaves the earlier checkpoint as it was. */
    void write(Path file, Path part, boolean durable, Ending ending) throws IOException {
        Files.deleteIfExists(part);
        try {
            try (RandomAccessFile content =
                    new RandomAccessFile(Files.createFile(part).toFile(), "rw")) {
                Encoder out = new Encoder(content, new CRC32C());
                out.bytes(MAGIC);
                out.whole(VERSION);
                out.table(description);
                out.table(choices);
                out.whole(resultBytes);
                out.whole(resultChecksum);
                out.arrays(numbers);
                out.table(texts);
                ending.write(out);
                out.whole(out.flush());
                out.flush();
                if (durable) {
                    content.getFD().sync();
                }
            }
            Files.move(part, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    static StateFile read(Path file) throws IOException {
        return read(file, (state, _) -> state);
    }

    static <T> T read(Path file, Reader<T> reader) throws IOException {
        try (RandomAccessFile content = new RandomAccessFile(file.toFile(), "r")) {
            long length = content.length() - Long.BYTES;
            Decoder in = new Decoder(content, 0, Math.max(0, length));
            if (!Arrays.equals(in.bytes(MAGIC.length), MAGIC)) {
                throw new Decoder.Damaged("it does not begin as a checkpoint does");
            }
            content.seek(length);
            Decoder.verify(content, length, content.readLong());
            long version = in.whole();
            if (version < 1 || version > VERSION) {
                throw new InvalidInputException(file + ": this checkpoint has format version " + version
                        + ", and this release reads versions 1 to " + VERSION
                        + "; use the release that wrote it, or a later one");
            }
            Map<String, String> description = in.table();
            Map<String, String> choices = in.table();
            long resultBytes = in.whole();
            long resultChecksum = in.whole();
            return reader.read(
                    new StateFile(description, choices, resultBytes, resultChecksum, in.arrays(), in.table()), in);
        }
    }
}
