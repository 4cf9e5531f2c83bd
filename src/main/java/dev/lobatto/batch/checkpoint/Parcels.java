package dev.lobatto.batch.checkpoint;

import dev.lobatto.problem.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** Results as bytes in memory, to the bit, for their way from one process to another. */
public final class Parcels {
    private final OutcomeCodec codec;

    /** Prepares for the results of one problem. */
    public Parcels(Problem problem) {
        codec = new OutcomeCodec(problem);
    }

    /** Returns the bytes of some entries. */
    public byte[] pack(List<Journal.Entry> entries) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder out = new Encoder(Channels.newChannel(bytes), new CRC32C());
        try {
            for (Journal.Entry entry : entries) {
                out.text(entry.failure());
                codec.write(out, entry.solutions());
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Returns the entries that were packed. */
    public List<Journal.Entry> unpack(byte[] parcel) {
        Decoder in = new Decoder(parcel);
        List<Journal.Entry> entries = new ArrayList<>();
        try {
            while (in.left() > 0) {
                entries.add(new Journal.Entry(in.text(), codec.read(in)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return entries;
    }
}
