package dev.lobatto.plan;

import java.io.Serializable;

/**
 * A place in a problem.
 *
 * @param key the problem-file key, such as {@code time.step}, {@code initial.u} or {@code equations[0]}
 * @param text the expression that stands under the key, or the empty string
 * @param offset the index of the offending character in {@code text}, or -1 for the whole entry
 */
public record Place(String key, String text, int offset) implements Serializable {
    private static final int EXCERPT_RADIUS = 60;

    /** Returns the place of an entry as a whole. */
    public static Place of(String key) {
        return new Place(key, "", -1);
    }

    /** Returns the place of one character of the same text. */
    public Place at(int index) {
        return new Place(key, text, index);
    }

    /** Returns the line within the text, from 1. */
    public int line() {
        return 1
                + (int) text.substring(0, index())
                        .chars()
                        .filter(c -> c == '\n')
                        .count();
    }

    /** Returns the column within that line, from 1. */
    public int column() {
        return 1 + text.codePointCount(lineStart(), index());
    }

    /** Returns the offending line with a caret under it, each after a line break; empty if there is no offset. */
    public String excerpt() {
        if (offset < 0 || text.isEmpty()) {
            return "";
        }
        int lineEnd = text.indexOf('\n', index());
        int from = Math.max(lineStart(), index() - EXCERPT_RADIUS);
        int to = Math.min(lineEnd < 0 ? text.length() : lineEnd, index() + EXCERPT_RADIUS);
        String shown = text.substring(from, to).replaceAll("\\p{Cntrl}", " ");
        return "\n    " + shown + "\n    " + " ".repeat(text.codePointCount(from, index())) + "^";
    }

    private int index() {
        return Math.clamp(offset, 0, text.length());
    }

    private int lineStart() {
        return text.lastIndexOf('\n', index() - 1) + 1;
    }

    @Override
    public String toString() {
        return offset < 0 ? key : key + ", line " + line() + ", column " + column();
    }
}
