package dev.lobatto.io.text;

import dev.lobatto.io.text.CsvRows.Row;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Named columns of numbers, read from CSV as spreadsheets and scripts write it. The header decides the separator, and
 * the numbers decide the decimal mark; a number that could be read in two ways is refused.
 *
 * @param names the names in the header
 * @param rows a value for each name, in each row
 */
public record NumberTable(List<String> names, List<double[]> rows) {
    /** The last is for a single column, where a comma can only belong to a number. */
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', '\n');

    private static final int MOST_ROWS_ABOVE_HEADER = 50;
    private static final Pattern LIKE_A_NUMBER = Pattern.compile("[-+\\u2212=(.,]*+(?:\\d|pi\\b|\\p{L}++\\()");

    private record Header(Row row, char separator, long known) {
        boolean isComplete() {
            return known == row.cells().stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    /**
     * Reads the table whose header is the row, above the numbers, with the most names that {@code isKnown} accepts.
     * Columns of remarks are left out, and each other name is passed to {@code check} before any number is read.
     */
    public static NumberTable read(String text, Predicate<String> isKnown, Consumer<String> check) {
        Header header = findHeader(text, isKnown);
        List<String> names = header.row.cells();
        // Data frames write their row numbers first, under no name.
        int skipped = names.getFirst().isEmpty() ? 1 : 0;
        if (names.lastIndexOf("") >= skipped) {
            throw fault(header.row, "column " + (names.lastIndexOf("") + 1) + " has no name");
        }
        int[] columns = IntStream.range(skipped, names.size())
                .filter(column -> isKnown.test(names.get(column)) || !holdsRemarks(text, header, column))
                .toArray();
        List<String> kept = Arrays.stream(columns).mapToObj(names::get).toList();
        try {
            kept.forEach(check);
        } catch (InvalidInputException e) {
            throw fault(header.row, e.reason());
        }
        DecimalMark mark = decimalMark(text, header, columns);
        List<double[]> rows = new ArrayList<>();
        for (Row row : below(text, header)) {
            if (row.cells().size() > names.size() || row.cells().size() <= columns[columns.length - 1]) {
                throw fault(
                        row,
                        "there are " + row.cells().size() + " values for " + names.size() + " columns"
                                + (row.cells().size() > names.size() && header.separator == ','
                                        ? "; with decimal commas, separate the columns by semicolons"
                                                + (kept.size() + skipped < names.size()
                                                        ? ", and put a remark with commas in quotes"
                                                        : "")
                                        : ""));
            }
            if (skipped == 1 && !row.cells().getFirst().matches("[0-9]*")) {
                throw fault(header.row, "column 1 has no name");
            }
            double[] values = new double[columns.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = number(row, columns[i], kept.get(i), mark);
            }
            rows.add(values);
        }
        if (rows.isEmpty()) {
            throw fault(header.row, "there are no rows under the header");
        }
        return new NumberTable(kept, rows);
    }

    /** A column whose cells mostly start as numbers do holds no remarks, so that a misspelled name is not passed over. */
    private static boolean holdsRemarks(String text, Header header, int column) {
        long lead = 0;
        for (Row row : below(text, header)) {
            String cell = row.cell(column);
            if (!cell.isEmpty()) {
                lead += LIKE_A_NUMBER.matcher(cell).lookingAt() ? -1 : 1;
            }
        }
        return lead >= 0;
    }

    private static Header findHeader(String text, Predicate<String> isKnown) {
        Optional<Header> best = Optional.empty();
        for (char separator : SEPARATORS) {
            for (Header candidate : candidates(text, separator, isKnown)) {
                if (best.isEmpty() || isBetter(candidate, best.get())) {
                    best = Optional.of(candidate);
                }
            }
        }
        best.ifPresent(header -> refuseNumbersAbove(text, header));
        return best.orElseThrow(() -> new InvalidInputException(
                "no header names a parameter; the first row must name the columns, separated by commas or semicolons"));
    }

    private static void refuseNumbersAbove(String text, Header header) {
        for (Row row : each(CsvRows.of(text, header.separator).takeWhile(above -> above.line() < header.row.line()))) {
            if (isData(row)) {
                throw fault(row, "these numbers stand above the header, which is on line " + header.row.line());
            }
        }
    }

    private static List<Header> candidates(String text, char separator, Predicate<String> isKnown) {
        List<Header> found = new ArrayList<>();
        for (Row row : each(CsvRows.of(text, separator).limit(MOST_ROWS_ABOVE_HEADER))) {
            if (!found.isEmpty() && isData(row)) {
                break;
            }
            long known = row.cells().stream().filter(isKnown).count();
            Header header = new Header(row, separator, known);
            // Beside numbers, a known name is a remark.
            boolean values =
                    !found.isEmpty() && row.cells().stream().anyMatch(cell -> !cell.isEmpty() && isNumberOrEmpty(cell));
            if (known > 0 && !values && (!row.isComment() || (found.isEmpty() && header.isComplete()))) {
                found.add(header);
            }
        }
        return found;
    }

    private static boolean isBetter(Header candidate, Header best) {
        if (candidate.known != best.known) {
            return candidate.known > best.known;
        }
        if (candidate.row.line() != best.row.line()) {
            return candidate.row.line() > best.row.line() && (candidate.isComplete() || !best.isComplete());
        }
        return candidate.separator == '\n';
    }

    private static boolean isData(Row row) {
        return !row.isComment() && row.cells().stream().allMatch(NumberTable::isNumberOrEmpty);
    }

    private static boolean isNumberOrEmpty(String cell) {
        return cell.isEmpty()
                || DecimalMark.POINT.read(cell).isPresent()
                || DecimalMark.COMMA.read(cell).isPresent();
    }

    private static Iterable<Row> below(String text, Header header) {
        return each(
                CsvRows.of(text, header.separator).filter(row -> row.line() > header.row.line() && !row.isComment()));
    }

    @SuppressWarnings("StreamToIterable") // each is walked once
    private static Iterable<Row> each(Stream<Row> rows) {
        return rows::iterator;
    }

    /** Takes the mark from the first cell that proves one, and otherwise from the custom of the separator. */
    private static DecimalMark decimalMark(String text, Header header, int[] columns) {
        DecimalMark custom = header.separator == ';' ? DecimalMark.COMMA : DecimalMark.POINT;
        String foreign = custom == DecimalMark.COMMA ? "." : ",";
        Optional<InvalidInputException> doubt = Optional.empty();
        for (Row row : below(text, header)) {
            for (int column : columns) {
                String cell = row.cell(column);
                Optional<DecimalMark> proved = DecimalMark.provedBy(cell);
                if (proved.isPresent()) {
                    return proved.get();
                }
                if (doubt.isEmpty() && cell.contains(foreign) && isNumberOrEmpty(cell)) {
                    doubt = Optional.of(fault(
                            row,
                            "in " + Wording.quoted(cell) + " the '" + foreign + "' may mark decimals or thousands;"
                                    + " add a fourth decimal, or leave out the thousands separator"));
                }
            }
        }
        if (doubt.isPresent()) {
            throw doubt.get();
        }
        return custom;
    }

    private static double number(Row row, int column, String name, DecimalMark mark) {
        String cell = row.cells().get(column);
        OptionalDouble value = mark.read(cell);
        if (value.isPresent()) {
            return value.getAsDouble();
        }
        if (cell.isEmpty()) {
            throw fault(row, "the value of " + name + " is missing");
        }
        String cause = isNumberOrEmpty(cell)
                ? " has another decimal mark than the numbers before it; use one throughout"
                : " is not a finite number";
        throw fault(row, Wording.quoted(cell) + " under " + name + cause);
    }

    private static InvalidInputException fault(Row row, String reason) {
        return new InvalidInputException("line " + row.line() + ": " + reason);
    }
}
