package dev.lobatto.io.toml;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of a file, with the slips that have only one reading turned into TOML: typographic quotes around a string,
 * typographic spaces and minus signs outside strings, and keys such as {@code ν} or {@code dt(u)} left without quotes.
 * Valid TOML is never changed, since none of these can occur in it.
 */
final class TypedText {
    private static final String DOUBLE_QUOTES = "\"\u201C\u201D\u201E";
    private static final String SINGLE_QUOTES = "'\u2018\u2019\u201A";
    private static final Pattern NAME =
            Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+(?:\\([\\p{L}\\p{M}\\p{N}_]++\\))?");
    private static final Pattern AFTER_KEY = Pattern.compile("\\h*+[=.\\]]");
    private static final Pattern BARE_KEY = Pattern.compile("[A-Za-z0-9_]++");

    private final String typed;
    private final StringBuilder repaired = new StringBuilder();
    private final BitSet inserted = new BitSet();
    private int position;
    private int values;

    TypedText(String typed) {
        this.typed = typed;
        Matcher name = NAME.matcher(typed);
        while (position < typed.length()) {
            char c = typed.charAt(position);
            if (c == '#') {
                copyTo(endOfLine(typed, position));
            } else if (DOUBLE_QUOTES.indexOf(c) >= 0) {
                string(DOUBLE_QUOTES);
            } else if (SINGLE_QUOTES.indexOf(c) >= 0) {
                string(SINGLE_QUOTES);
            } else if (name.region(position, typed.length()).lookingAt()) {
                word(name.group());
            } else {
                values += c == ',' || c == '=' || c == '[' ? 1 : 0;
                repaired.append(plain(c));
                position++;
            }
        }
    }

    /** Returns the text for the TOML parser. */
    String toml() {
        return repaired.toString();
    }

    /** Returns about how many keys and list entries there are. */
    int values() {
        return values;
    }

    String typed() {
        return typed;
    }

    /** Returns the index in the typed text that an index in the repaired text came from. */
    int typedIndex(int index) {
        return Math.min(index - inserted.get(0, index).cardinality(), typed.length());
    }

    /** Returns where the character at {@code offset} of the string that opens at {@code start} stands. */
    int indexInString(int start, int offset) {
        String text = toml();
        if (start >= text.length() || "\"'".indexOf(text.charAt(start)) < 0) {
            return start;
        }
        char quote = text.charAt(start);
        boolean multiline = text.startsWith(String.valueOf(quote).repeat(3), start);
        int index = start + (multiline ? 3 : 1);
        if (multiline && text.startsWith("\n", index)) {
            index++;
        }
        for (int seen = 0; index < text.length() - 1; ) {
            boolean escape = quote == '"' && text.charAt(index) == '\\';
            if (escape && Character.isWhitespace(text.charAt(index + 1))) {
                do {
                    index++;
                } while (index < text.length() && Character.isWhitespace(text.charAt(index)));
            } else if (seen++ == offset) {
                break;
            } else {
                index += escape ? escapeLength(text.charAt(index + 1)) : 1;
            }
        }
        return Math.min(index, text.length());
    }

    static int endOfLine(String text, int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }

    private static int escapeLength(char kind) {
        return switch (kind) {
            case 'x' -> 4;
            case 'u' -> 6;
            case 'U' -> 10;
            default -> 2;
        };
    }

    private static char plain(char c) {
        if (c == '\u2212' || c == '\u2013') {
            return '-';
        }
        return Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF' ? ' ' : c;
    }

    private void word(String word) {
        int end = position + word.length();
        boolean needsQuotes = !BARE_KEY.matcher(word).matches()
                && AFTER_KEY.matcher(typed).region(end, typed.length()).lookingAt();
        if (needsQuotes) {
            insertQuote();
        }
        copyTo(end);
        if (needsQuotes) {
            insertQuote();
        }
    }

    /** Copies a string. One that opens with a typographic quote may close with any quote of its kind. */
    private void string(String quotes) {
        char quote = quotes.charAt(0);
        String triple = String.valueOf(quote).repeat(3);
        if (typed.startsWith(triple, position)) {
            int end = position + 3;
            while (end < typed.length() && !typed.startsWith(triple, end)) {
                end += quote == '"' && typed.charAt(end) == '\\' ? 2 : 1;
            }
            while (end < typed.length() && typed.charAt(end) == quote) {
                end++;
            }
            copyTo(Math.min(end, typed.length()));
            return;
        }
        String closers = typed.charAt(position) == quote ? String.valueOf(quote) : quotes;
        repaired.append(quote);
        int end = ++position;
        while (end < typed.length() && typed.charAt(end) != '\n' && closers.indexOf(typed.charAt(end)) < 0) {
            end += quote == '"' && typed.charAt(end) == '\\' ? 2 : 1;
        }
        copyTo(Math.min(end, typed.length()));
        if (end < typed.length() && typed.charAt(end) != '\n') {
            repaired.append(quote);
            position++;
        }
    }

    private void insertQuote() {
        inserted.set(repaired.length());
        repaired.append('"');
    }

    private void copyTo(int end) {
        repaired.append(typed, position, end);
        position = end;
    }
}
