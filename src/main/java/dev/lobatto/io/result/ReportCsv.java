package dev.lobatto.io.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Time;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** report.csv: a line for each saved time, mode or member, and in a sweep of eigenvalues for each mode of each. */
final class ReportCsv implements Closeable {
    private static final int BUFFER_CHARACTERS = 1 << 16;

    private static final double LEAST_WITHOUT_EXPONENT = 1e-3;
    private static final double LEAST_WITH_EXPONENT = 1e7;

    private final boolean sweep;
    private final boolean linePerFrame;

    /** The columns that belong to a frame. Those of a member come before and after them. */
    private final List<ToDoubleFunction<SavedState>> numbers = new ArrayList<>();

    private final OutputStream out;
    private final StringBuilder lines = new StringBuilder();

    ReportCsv(Path file, Contents contents, Optional<Solution> example) throws IOException {
        sweep = contents.isSweep();
        linePerFrame = contents.isEigen();
        List<String> documented = UniqueNames.labels(contents);
        if (contents.isSweep()) {
            documented.add("warnings");
        }
        UniqueNames names = new UniqueNames(contents, documented);
        List<String> swept = contents.swept().stream().map(names::take).toList();
        List<ReportColumn> reports = ReportColumn.all(contents, example);
        List<String> reportNames =
                reports.stream().map(r -> names.take(r.name())).toList();
        List<String> columns = new ArrayList<>();
        if (sweep) {
            columns.add("member");
            columns.addAll(swept);
            columns.add("status");
        } else if (contents.file().job() instanceof Time) {
            columns.add("time");
            numbers.add(SavedState::time);
        }
        if (contents.isEigen()) {
            columns.add("mode");
            numbers.add(SavedState::mode);
            for (ComplexPart part : ComplexPart.all(true)) {
                columns.add(part.name("eigenvalue"));
                numbers.add(frame -> part.of(frame.eigenvalue()));
            }
        }
        columns.addAll(reportNames);
        reports.forEach(reported -> numbers.add(frame -> reported.of(frame.solution())));
        if (sweep) {
            columns.add("warnings");
            // A report may keep this name: it is a common one, and released programs read it from that column.
            columns.add(names.take("error"));
        }
        out = Files.newOutputStream(file, CREATE_NEW);
        if (!columns.isEmpty()) {
            lines.append(line(columns.stream()));
        }
    }

    void append(ResultRow row) throws IOException {
        List<SavedState> frames = row.frames();
        if (row.isFailed()) {
            write(row, null);
            return;
        }
        for (int i = linePerFrame ? 0 : frames.size() - 1; i < frames.size(); i++) {
            write(row, frames.get(i));
        }
    }

    /** Writes whole lines only, so that a run that is killed leaves no others. */
    void flush() throws IOException {
        if (!lines.isEmpty()) {
            byte[] bytes = lines.toString().getBytes(UTF_8);
            lines.setLength(0);
            out.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        try (out) {
            flush();
        }
    }

    static String line(Stream<String> cells) {
        return cells.collect(Collectors.joining(",", "", "\n"));
    }

    /** Returns a cell on one line that no spreadsheet takes for a formula. */
    static String text(String text) {
        if (text.isEmpty()) {
            return text;
        }
        String cell = text.replaceAll("\\p{Cc}+", " ").strip();
        if (!cell.isEmpty() && "=+-@".indexOf(cell.charAt(0)) >= 0) {
            cell = "'" + cell;
        }
        return cell.matches("[\\w -]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }

    private static String warningCodes(List<Warning> warnings) {
        return text(warnings.stream().map(Warning::code).distinct().collect(Collectors.joining(" ")));
    }

    /** Appends what {@link Wording#number} gives, without making a text of it where that is what Java prints. */
    private void number(double value) {
        double size = Math.abs(value);
        if (size >= LEAST_WITHOUT_EXPONENT && size < LEAST_WITH_EXPONENT && value != Math.rint(value)) {
            lines.append(value);
        } else {
            lines.append(Wording.number(value));
        }
    }

    private void write(ResultRow row, @Nullable SavedState frame) throws IOException {
        Summary result = row.result();
        if (sweep) {
            lines.append(row.member()).append(',');
            for (double parameter : row.parameters()) {
                number(parameter);
                lines.append(',');
            }
            lines.append(result == null ? "failed," : "ok,");
        }
        for (int i = 0; i < numbers.size(); i++) {
            if (frame != null) {
                number(numbers.get(i).applyAsDouble(frame));
            }
            lines.append(sweep || i + 1 < numbers.size() ? ',' : '\n');
        }
        if (result == null) {
            lines.append(',').append(text(row.failure())).append('\n');
        } else if (sweep) {
            lines.append(result.warnings().isEmpty() ? ",\n" : warningCodes(result.warnings()) + ",\n");
        }
        if (lines.length() >= BUFFER_CHARACTERS) {
            flush();
        }
    }
}
