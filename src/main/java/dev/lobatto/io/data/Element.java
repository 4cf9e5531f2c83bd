package dev.lobatto.io.data;

import dev.lobatto.plan.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.function.ToDoubleFunction;

/** The ways in which a file stores a real number. */
enum Element {
    INT8(1, ByteBuffer::get),
    UINT8(1, bytes -> Byte.toUnsignedInt(bytes.get())),
    INT16(2, ByteBuffer::getShort),
    UINT16(2, bytes -> Short.toUnsignedInt(bytes.getShort())),
    INT32(4, ByteBuffer::getInt),
    UINT32(4, bytes -> (double) Integer.toUnsignedLong(bytes.getInt())),
    INT64(8, bytes -> (double) bytes.getLong()),
    UINT64(8, bytes -> unsigned(bytes.getLong())),
    FLOAT16(2, bytes -> Float.float16ToFloat(bytes.getShort())),
    FLOAT32(4, ByteBuffer::getFloat),
    FLOAT64(8, ByteBuffer::getDouble);

    private static final int CHUNK = 1 << 13;
    private static final int SHARE_OF_HEAP = 4;

    final int bytes;

    @SuppressWarnings("ImmutableEnumChecker") // the functions hold no state
    private final ToDoubleFunction<ByteBuffer> next;

    Element(int bytes, ToDoubleFunction<ByteBuffer> next) {
        this.bytes = bytes;
        this.next = next;
    }

    /** Returns the product of the lengths, if that many doubles leave room in memory for a run. */
    static int count(int... lengths) {
        double count = 1;
        for (int length : lengths) {
            count *= length;
        }
        if (count > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / Double.BYTES / SHARE_OF_HEAP)) {
            throw new InvalidInputException("the array has too many values to fit in memory");
        }
        return (int) count;
    }

    boolean isFloating() {
        return this == FLOAT16 || this == FLOAT32 || this == FLOAT64;
    }

    boolean isSignedInteger() {
        return this == INT8 || this == INT16 || this == INT32 || this == INT64;
    }

    double next(ByteBuffer source) {
        return next.applyAsDouble(source);
    }

    /** Reads {@code count} numbers at a position of a file into {@code values}, from {@code offset} on. */
    void read(FileChannel file, long position, ByteOrder order, double[] values, int offset, int count)
            throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Math.min(count, CHUNK) * bytes).order(order);
        for (int done = 0; done < count; ) {
            int now = Math.min(count - done, CHUNK);
            buffer.clear().limit(now * bytes);
            while (buffer.hasRemaining()) {
                if (file.read(buffer, position + (long) done * bytes + buffer.position()) < 0) {
                    throw new EOFException();
                }
            }
            buffer.flip();
            for (int i = 0; i < now; i++) {
                values[offset + done++] = next(buffer);
            }
        }
    }

    private static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 0x1p64 + (double) bits;
    }
}
