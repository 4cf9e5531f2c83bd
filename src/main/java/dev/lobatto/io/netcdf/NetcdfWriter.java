package dev.lobatto.io.netcdf;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Appends records to a new file. The count in the header is raised only after a record is complete, so the file is
 * readable at every moment, also when the process is killed or the disk fills.
 */
public final class NetcdfWriter implements Closeable {
    /** The space after the header into which the attributes of the file may grow. */
    public static final int SPARE_BYTES = 4096;

    private static final int BUFFER_BYTES = 1 << 16;

    private final Header header;
    private final FileChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);

    /** A small record is gathered here and written at once, since a system call costs more than its bytes. */
    private final ByteBuffer record = ByteBuffer.allocateDirect(BUFFER_BYTES);

    private final int dataStart;
    private final long recordStart;
    private final long recordBytes;
    private int records;

    /** Creates the file, with NaN in the fixed variables whose values are open. From now on only the file's own attributes may change. */
    public NetcdfWriter(Path file, Header header) throws IOException {
        this.header = header;
        dataStart = header.encode(0).length + SPARE_BYTES;
        List<OutputVariable> fixed =
                header.variables().stream().filter(v -> !v.hasRecords()).toList();
        recordStart = place(fixed, dataStart);
        recordBytes = place(
                        header.variables().stream()
                                .filter(OutputVariable::hasRecords)
                                .toList(),
                        recordStart)
                - recordStart;
        channel = FileChannel.open(file, CREATE_NEW, WRITE);
        try {
            for (OutputVariable variable : fixed) {
                write(variable, 0, variable.known);
                blank(variable, variable.known.length, variable.count() - variable.known.length);
            }
            updateAttributes();
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** Writes values from an index of a fixed variable, or of its slab in the record that is being appended. */
    public void write(OutputVariable variable, long from, double... values) throws IOException {
        long position =
                variable.begin + (variable.hasRecords() ? records * recordBytes : 0) + from * variable.type.bytes;
        for (int done = 0; done < values.length; ) {
            int count = Math.min(values.length - done, BUFFER_BYTES / Double.BYTES);
            buffer.clear();
            if (variable.type == NumberType.DOUBLE) {
                buffer.asDoubleBuffer().put(values, done, count);
            } else {
                for (int i = 0; i < count; i++) {
                    buffer.putInt(i * Integer.BYTES, (int) values[done + i]);
                }
            }
            int bytes = count * variable.type.bytes;
            if (variable.hasRecords() && recordBytes <= BUFFER_BYTES) {
                record.put((int) (position - endOfRecords()), buffer, 0, bytes);
            } else {
                writeFully(buffer.limit(bytes), position);
            }
            position += bytes;
            done += count;
        }
    }

    /** Writes {@code count} NaNs as {@link #write} would. */
    public void blank(OutputVariable variable, long from, long count) throws IOException {
        for (long done = 0; done < count; done += BUFFER_BYTES) {
            double[] blanks = new double[(int) Math.min(count - done, BUFFER_BYTES)];
            Arrays.fill(blanks, Double.NaN);
            write(variable, from + done, blanks);
        }
    }

    /** Makes the record that was written part of the file. */
    public void endRecord() throws IOException {
        if (recordBytes > 0) {
            if (recordBytes <= BUFFER_BYTES) {
                writeFully(record.slice(0, (int) recordBytes), endOfRecords());
            }
            writeFully(buffer.clear().putInt(records + 1).flip(), Header.RECORD_COUNT_AT);
            records++;
        }
    }

    /** Writes the attributes of the file again. */
    public void updateAttributes() throws IOException {
        byte[] bytes = header.encode(records);
        if (bytes.length > dataStart) {
            throw new IllegalStateException("the attributes have outgrown the header");
        }
        writeFully(ByteBuffer.wrap(Arrays.copyOf(bytes, dataStart)), 0);
    }

    @Override
    public void close() throws IOException {
        channel.close();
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

    private void writeFully(ByteBuffer bytes, long start) throws IOException {
        long position = start;
        while (bytes.hasRemaining()) {
            position += channel.write(bytes, position);
        }
    }
}
