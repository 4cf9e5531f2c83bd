package dev.lobatto.io.result;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Arrays that wait to be written: all are added, and then taken in the same order. The later ones wait on the disk. */
final class Spool implements Closeable {
    private static final int VALUES_AT_ONCE = 1 << 14;

    private final ResultFolder folder;
    private final Queue<double[]> first = new ArrayDeque<>();
    private long room;
    private @Nullable RandomAccessFile later;
    private boolean rewound;

    /** Keeps at most so many values in memory. */
    Spool(ResultFolder folder, long mostValues) {
        this.folder = folder;
        room = mostValues;
    }

    void add(double[] values) throws IOException {
        room -= values.length;
        if (room >= 0) {
            first.add(values);
            return;
        }
        if (later == null) {
            later = new RandomAccessFile(folder.staging().resolve("spool").toFile(), "rw");
        }
        later.writeInt(values.length);
        for (int from = 0; from < values.length; from += VALUES_AT_ONCE) {
            int count = Math.min(VALUES_AT_ONCE, values.length - from);
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count);
            bytes.asDoubleBuffer().put(values, from, count);
            later.write(bytes.array());
        }
    }

    double[] take() throws IOException {
        if (later == null || !first.isEmpty()) {
            return first.remove();
        }
        if (!rewound) {
            rewound = true;
            later.seek(0);
        }
        double[] values = new double[later.readInt()];
        for (int from = 0; from < values.length; from += VALUES_AT_ONCE) {
            byte[] bytes = new byte[Double.BYTES * Math.min(VALUES_AT_ONCE, values.length - from)];
            later.readFully(bytes);
            ByteBuffer.wrap(bytes).asDoubleBuffer().get(values, from, bytes.length / Double.BYTES);
        }
        return values;
    }

    @Override
    public void close() throws IOException {
        if (later != null) {
            later.close();
        }
    }
}
