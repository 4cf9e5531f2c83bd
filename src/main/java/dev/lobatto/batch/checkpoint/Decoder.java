package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link Encoder} wrote in a file. No count may claim more than the bytes that are left. */
final class Decoder {
    /** A file whose content makes no sense. */
    static final class Damaged extends IOException {
        private static final long serialVersionUID = 1;

        Damaged(String what) {
            super(what);
        }
    }

    private static final int BUFFER_BYTES = 1 << 18;

    private final @Nullable RandomAccessFile file;
    private final long end;
    private final ByteBuffer buffer;
    private long read;

    Decoder(RandomAccessFile file, long start, long end) {
        this.file = file;
        this.read = start;
        this.end = end;
        this.buffer = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
    }

    /** Reads bytes in memory, which it may change. */
    Decoder(byte[] bytes) {
        this.file = null;
        this.end = 0;
        this.buffer = ByteBuffer.wrap(bytes);
    }

    /** Returns the checksum of the first bytes of a file, which must have the expected value. */
    static CRC32C verify(RandomAccessFile file, long length, long expected) throws IOException {
        if (length < 0 || length > file.length()) {
            throw new Damaged("it ends too soon");
        }
        CRC32C checksum = new CRC32C();
        Decoder decoder = new Decoder(file, 0, length);
        while (decoder.left() > 0) {
            checksum.update(decoder.need(1));
        }
        if (checksum.getValue() != expected) {
            throw new Damaged("its checksum does not match");
        }
        return checksum;
    }

    long left() {
        return end - read + buffer.remaining();
    }

    private ByteBuffer need(int bytes) throws IOException {
        if (buffer.remaining() >= bytes) {
            return buffer;
        }
        buffer.compact().limit((int) Math.min(buffer.capacity(), buffer.position() + end - read));
        while (buffer.position() < bytes) {
            if (file == null || !buffer.hasRemaining()) {
                throw new Damaged("it ends too soon");
            }
            int count = buffer.remaining();
            file.seek(read);
            file.readFully(buffer.array(), buffer.position(), count);
            buffer.position(buffer.limit());
            read += count;
        }
        return buffer.flip();
    }

    /** Returns the next byte, and leaves it to be read. */
    int peek() throws IOException {
        return need(1).get(buffer.position()) & 0xFF;
    }

    int octet() throws IOException {
        return need(1).get() & 0xFF;
    }

    long small() throws IOException {
        long value = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            next = octet();
            value |= (next & 0x7FL) << shift;
        }
        return value;
    }

    Map<String, double[]> arrays() throws IOException {
        Map<String, double[]> named = new LinkedHashMap<>();
        for (String name : texts()) {
            named.put(name, numbers());
        }
        return named;
    }

    long whole() throws IOException {
        return need(Long.BYTES).getLong();
    }

    /** Reads the count of some items, each of which takes at least so many bytes. */
    int count(int bytesOfEach) throws IOException {
        long count = whole();
        if (count < 0 || count > Math.min(Integer.MAX_VALUE - 8, left() / bytesOfEach)) {
            throw new Damaged("a length in it is impossible");
        }
        return (int) count;
    }

    double number() throws IOException {
        return need(Double.BYTES).getDouble();
    }

    double[] numbers() throws IOException {
        double[] values = new double[count(Double.BYTES)];
        for (int done = 0; done < values.length; ) {
            int count = Math.min(values.length - done, need(Double.BYTES).remaining() / Double.BYTES);
            buffer.asDoubleBuffer().get(values, done, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            done += count;
        }
        return values;
    }

    byte[] bytes(int count) throws IOException {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++) {
            bytes[i] = need(1).get();
        }
        return bytes;
    }

    String text() throws IOException {
        return new String(bytes(count(1)), UTF_8);
    }

    List<String> texts() throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = count(Long.BYTES); left > 0; left--) {
            texts.add(text());
        }
        return List.copyOf(texts);
    }

    Map<String, String> table() throws IOException {
        List<String> keys = texts();
        List<String> values = texts();
        if (keys.size() != values.size()) {
            throw new Damaged("a table in it is uneven");
        }
        Map<String, String> table = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            table.put(keys.get(i), values.get(i));
        }
        return table;
    }
}
