package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.Collection;
import java.util.Map;
import java.util.zip.CRC32C;

/** Writes the big-endian values of a checkpoint through a buffer, and keeps the checksum of all that it has flushed. */
final class Encoder {
    private static final int BUFFER_BYTES = 1 << 18;

    private final WritableByteChannel channel;
    private final CRC32C checksum;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);

    /** Continues a checksum of what the channel holds already. */
    Encoder(WritableByteChannel channel, CRC32C checksum) {
        this.channel = channel;
        this.checksum = checksum;
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            flush();
        }
        return buffer;
    }

    void whole(long value) throws IOException {
        room(Long.BYTES).putLong(value);
    }

    void number(double value) throws IOException {
        room(Double.BYTES).putDouble(value);
    }

    void numbers(double[] values) throws IOException {
        whole(values.length);
        for (double value : values) {
            number(value);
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
        buffer.flip();
        try {
            while (buffer.hasRemaining()) {
                channel.write(buffer);
            }
        } finally {
            buffer.clear();
        }
        return checksum.getValue();
    }
}
