package dev.lobatto.io.text;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** The two ways to write a number: {@code 1,234.5} and {@code 1.234,5}. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int LONGEST_NUMBER = 400;

    private final char mark;
    private final String grouping;
    private final Pattern number;

    DecimalMark(char mark, char other) {
        this.mark = mark;
        this.grouping = other + " '\u2019";
        String whole = "(?:[0-9]+|[1-9][0-9]{0,2}(?:[" + grouping + "][0-9]{3})+)";
        this.number = Pattern.compile(
                "[-+]?(?:" + whole + "(?:[" + mark + "][0-9]*)?|[" + mark + "][0-9]+)(?:[eE][-+]?[0-9]+)?");
    }

    /** Returns the mark that a cell proves: the only one with which it is a number. */
    static Optional<DecimalMark> provedBy(String cell) {
        boolean point = POINT.read(cell).isPresent();
        boolean comma = COMMA.read(cell).isPresent();
        return point == comma ? Optional.empty() : Optional.of(point ? POINT : COMMA);
    }

    /** Returns the cell's value, if it is a finite number written with this mark. */
    OptionalDouble read(String cell) {
        String plain = cell.replace('\u2212', '-').replace('\u2013', '-');
        if (plain.length() > LONGEST_NUMBER || !number.matcher(plain).matches()) {
            return OptionalDouble.empty();
        }
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (grouping.indexOf(c) < 0) {
                digits.append(c == mark ? '.' : c);
            }
        }
        double value = Double.parseDouble(digits.toString());
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
