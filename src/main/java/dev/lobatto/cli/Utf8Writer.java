package dev.lobatto.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;

/**
 * Encodes each text as a whole, which for ASCII is a copy. The writers of the JDK would widen it to characters, buffer those
 * and narrow them again, and that takes longer than composing the JSON of a large sweep. A text must not end inside a
 * surrogate pair.
 */
final class Utf8Writer extends Writer {
    private final OutputStream out;

    Utf8Writer(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(String text, int from, int length) throws IOException {
        out.write(text.substring(from, from + length).getBytes(UTF_8));
    }

    @Override
    public void write(char[] characters, int from, int length) throws IOException {
        write(new String(characters, from, length), 0, length);
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
