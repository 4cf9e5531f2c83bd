package dev.lobatto.io.result;

import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to write the fields of consecutive members: a NetCDF file, and beside it their {@link Ensembles}. Both lie in a
 * staging folder under a name that no other attempt has, and count for nothing until {@link Parts} takes them.
 */
public final class Part implements Closeable {
    static final String FIELDS = ".nc";
    static final String MOMENTS = ".moments";

    private final Path staging;
    private final String name = UUID.randomUUID().toString();
    private final Contents contents;
    private final Sweep sweep;
    private final List<String> swept;
    private final Ensembles ensembles = new Ensembles();

    /** Members that failed with nothing to show, before any solution told what the file looks like. */
    private final List<ResultRow> waiting = new ArrayList<>();

    private @Nullable Dataset dataset;
    private int next;
    private boolean sealed;

    /**
     * Begins at a member.
     *
     * @throws IOException unless the staging folder is there. Its name is random, so it is there only on a shared disk
     */
    public Part(Path staging, Contents contents, int first) throws IOException {
        if (!Files.isDirectory(staging) || !Files.isWritable(staging)) {
            throw new IOException("--parts needs a folder that every executor can write under the same path, and this"
                    + " one cannot " + (Files.isDirectory(staging) ? "write " : "see ") + staging.getParent());
        }
        this.staging = staging;
        this.contents = contents;
        sweep = contents.file().sweep().orElseThrow();
        swept = contents.swept();
        next = first;
    }

    /** Takes the next member: why it failed or the empty string, and what it has saved. */
    public void add(String failure, List<Solution> saved) {
        ResultRow row = ResultRow.of(next, swept, sweep.parameters(next), failure, saved);
        next++;
        try {
            if (dataset == null && !row.frames().isEmpty()) {
                open(row.frames().getFirst().solution());
            }
            append(row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void open(Solution example) throws IOException {
        DatasetLayout layout =
                new DatasetLayout(contents, DatasetLayout.Role.PART, Optional.of(example), contents.provenance());
        dataset = new Dataset(staging.resolve(name + FIELDS), contents, layout, Optional.empty(), ensembles);
        for (ResultRow row : waiting) {
            dataset.append(row);
        }
    }

    void append(ResultRow row) throws IOException {
        if (dataset == null) {
            waiting.add(row);
        } else {
            dataset.append(row);
        }
    }

    /** Forces the part to the disk and returns its name, or the empty string if no member had anything to show. */
    public String seal() throws IOException {
        if (dataset == null) {
            return "";
        }
        dataset.secure();
        dataset.close();
        ensembles.write(staging.resolve(name + MOMENTS));
        sealed = true;
        return name;
    }

    /** Deletes a part that was not sealed. */
    @Override
    public void close() throws IOException {
        if (sealed) {
            return;
        }
        try (var _ = dataset) {
            Files.deleteIfExists(staging.resolve(name + MOMENTS));
        } finally {
            Files.deleteIfExists(staging.resolve(name + FIELDS));
        }
    }
}
