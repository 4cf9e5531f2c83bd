package dev.lobatto.io.result;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.lobatto.problem.Solution;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The folder solution.parts, which holds the fields of a sweep in files of consecutive members.
 *
 * <p>No two processes ever write one file, which a network file system could tear. Each writes a {@link Part}, and this
 * one renames, in order, just the attempt whose numbers it has received. So the folder holds whole files only, each member
 * once, and they agree with the reports even if another attempt rounded differently. The members that arrive with no part
 * are written here.
 */
final class Parts implements Closeable {
    /**
     * What a checkpoint knows of the parts.
     *
     * @param members how many they hold
     * @param bytes the length of each, by its first member
     * @param moments see {@link Ensembles#texts}
     */
    record Stock(int members, Map<Integer, Long> bytes, Map<String, String> moments) {}

    /** The version of the layout of the folder, in the attribute {@code lobatto_parts}. */
    static final int VERSION = 1;

    /** A part that is written here ends at the next checkpoint, or after so many members. */
    private static final int MOST_MEMBERS = 1 << 16;

    private record Offer(String name, int first, int end) {}

    final Ensembles ensembles = new Ensembles();
    private final ResultFolder folder;
    private final Contents contents;
    private final Map<Integer, Long> bytes = new LinkedHashMap<>();
    private Optional<Solution> example = Optional.empty();
    private @Nullable Offer offer;
    private @Nullable Part own;

    /** The members that are in the folder, and those that are in {@link #own}. */
    private int stored;

    private int pending;

    Parts(ResultFolder folder, Contents contents) {
        this.folder = folder;
        this.contents = contents;
    }

    /** Goes on from a checkpoint. The parts may be far too large to read here, so only their lengths are checked. */
    void reopen(Stock stock) {
        stock.bytes.forEach((first, length) -> {
            Path file = folder.part(first);
            if (file.toFile().length() != length) {
                throw ResultFiles.damaged(file, Files.exists(file) ? "its length has changed" : "it is missing");
            }
        });
        stored = stock.members;
        bytes.putAll(stock.bytes);
        ensembles.join(stock.moments);
    }

    /** Takes the folder, before any other file is written, for results like an example. */
    void open(Solution like) throws IOException {
        example = Optional.of(like);
        folder.takeParts(stored);
    }

    void admit(String name, int first, int end) {
        offer = new Offer(name, first, end);
    }

    void append(ResultRow row) throws IOException {
        if (offer != null && offer.first == row.member()) {
            flush();
            commit(offer.name, offer.end);
        }
        if (row.member() < stored || example.isEmpty()) {
            return;
        }
        if (own == null) {
            own = new Part(folder.staging(), contents, stored);
            own.open(example.get());
        }
        own.append(row);
        if (++pending == MOST_MEMBERS) {
            flush();
        }
    }

    /** Ends the part that is being written here. */
    void flush() throws IOException {
        try (Part part = own) {
            own = null;
            if (part != null && pending > 0) {
                commit(part.seal(), stored + pending);
            }
        } finally {
            pending = 0;
        }
    }

    private void commit(String name, int end) throws IOException {
        Path moments = folder.staging().resolve(name + Part.MOMENTS);
        Path file = folder.part(stored);
        Files.move(folder.staging().resolve(name + Part.FIELDS), file, ATOMIC_MOVE);
        ensembles.join(moments);
        Files.delete(moments);
        bytes.put(stored, Files.size(file));
        stored = end;
    }

    /** Makes durable all that has been appended. */
    Optional<Stock> secure() throws IOException {
        flush();
        if (stored == 0) {
            return Optional.empty();
        }
        try (FileChannel names = FileChannel.open(folder.path().resolve(ResultFolder.PARTS))) {
            names.force(true);
        } catch (IOException notOnEverySystem) {
            // A name that a crash then loses is noticed on resuming.
        }
        return Optional.of(new Stock(stored, bytes, ensembles.texts()));
    }

    @Override
    public void close() throws IOException {
        if (own != null) {
            own.close();
        }
    }
}
