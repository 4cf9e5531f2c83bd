package dev.lobatto.io.result;

import java.io.PrintWriter;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Prints maps, lists, streams, optionals, texts and numbers as JSON, in ASCII. NaN and the infinities, which JSON does
 * not have, become {@code null}. A stream is printed as it is produced, so a long one takes no memory.
 */
public record Json(PrintWriter out) {
    /** Prints a value on one line. */
    public void print(Object value) {
        value(value);
        out.print('\n');
    }

    private void value(Object value) {
        switch (value) {
            case String text -> text(text);
            case Double number when !Double.isFinite(number) -> out.print("null");
            case Number number -> out.print(number);
            case Optional<?> optional -> optional.ifPresentOrElse(this::value, () -> out.print("null"));
            case Map<?, ?> map -> object(map);
            case Iterable<?> items -> array(items.iterator());
            case Stream<?> items -> array(items.iterator());
            default -> throw new IllegalArgumentException("JSON has no form for " + value.getClass());
        }
    }

    private void object(Map<?, ?> map) {
        out.print('{');
        String separator = "";
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            out.print(separator);
            text(entry.getKey().toString());
            out.print(": ");
            value(entry.getValue());
            separator = ", ";
        }
        out.print('}');
    }

    private void array(Iterator<?> items) {
        out.print('[');
        while (items.hasNext()) {
            value(items.next());
            out.print(items.hasNext() ? ", " : "");
        }
        out.print(']');
    }

    private void text(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '"', '\\' -> quoted.append('\\').append(c);
                case '\n' -> quoted.append("\\n");
                default ->
                    quoted.append(
                            c >= ' ' && c <= '~'
                                    ? String.valueOf(c)
                                    : "\\u" + HexFormat.of().toHexDigits(c));
            }
        }
        out.print(quoted.append('"'));
    }
}
