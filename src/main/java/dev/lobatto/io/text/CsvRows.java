package dev.lobatto.io.text;

import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Splits text into rows of cells, with quotes as in RFC 4180. Empty rows are skipped. */
final class CsvRows {
    /** Cells without their quotes and surrounding spaces, and without the empty ones at the end of the row. */
    record Row(int line, List<String> cells, boolean isComment) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    private final String text;
    private final char separator;
    private int position;
    private int line = 1;

    private CsvRows(String text, char separator) {
        this.text = text;
        this.separator = separator;
    }

    /** Returns the rows, each read when it is needed. Comments are among them, since numpy.savetxt writes its header as one. */
    static Stream<Row> of(String text, char separator) {
        return Stream.iterate(new CsvRows(text, separator), rows -> rows.position < text.length(), rows -> rows)
                .map(CsvRows::row)
                .filter(row -> !row.cells.isEmpty());
    }

    private Row row() {
        int first = line;
        List<String> cells = new ArrayList<>();
        // A capital after the # is a spreadsheet's error, such as #DIV/0!, and must not hide its row.
        boolean comment = text.charAt(position) == '#'
                && !(position + 1 < text.length() && Character.isUpperCase(text.charAt(position + 1)));
        position += comment ? 1 : 0;
        do {
            cells.add(cell(!comment));
        } while (position < text.length() && text.charAt(position++) != '\n');
        line++;
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return new Row(first, cells, comment);
    }

    private String cell(boolean quotes) {
        StringBuilder cell = new StringBuilder();
        for (; position < text.length(); position++) {
            char c = text.charAt(position);
            if (c == separator || c == '\n') {
                break;
            }
            if (quotes && c == '"' && cell.isEmpty()) {
                quoted(cell);
            } else if (!isSpace(c)) {
                cell.append(c);
            } else if (!cell.isEmpty()) {
                cell.append(' ');
            }
        }
        return cell.toString().strip();
    }

    /** Leaves the position on the closing quote. */
    private void quoted(StringBuilder cell) {
        int opened = line;
        for (position++; position < text.length(); position++) {
            char c = text.charAt(position);
            if (c == '"') {
                if (!text.startsWith("\"\"", position)) {
                    return;
                }
                position++;
            } else if (c == '\n') {
                line++;
            }
            cell.append(isSpace(c) ? ' ' : c);
        }
        throw new InvalidInputException("line " + opened + ": a quote is never closed");
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
    }
}
