package dev.lobatto;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The answers of the last release, which a change may move only by rounding. In the record, a line names a run. Each line
 * under it holds, after tabs, the name of a number, its value and, where rounding is amplified, a tolerance of its own.
 * With {@code -Drecord} a run that is missing is added.
 */
public final class ReleasedAnswers {
    private static final Path RECORD = Path.of("src/test/resources/released-answers.txt");

    /** What rounding and the stopping of an iteration may change, in units of the answer, or of 1 if that is more. */
    private static final double TOLERANCE = 1e-10;

    private ReleasedAnswers() {}

    /** Asserts that a run has given exactly the recorded names, and their values. */
    public static synchronized void check(String run, Map<String, Double> answers) {
        try {
            List<String[]> lines = Files.readAllLines(RECORD).stream()
                    .dropWhile(line -> !line.equals(run))
                    .skip(1)
                    .takeWhile(line -> line.startsWith("\t"))
                    .map(line -> line.split("\t", -1))
                    .toList();
            Map<String, Double> sorted = new TreeMap<>(answers);
            if (lines.isEmpty() && System.getProperty("record") != null) {
                StringBuilder text = new StringBuilder(run + "\n");
                sorted.forEach((name, value) -> text.append("\t" + name + "\t" + value + "\n"));
                Files.writeString(RECORD, text, APPEND);
                return;
            }
            assertEquals(
                    lines.stream().map(cells -> cells[1]).sorted().toList(),
                    List.copyOf(sorted.keySet()),
                    "the numbers of " + run + " in " + RECORD);
            for (String[] cells : lines) {
                double released = Double.parseDouble(cells[2]);
                double tolerance = cells.length > 3 ? Double.parseDouble(cells[3]) : TOLERANCE;
                assertEquals(
                        released,
                        sorted.get(cells[1]),
                        tolerance * Math.max(1, Math.abs(released)),
                        cells[1] + " of " + run + " differs from the release");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
