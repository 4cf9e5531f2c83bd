package dev.lobatto.batch.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lobatto.job.Outcome;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of one execution. Whatever the observer receives is appended to a file of results; a checkpoint makes that
 * file durable and then replaces the {@link StateFile}. On resuming, results past the checkpoint are cut off and computed
 * again, so nothing is lost and nothing repeated. The fields are left
 * out if the observer is an {@link Archive}.
 */
public final class Journal implements AutoCloseable {
    /**
     * What the observer received in one call.
     *
     * @param failure why a member failed, or the empty string
     * @param solutions a saved solution, or those of a member
     */
    public record Entry(String failure, List<Solution> solutions) {
        /** Returns this with other solutions; the function is also told which one is the last. */
        public Entry map(BiFunction<Solution, Boolean, Solution> change) {
            if (solutions.size() == 1) {
                return new Entry(failure, List.of(change.apply(solutions.get(0), true)));
            }
            Solution[] changed = new Solution[solutions.size()];
            for (int i = 0; i < changed.length; i++) {
                changed[i] = change.apply(solutions.get(i), i == changed.length - 1);
            }
            return new Entry(failure, List.of(changed));
        }
    }

    private static final byte[] MAGIC = "LOBATTOR".getBytes(US_ASCII);

    private static final double LONGEST_WAIT_SECONDS = 1;

    private final Checkpoints where;
    private final Description description;
    private final Supplier<Map<String, String>> choices;
    private final ResultCodec codec;
    private final LockedFile lock;
    private final RandomAccessFile results;
    private final Optional<StateFile> found;
    private final Encoder out;
    private Annex annex = Annex.NONE;
    private @Nullable Archive archive;
    private volatile long saved = System.nanoTime();
    private boolean broken;

    private Journal(Checkpoints where, Description description, Supplier<Map<String, String>> choices, LockedFile lock)
            throws IOException {
        this.where = where;
        this.description = description;
        this.choices = choices;
        this.codec = new ResultCodec(description.problem);
        this.lock = lock;
        this.results = lock.content();
        this.found = where.exists() ? Optional.of(readState()) : Optional.empty();
        long length = found.map(StateFile::resultBytes).orElse(0L);
        CRC32C checksum =
                checkResults(length, found.map(StateFile::resultChecksum).orElse(0L));
        results.setLength(length);
        results.seek(length);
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
            LockedFile results = LockedFile.open(file)
                    .orElseThrow(() -> new InvalidInputException(
                            where.files().getFirst() + ": another run is writing this checkpoint"));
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
            return StateFile.read(file(0), (state, ending) -> {
                description.differenceFrom(state.description()).ifPresent(difference -> {
                    throw new InvalidInputException(file(0) + ": the problem has changed since this checkpoint: "
                            + difference + "; undo the change, or start a new run");
                });
                annex = Annex.read(ending, new ResultCodec(description.problem));
                return state;
            });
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

    /** Returns the members of a sweep that were under way, or waited for their turn. */
    public List<OpenBlock> openBlocks() {
        return annex.blocks();
    }

    /** Names the observer of the execution, before anything is replayed. */
    public void serve(Observer observer) {
        if (observer instanceof Archive own) {
            own.reopen(annex.receipt());
            archive = own;
        } else if (!annex.receipt().isEmpty()) {
            throw new InvalidInputException(file(0)
                    + ": the command line wrote this checkpoint, and left the fields out of it; resume it there");
        }
    }

    /** Hands over, in order, the entries of the earlier runs. */
    public void replay(Consumer<Entry> recipient) {
        long length = found.map(StateFile::resultBytes).orElse(0L);
        Map<Integer, Solution> sample = annex.sample();
        annex = Annex.NONE;
        Decoder in = new Decoder(results, 0, length);
        try {
            if (in.left() > 0) {
                in.bytes(MAGIC.length + Long.BYTES);
            }
            for (int index = 0; in.left() > 0; index++) {
                Entry entry = codec.read(in);
                Solution whole = sample.get(index);
                recipient.accept(whole == null ? entry : entry.map((solution, last) -> last ? whole : solution));
            }
            // Nothing has been appended yet, and reading has moved the place where that happens.
            results.seek(length);
        } catch (Decoder.Damaged e) {
            throw damaged(file(1), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Appends an entry, which counts from the next checkpoint on. */
    public void append(Entry entry) {
        try {
            Archive own = archive;
            codec.write(out, own == null ? entry : entry.map((solution, _) -> own.remainder(solution)));
        } catch (IOException e) {
            broken = true;
            throw new UncheckedIOException(e);
        }
    }

    public boolean isDue() {
        return secondsLate() >= 0;
    }

    /** Returns whether a checkpoint has been due for so long that it should wait for no thread. */
    public boolean isOverdue() {
        return secondsLate() >= Math.min(where.seconds(), LONGEST_WAIT_SECONDS);
    }

    private double secondsLate() {
        return (System.nanoTime() - saved) * 1e-9 - where.seconds();
    }

    public void save(Snapshot snapshot) {
        save(snapshot, List.of());
    }

    /** Writes a checkpoint, unless a write has failed before: the last sound one must then stand. */
    public void save(Snapshot snapshot, List<OpenBlock> blocks) {
        if (broken) {
            return;
        }
        try {
            Archive own = archive;
            Annex ending = own == null
                    ? new Annex(Map.of(), Map.of(), blocks)
                    : new Annex(
                            own.secure(),
                            own.sample(),
                            blocks.stream().map(block -> needed(block, own)).toList());
            long checksum = out.flush();
            results.getFD().sync();
            new StateFile(
                            description.entries(),
                            choices.get(),
                            results.getFilePointer(),
                            checksum,
                            snapshot.numbers(),
                            snapshot.texts())
                    .write(file(0), file(2), true, state -> ending.write(state, new ResultCodec(description.problem)));
        } catch (IOException e) {
            broken = true;
            throw new UncheckedIOException(e);
        }
        saved = System.nanoTime();
    }

    private static OpenBlock needed(OpenBlock block, Archive archive) {
        List<Entry> members = block.members().stream()
                .map(member -> member.map((solution, last) -> archive.needsFields(last && block.isFinished())
                        ? solution
                        : ((Outcome) solution).withoutFields()))
                .toList();
        return new OpenBlock(block.first(), block.lanes(), members, block.snapshot());
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
