package dev.lobatto.io.result;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Prints JSON on one line, in ASCII, as it is produced. NaN and the infinities, which JSON does not have, become
 * {@code null}.
 */
public final class Json {
    private static final int BUFFER_CHARACTERS = 1 << 15;

    private final PrintWriter out;
    private final StringBuilder text = new StringBuilder();

    /** Each key as it is printed, since the members of a sweep repeat them. */
    private final Map<String, String> keys = new HashMap<>();

    /** Whether a value has just ended, so that a comma must come before the next. */
    private boolean afterValue;

    public Json(PrintWriter out) {
        this.out = out;
    }

    public Json beginObject() {
        return begin('{');
    }

    public Json endObject() {
        return end('}');
    }

    public Json beginArray() {
        return begin('[');
    }

    public Json endArray() {
        return end(']');
    }

    public Json key(String name) {
        separate();
        String printed = keys.get(name);
        if (printed == null) {
            printed = '"' + escaped(name) + "\": ";
            keys.put(name, printed);
        }
        text.append(printed);
        afterValue = false;
        return this;
    }

    /** Prints a text, or {@code null}. */
    public Json value(@Nullable String value) {
        separate();
        if (value == null) {
            text.append("null");
            return this;
        }
        int plain = 0;
        while (plain < value.length() && isPlain(value.charAt(plain))) {
            plain++;
        }
        text.append('"')
                .append(plain == value.length() ? value : escaped(value))
                .append('"');
        return this;
    }

    public Json value(double value) {
        if (!Double.isFinite(value)) {
            return value(null);
        }
        separate();
        text.append(value);
        return this;
    }

    public Json value(long value) {
        separate();
        text.append(value);
        return this;
    }

    /** Prints the value that some code writes, and ends the line. */
    public void print(Consumer<Json> value) {
        value.accept(this);
        out.print(text.append('\n'));
        text.setLength(0);
    }

    private Json begin(char bracket) {
        separate();
        text.append(bracket);
        afterValue = false;
        return this;
    }

    private Json end(char bracket) {
        text.append(bracket);
        afterValue = true;
        if (text.length() >= BUFFER_CHARACTERS) {
            out.print(text);
            text.setLength(0);
        }
        return this;
    }

    private void separate() {
        if (afterValue) {
            text.append(", ");
        }
        afterValue = true;
    }

    private static boolean isPlain(char c) {
        return c >= ' ' && c <= '~' && c != '"' && c != '\\';
    }

    private static String escaped(String value) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            switch (c) {
                case '"', '\\' -> escaped.append('\\').append(c);
                case '\n' -> escaped.append("\\n");
                default ->
                    escaped.append(
                            isPlain(c)
                                    ? String.valueOf(c)
                                    : "\\u" + HexFormat.of().toHexDigits(c));
            }
        }
        return escaped.toString();
    }
}
