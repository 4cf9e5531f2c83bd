package dev.lobatto.io.result;

import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Streams what an execution produces to solution.nc and report.csv. A failed write ends the execution. */
public final class ResultFiles implements Observer, Closeable {
    private final ResultFolder folder;
    private final Contents contents;

    /** Members that failed with nothing to show, before any solution told what the files look like. */
    private final List<ResultRow> waiting = new ArrayList<>();

    private final @Nullable BranchFiles branches;
    private @Nullable Dataset solution;
    private @Nullable ReportCsv report;

    /** Checks that the results will fit. Nothing is written until the first of them arrives. */
    public ResultFiles(ResultFolder folder, Contents contents) {
        this.folder = folder;
        this.contents = contents;
        this.branches = contents.file().job() instanceof Continuation job ? new BranchFiles(contents, job) : null;
        contents.checkSize(freeBytes(folder));
    }

    @Override
    public void saved(Solution state) {
        if (branches != null) {
            branches.add(Optional.empty(), List.of(state));
            return;
        }
        SavedState.of(state).forEach(frame -> append(new ResultRow(Optional.empty(), List.of(frame))));
    }

    @Override
    public void finished(Member member, List<Solution> saved) {
        if (branches != null) {
            branches.add(Optional.of(member), saved);
            return;
        }
        append(new ResultRow(
                Optional.of(member),
                saved.stream().flatMap(state -> SavedState.of(state).stream()).toList()));
    }

    /** Completes the files, if there are any, with how the run ended. */
    public void finish(Optional<String> error, List<Warning> warnings) throws IOException {
        if (branches != null) {
            branches.write(folder, error, warnings);
        } else if (!waiting.isEmpty()) {
            flush(Optional.empty());
        }
        if (solution != null) {
            solution.finish(error, warnings);
        }
    }

    @Override
    public void close() throws IOException {
        try (var _ = solution;
                var _ = report) {
            waiting.clear();
        }
    }

    private void append(ResultRow row) {
        waiting.add(row);
        if (solution != null || !row.frames().isEmpty()) {
            try {
                flush(row.frames().stream().findFirst().map(SavedState::solution));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void flush(Optional<Solution> example) throws IOException {
        List<ResultRow> rows = List.copyOf(waiting);
        waiting.clear();
        if (solution == null) {
            solution = new Dataset(folder.newFile("solution", "nc"), contents, example);
        }
        if (report == null) {
            report = new ReportCsv(folder.newFile("report", "csv"), contents, example);
        }
        for (ResultRow row : rows) {
            report.append(row);
            solution.append(row);
        }
    }

    private static long freeBytes(ResultFolder folder) {
        try {
            var store = Files.getFileStore(folder.path());
            // Some network and virtual file systems report no size at all.
            return store.getTotalSpace() > 0 ? store.getUsableSpace() : Long.MAX_VALUE;
        } catch (IOException unknown) {
            return Long.MAX_VALUE;
        }
    }
}
