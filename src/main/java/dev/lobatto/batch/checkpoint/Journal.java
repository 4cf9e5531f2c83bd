package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * The checkpoints of one execution. Whatever the observer receives is appended to a file of results; a checkpoint makes that
 * file durable and then replaces the {@link StateFile}. On resuming, results past the checkpoint are cut off and computed
 * again, so nothing is lost and nothing repeated.
 */
public final class Journal implements AutoCloseable {
    /**
     * What the observer received in one call.
     *
     * @param failure why a member failed, or the empty string
     * @param solutions a saved solution, or those of a member
     */
    public record Entry(String failure, List<Solution> solutions) {}

    private static final byte[] MAGIC = "LOBATTOR".getBytes(US_ASCII);

    private final Checkpoints where;
    private final Description description;
    private final Supplier<Map<String, String>> choices;
    private final ResultCodec codec;
    private final FileChannel results;
    private final Optional<StateFile> found;
    private final Encoder out;
    private long saved = System.nanoTime();
    private boolean broken;

    private Journal(
            Checkpoints where, Description description, Supplier<Map<String, String>> choices, FileChannel results)
            throws IOException {
        this.where = where;
        this.description = description;
        this.choices = choices;
        this.codec = new ResultCodec(description.problem);
        this.results = results;
        if (!FileLocks.tryLock(results)) {
            throw new InvalidInputException(file(0) + ": another run is writing this checkpoint");
        }
        this.found = where.exists() ? Optional.of(readState()) : Optional.empty();
        long length = found.map(StateFile::resultBytes).orElse(0L);
        CRC32C checksum =
                checkResults(length, found.map(StateFile::resultChecksum).orElse(0L));
        results.truncate(length).position(length);
        this.out = new Encoder(results, checksum);
        if (found.isEmpty()) {
            // From this moment on a run that is killed can be told from one that has finished.
            new StateFile(description.entries(), Map.of(), 0, 0, Map.of(), Map.of()).write(file(0), file(2), false);
        }
        if (length == 0) {
            out.bytes(MAGIC);
            out.whole(StateFile.VERSION);
        }
    }

    /**
     * Opens the checkpoints, refusing one that is in use, damaged or of another problem.
     *
     * @param choices gives what the plan has chosen, whenever a checkpoint is written
     */
    public static Journal open(Checkpoints where, Description description, Supplier<Map<String, String>> choices) {
        try {
            Path file = where.files().get(1);
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            FileChannel results = FileChannel.open(file, CREATE, READ, WRITE, NOFOLLOW_LINKS);
            try {
                return new Journal(where, description, choices, results);
            } catch (IOException | RuntimeException e) {
                results.close();
                throw e;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(int index) {
        return where.files().get(index);
    }

    private StateFile readState() throws IOException {
        if (!where.resumes()) {
            throw new InvalidInputException(
                    file(0) + ": there is a checkpoint here already; resume from it, or discard it");
        }
        try {
            StateFile state = StateFile.read(file(0));
            description.differenceFrom(state.description()).ifPresent(difference -> {
                throw new InvalidInputException(file(0) + ": the problem has changed since this checkpoint: "
                        + difference + "; undo the change, or start a new run");
            });
            return state;
        } catch (Decoder.Damaged e) {
            throw damaged(file(0), e);
        }
    }

    private CRC32C checkResults(long length, long expected) throws IOException {
        try {
            return Decoder.verify(results, length, expected);
        } catch (Decoder.Damaged e) {
            throw damaged(file(1), e);
        }
    }

    private static InvalidInputException damaged(Path file, Decoder.Damaged cause) {
        return new InvalidInputException(file + ": the checkpoint is damaged (" + cause.getMessage()
                + "); restore it from a copy, or start a new run");
    }

    /** Returns what the plan of the earlier run chose; nothing if it did not get far. */
    public Map<String, String> choices() {
        return found.map(StateFile::choices).orElse(Map.of());
    }

    /** Returns the state to go on from. */
    public Optional<Snapshot> snapshot() {
        return found.filter(state -> !state.numbers().isEmpty())
                .map(state -> Snapshot.toRestore(state.numbers(), state.texts()));
    }

    /** Hands over, in order, the entries of the earlier runs. */
    public void replay(Consumer<Entry> recipient) {
        Decoder in = new Decoder(results, found.map(StateFile::resultBytes).orElse(0L));
        try {
            if (in.left() > 0) {
                in.bytes(MAGIC.length + Long.BYTES);
            }
            codec.read(in, recipient);
        } catch (Decoder.Damaged e) {
            throw damaged(file(1), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Appends an entry, which counts from the next checkpoint on. */
    public void append(Entry entry) {
        try {
            codec.write(out, entry);
        } catch (IOException e) {
            broken = true;
            throw new UncheckedIOException(e);
        }
    }

    public boolean isDue() {
        return (System.nanoTime() - saved) * 1e-9 >= where.seconds();
    }

    /** Writes a checkpoint, unless a write has failed before: the last sound one must then stand. */
    public void save(Snapshot snapshot) {
        if (broken) {
            return;
        }
        try {
            long checksum = out.flush();
            results.force(true);
            new StateFile(
                            description.entries(),
                            choices.get(),
                            results.position(),
                            checksum,
                            snapshot.numbers(),
                            snapshot.texts())
                    .write(file(0), file(2), true);
        } catch (IOException e) {
            broken = true;
            throw new UncheckedIOException(e);
        }
        saved = System.nanoTime();
    }

    @Override
    public void close() {
        try {
            results.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
