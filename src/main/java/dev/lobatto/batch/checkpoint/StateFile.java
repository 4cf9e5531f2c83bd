package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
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
    static final int VERSION = 2;

    private static final byte[] MAGIC = "LOBATTOS".getBytes(US_ASCII);

    /** Writes beside the file and renames, so that a failure or a kill leaves the earlier checkpoint as it was. */
    void write(Path file, Path part, boolean durable) throws IOException {
        Files.deleteIfExists(part);
        try {
            try (FileChannel channel = FileChannel.open(part, CREATE_NEW, WRITE)) {
                Encoder out = new Encoder(channel, new CRC32C());
                out.bytes(MAGIC);
                out.whole(VERSION);
                out.table(description);
                out.table(choices);
                out.whole(resultBytes);
                out.whole(resultChecksum);
                out.texts(numbers.keySet());
                for (double[] values : numbers.values()) {
                    out.numbers(values);
                }
                out.table(texts);
                out.whole(out.flush());
                out.flush();
                if (durable) {
                    channel.force(true);
                }
            }
            Files.move(part, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    static StateFile read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long length = channel.size() - Long.BYTES;
            Decoder in = new Decoder(channel, Math.max(0, length));
            if (!Arrays.equals(in.bytes(MAGIC.length), MAGIC)) {
                throw new Decoder.Damaged("it does not begin as a checkpoint does");
            }
            ByteBuffer stored = ByteBuffer.allocate(Long.BYTES);
            channel.read(stored, length);
            Decoder.verify(channel, length, stored.getLong(0));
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
            Map<String, double[]> numbers = new LinkedHashMap<>();
            for (String name : in.texts()) {
                numbers.put(name, in.numbers());
            }
            return new StateFile(description, choices, resultBytes, resultChecksum, numbers, in.table());
        }
    }
}
