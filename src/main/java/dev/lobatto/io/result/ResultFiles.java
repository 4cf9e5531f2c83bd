package dev.lobatto.io.result;

import dev.lobatto.io.netcdf.NetcdfWriter;
import dev.lobatto.job.Outcome;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Streams what an execution produces to solution.nc and report.csv. A failed write ends the execution. The members of a
 * sweep are buffered until the next report of progress.
 */
public final class ResultFiles implements Observer, Closeable {
    private final ResultFolder folder;
    private final Contents contents;

    /** Members that failed with nothing to show, before any solution told what the files look like. */
    private final List<ResultRow> waiting = new ArrayList<>();

    private final @Nullable BranchFiles branches;
    private final @Nullable Parts parts;
    private final List<String> swept;
    private Receipt receipt;
    private @Nullable Dataset solution;
    private @Nullable ReportCsv report;

    /** Checks that the results will fit. Nothing is written until the first of them arrives. */
    public ResultFiles(ResultFolder folder, Contents contents) {
        this.folder = folder;
        this.contents = contents;
        this.branches =
                contents.file().job() instanceof Continuation job ? new BranchFiles(folder, contents, job) : null;
        this.parts = contents.inParts() ? new Parts(folder, contents) : null;
        this.swept = contents.swept();
        this.receipt = new Receipt(contents.withFields(), Optional.empty(), Optional.empty(), contents.provenance());
        contents.checkSize(freeBytes(folder));
    }

    /** Goes on with the files as they were at a checkpoint, given what {@link #secure} returned then. */
    public void reopen(Map<String, String> table) {
        Receipt earlier = Receipt.of(table);
        if (contents.withFields() && !earlier.withFields()) {
            throw new InvalidInputException(folder.path()
                    + ": this run has saved no fields so far; add --no-fields to go on, or start a new run");
        } else if (contents.withFields() && (parts == null ? earlier.parts() : earlier.records()).isPresent()) {
            throw new InvalidInputException(folder.path() + ": this run began "
                    + (parts == null ? "with --parts; add it" : "without --parts; leave it out")
                    + " to go on, or start a new run");
        } else if (parts != null) {
            earlier.parts().ifPresent(parts::reopen);
        } else if (contents.withFields() && earlier.records().isPresent()) {
            receipt = earlier;
        }
    }

    /** Returns the folder in which other processes may each write a {@link Part}, if the fields go into parts. */
    public Optional<Path> staging() {
        try {
            return parts == null
                    ? Optional.empty()
                    : Optional.of(folder.staging().toAbsolutePath());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Learns of a sealed part, which holds the fields of the members that come next. */
    public void admit(String part, int first, int end) {
        Objects.requireNonNull(parts).admit(part, first, end);
    }

    /** Forces to the disk the fields that were saved, and returns how to find them again. */
    public Map<String, String> secure() {
        try {
            Optional<NetcdfWriter.Extent> records = solution != null && contents.withFields() && parts == null
                    ? Optional.of(solution.secure())
                    : Optional.empty();
            return new Receipt(
                            contents.withFields(),
                            records,
                            parts == null ? Optional.empty() : parts.secure(),
                            receipt.provenance())
                    .table();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns what must be given again of a solution, on resuming, for the files to be completed. */
    public Solution remainder(Solution state) {
        return contents.remainder((Outcome) state, solution == null);
    }

    @Override
    public void progress(double fraction) {
        flush();
    }

    private void flush() {
        try {
            if (solution != null && report != null) {
                report.flush();
                solution.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void saved(Solution state) {
        if (branches != null) {
            branches.add(Optional.empty(), List.of(state));
            return;
        }
        SavedState.of(List.of(state)).forEach(frame -> append(ResultRow.of(frame)));
        flush();
    }

    @Override
    public void finished(Member member, List<Solution> saved) {
        if (branches != null) {
            branches.add(Optional.of(member), saved);
            return;
        }
        append(ResultRow.of(
                member.index(), swept, member.parameters(), member.failure().orElse(""), saved));
    }

    /** Completes the files, if there are any, with how the run ended. */
    public void finish(Optional<String> error, List<Warning> warnings) throws IOException {
        if (branches != null) {
            branches.write(error, warnings);
        } else if (!waiting.isEmpty()) {
            open(Optional.empty());
        }
        if (parts != null) {
            parts.flush();
        }
        if (solution != null) {
            solution.finish(error, warnings);
        }
    }

    @Override
    public void close() throws IOException {
        try (branches;
                parts;
                var _ = solution;
                var _ = report) {
            waiting.clear();
        }
    }

    private void append(ResultRow row) {
        try {
            if (solution != null && report != null) {
                if (parts != null) {
                    parts.append(row);
                }
                report.append(row);
                solution.append(row);
                return;
            }
            waiting.add(row);
            if (!row.frames().isEmpty()) {
                open(Optional.of(row.frames().getFirst().solution()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void open(Optional<Solution> example) throws IOException {
        List<ResultRow> rows = List.copyOf(waiting);
        waiting.clear();
        if (parts != null && example.isPresent()) {
            parts.open(example.get());
        }
        boolean kept = receipt.records().isPresent();
        Path file = kept ? folder.path().resolve(ResultFolder.SOLUTION) : folder.newFile("solution", "nc");
        try {
            DatasetLayout.Role role = parts == null ? DatasetLayout.Role.WHOLE : DatasetLayout.Role.INDEX;
            solution = new Dataset(
                    file,
                    contents,
                    new DatasetLayout(contents, role, example, receipt.provenance()),
                    receipt.records(),
                    parts == null ? new Ensembles() : parts.ensembles);
        } catch (NetcdfWriter.Mismatch e) {
            throw damaged(file, String.valueOf(e.getMessage()));
        }
        if (kept) {
            folder.keepSolution();
        }
        report = new ReportCsv(folder.newFile("report", "csv"), contents, example);
        rows.forEach(this::append);
    }

    static InvalidInputException damaged(Path file, String how) {
        return new InvalidInputException(file + ": the checkpoint needs this file, which is damaged (" + how
                + "); restore it from a copy, go on with --no-fields, or start a new run");
    }

    /** Earlier fields count as free, since they are either replaced or continued. */
    private static long freeBytes(ResultFolder folder) {
        try {
            var store = Files.getFileStore(folder.path());
            // Some network and virtual file systems report no size at all.
            return store.getTotalSpace() > 0 ? store.getUsableSpace() + folder.bytesOfFields() : Long.MAX_VALUE;
        } catch (IOException unknown) {
            return Long.MAX_VALUE;
        }
    }
}
