package dev.lobatto.io.netcdf;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to a file, through a buffer. The count in the header is raised only after the records have been
 * written, so the file is readable at every moment, also when the process is killed or the disk fills.
 */
public final class NetcdfWriter implements Closeable {
    /** The space after the header into which the attributes of the file may grow. */
    public static final int SPARE_BYTES = 4096;

    private static final int BUFFER_BYTES = 1 << 17;

    /**
     * The records of a file at some moment.
     *
     * @param start where the first begins
     * @param bytesEach the length of one
     * @param records their number
     * @param checksum the CRC-32C of them all
     */
    public record Extent(long start, long bytesEach, int records, long checksum) {}

    /** A file does not hold the records that it is said to hold. */
    public static final class Mismatch extends IOException {
        private static final long serialVersionUID = 1;

        Mismatch(String how) {
            super(how);
        }
    }

    private final Header header;

    /** Not a channel, which an interrupt of the thread would close. */
    private final RandomAccessFile file;

    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
    private final CRC32C checksum = new CRC32C();
    private final int dataStart;
    private final long recordStart;
    private final long recordBytes;

    /** The place in the file of the first byte in the buffer. */
    private long bufferStart;

    private int records;
    private int counted;

    /** Why no more records can be added. */
    private @Nullable IOException failure;

    /**
     * Creates the file, with NaN in the fixed variables whose values are open. From now on only the file's own
     * attributes may change.
     */
    public NetcdfWriter(Path path, Header header) throws IOException {
        this(path, header, Optional.empty());
    }

    /**
     * Creates the file, or goes on after some records that it holds. Any later ones are cut off.
     *
     * @throws Mismatch before anything is changed, if those are not there
     */
    public NetcdfWriter(Path path, Header header, Optional<Extent> kept) throws IOException {
        this.header = header;
        List<OutputVariable> fixed =
                header.variables().stream().filter(v -> !v.hasRecords()).toList();
        int headerBytes = header.encode(0).length;
        dataStart = kept.isPresent() ? (int) (kept.get().start - place(fixed, 0)) : headerBytes + SPARE_BYTES;
        recordStart = place(fixed, dataStart);
        recordBytes = place(
                        header.variables().stream()
                                .filter(OutputVariable::hasRecords)
                                .toList(),
                        recordStart)
                - recordStart;
        records = kept.map(Extent::records).orElse(0);
        bufferStart = endOfRecords();
        if (kept.isEmpty()) {
            Files.createFile(path);
        } else if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new Mismatch("it is missing");
        } else if (dataStart < headerBytes || recordBytes != kept.get().bytesEach) {
            throw new Mismatch("it has other variables");
        }
        file = new RandomAccessFile(path.toFile(), "rw");
        try {
            if (kept.isPresent()) {
                verify(kept.get().checksum);
            }
            for (OutputVariable variable : fixed) {
                write(variable, 0, variable.known);
                blank(variable, variable.known.length, variable.count() - variable.known.length);
            }
            updateAttributes();
            file.setLength(bufferStart);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    private void verify(long expected) throws IOException {
        if (file.length() < bufferStart) {
            throw new Mismatch("it ends too soon");
        }
        file.seek(recordStart);
        for (long at = recordStart; at < bufferStart; at += BUFFER_BYTES) {
            int count = (int) Math.min(BUFFER_BYTES, bufferStart - at);
            file.readFully(buffer.array(), 0, count);
            checksum.update(buffer.array(), 0, count);
        }
        if (checksum.getValue() != expected) {
            throw new Mismatch("its checksum does not match");
        }
    }

    /**
     * Writes values from an index of a fixed variable, or of its slab in the record that is being appended. A record is
     * written from its first byte to its last.
     */
    public void write(OutputVariable variable, long from, double... values) throws IOException {
        if (variable.hasRecords()) {
            requireNext(variable, from);
            for (double value : values) {
                append(variable.type, value);
            }
            return;
        }
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * Math.min(values.length, BUFFER_BYTES / Double.BYTES));
        file.seek(variable.begin + from * variable.type.bytes);
        for (int i = 0; i < values.length; i++) {
            variable.type.put(bytes, values[i]);
            if (!bytes.hasRemaining() || i == values.length - 1) {
                file.write(bytes.array(), 0, bytes.position());
                bytes.clear();
            }
        }
    }

    /** Writes one value of the record that is being appended. */
    public void write(OutputVariable variable, long from, double value) throws IOException {
        requireNext(variable, from);
        append(variable.type, value);
    }

    private void requireNext(OutputVariable variable, long from) throws IOException {
        requireSound();
        if (variable.begin + records * recordBytes + from * variable.type.bytes != bufferStart + buffer.position()) {
            throw new IllegalStateException(variable.name + " is not next in the record");
        }
    }

    private void append(NumberType type, double value) throws IOException {
        if (buffer.remaining() < Double.BYTES) {
            flush();
        }
        type.put(buffer, value);
    }

    /** Writes {@code count} NaNs as {@link #write} would. */
    public void blank(OutputVariable variable, long from, long count) throws IOException {
        for (long done = 0; done < count; done += BUFFER_BYTES) {
            double[] blanks = new double[(int) Math.min(count - done, BUFFER_BYTES)];
            Arrays.fill(blanks, Double.NaN);
            write(variable, from + done, blanks);
        }
    }

    /** Fills an array from an index of a variable, in a record that the file held when it was opened. */
    public void read(OutputVariable variable, int record, long from, double[] values) throws IOException {
        int size = variable.type.bytes;
        file.seek(variable.begin + record * recordBytes + from * size);
        byte[] bytes = new byte[size * Math.min(values.length, BUFFER_BYTES / size)];
        for (int done = 0; done < values.length; done += bytes.length / size) {
            int count = Math.min(values.length - done, bytes.length / size);
            file.readFully(bytes, 0, count * size);
            ByteBuffer stored = ByteBuffer.wrap(bytes);
            for (int i = 0; i < count; i++) {
                values[done + i] = variable.type.get(stored);
            }
        }
    }

    /** Completes the record that was written. A reader sees it after the next {@link #flush}. */
    public void endRecord() {
        records += recordBytes > 0 ? 1 : 0;
    }

    /** Returns the number of complete records. */
    public int records() {
        return records;
    }

    /** Writes the buffer out, and counts the complete records in the header. On a full disk it counts those that fitted. */
    public void flush() throws IOException {
        if (buffer.position() > 0) {
            try {
                file.seek(bufferStart);
                file.write(buffer.array(), 0, buffer.position());
                checksum.update(buffer.array(), 0, buffer.position());
                bufferStart += buffer.position();
            } catch (IOException e) {
                failure = e;
                records = (int) Math.min(records, (file.length() - recordStart) / recordBytes);
                countRecords();
                throw e;
            } finally {
                buffer.clear();
            }
        }
        countRecords();
    }

    private void requireSound() throws IOException {
        if (failure != null) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private void countRecords() throws IOException {
        if (counted != records) {
            file.seek(Header.RECORD_COUNT_AT);
            file.write(ByteBuffer.allocate(Integer.BYTES).putInt(records).array());
            counted = records;
        }
    }

    /** Forces the records to the disk, between one and the next, and returns how to find them again. */
    public Extent secure() throws IOException {
        requireSound();
        flush();
        file.getFD().sync();
        return new Extent(recordStart, recordBytes, records, checksum.getValue());
    }

    /** Writes the attributes of the file again. */
    public void updateAttributes() throws IOException {
        flush();
        byte[] bytes = header.encode(records);
        if (bytes.length > dataStart) {
            throw new IllegalStateException("the attributes have outgrown the header");
        }
        file.seek(0);
        file.write(Arrays.copyOf(bytes, dataStart));
    }

    @Override
    public void close() throws IOException {
        try (file) {
            flush();
        }
    }

    private long endOfRecords() {
        return recordStart + records * recordBytes;
    }

    private static long place(List<OutputVariable> variables, long start) throws IOException {
        long end = start;
        for (OutputVariable variable : variables) {
            if (variable.bytes() > OutputVariable.MOST_BYTES) {
                throw new IOException("the format holds at most 4 GiB in one record of " + variable.name);
            }
            variable.begin = end;
            end += variable.bytes();
        }
        return end;
    }
}
