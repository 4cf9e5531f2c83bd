package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.zip.CRC32C;

/** Writes the big-endian values of a checkpoint through a buffer, and keeps the checksum of all that it has flushed. */
final class Encoder {
    private static final int BUFFER_BYTES = 1 << 18;

    private final DataOutput output;
    private final CRC32C checksum;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);

    /** Continues a checksum of what the output holds already. */
    Encoder(DataOutput output, CRC32C checksum) {
        this.output = output;
        this.checksum = checksum;
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            flush();
        }
        return buffer;
    }

    void octet(int value) throws IOException {
        room(1).put((byte) value);
    }

    /** Writes a count seven bits at a time, the lowest first. The top bit of a byte says that more follow. */
    void small(long value) throws IOException {
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            octet((int) rest | 0x80);
        }
        octet((int) rest);
    }

    void arrays(Map<String, double[]> named) throws IOException {
        texts(named.keySet());
        for (double[] values : named.values()) {
            numbers(values);
        }
    }

    void whole(long value) throws IOException {
        room(Long.BYTES).putLong(value);
    }

    void number(double value) throws IOException {
        room(Double.BYTES).putDouble(value);
    }

    void numbers(double[] values) throws IOException {
        whole(values.length);
        for (int done = 0; done < values.length; ) {
            int count = Math.min(values.length - done, room(Double.BYTES).remaining() / Double.BYTES);
            buffer.asDoubleBuffer().put(values, done, count);
            buffer.position(buffer.position() + count * Double.BYTES);
            done += count;
        }
    }

    void bytes(byte[] bytes) throws IOException {
        for (byte each : bytes) {
            room(1).put(each);
        }
    }

    void text(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        whole(bytes.length);
        bytes(bytes);
    }

    void texts(Collection<String> texts) throws IOException {
        whole(texts.size());
        for (String text : texts) {
            text(text);
        }
    }

    void table(Map<String, String> table) throws IOException {
        texts(table.keySet());
        texts(table.values());
    }

    /** Writes the buffer out, and returns the checksum so far. */
    long flush() throws IOException {
        checksum.update(buffer.array(), 0, buffer.position());
        try {
            output.write(buffer.array(), 0, buffer.position());
        } finally {
            buffer.clear();
        }
        return checksum.getValue();
    }
}
