package dev.lobatto.io.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.lobatto.io.text.Wording;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** report.csv: a line for each saved time, mode or member, and in a sweep of eigenvalues for each mode of each. */
final class ReportCsv implements Closeable {
    private static final int BUFFER_CHARACTERS = 1 << 16;

    private record Line(Optional<Member> member, Optional<SavedState> frame) {}

    private record Column(String name, Function<Line, String> cell) {}

    private final boolean linePerFrame;

    private final List<Column> columns = new ArrayList<>();
    private final OutputStream out;
    private final StringBuilder lines = new StringBuilder();

    ReportCsv(Path file, Contents contents, Optional<Solution> example) throws IOException {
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
        if (contents.isSweep()) {
            addText("member", member -> Integer.toString(member.index()));
            for (int i = 0; i < swept.size(); i++) {
                String parameter = contents.swept().get(i);
                columns.add(new Column(swept.get(i), line -> parameter(line.member.orElseThrow(), parameter)));
            }
            addText("status", member -> member.failure().isPresent() ? "failed" : "ok");
        } else if (contents.file().job() instanceof Time) {
            addNumber("time", SavedState::time);
        }
        if (contents.isEigen()) {
            addNumber("mode", SavedState::mode);
            for (ComplexPart part : ComplexPart.all(true)) {
                addNumber(part.name("eigenvalue"), frame -> part.of(frame.eigenvalue()));
            }
        }
        for (int i = 0; i < reports.size(); i++) {
            ReportColumn reported = reports.get(i);
            addNumber(reportNames.get(i), frame -> reported.of(frame.solution()));
        }
        if (contents.isSweep()) {
            addText("warnings", member -> text(warningCodes(member)));
            // A report may keep this name: it is a common one, and released programs read it from that column.
            addText(names.take("error"), member -> text(member.failure().orElse("")));
        }
        out = Files.newOutputStream(file, CREATE_NEW);
        if (!columns.isEmpty()) {
            lines.append(line(columns.stream().map(Column::name)));
        }
    }

    void append(ResultRow row) throws IOException {
        List<SavedState> frames = row.frames();
        if (row.isFailed() || frames.isEmpty()) {
            write(new Line(row.member(), Optional.empty()));
            return;
        }
        for (int i = linePerFrame ? 0 : frames.size() - 1; i < frames.size(); i++) {
            write(new Line(row.member(), Optional.of(frames.get(i))));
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

    private static String parameter(Member member, String name) {
        return Wording.number(Objects.requireNonNull(member.parameters().get(name)));
    }

    private static String warningCodes(Member member) {
        return member.failure().isPresent() || member.summary().warnings().isEmpty()
                ? ""
                : member.summary().warnings().stream()
                        .map(w -> w.code())
                        .distinct()
                        .collect(Collectors.joining(" "));
    }

    private void addText(String name, Function<Member, String> value) {
        columns.add(new Column(name, line -> value.apply(line.member.orElseThrow())));
    }

    private void addNumber(String name, ToDoubleFunction<SavedState> value) {
        columns.add(new Column(
                name, line -> line.frame.isPresent() ? Wording.number(value.applyAsDouble(line.frame.get())) : ""));
    }

    private void write(Line line) throws IOException {
        for (int i = 0; i < columns.size(); i++) {
            lines.append(columns.get(i).cell.apply(line)).append(i + 1 < columns.size() ? ',' : '\n');
        }
        if (lines.length() >= BUFFER_CHARACTERS) {
            flush();
        }
    }
}
