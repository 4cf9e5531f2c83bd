package dev.lobatto.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The one place where bytes become text. UTF-8, UTF-16 and UTF-32 are recognised with or without a byte-order mark;
 * anything else is read as Windows-1252, with a warning. Every line then ends in a line feed.
 */
public final class TextFile {
    private static final char END_OF_FILE_MARK = 0x1A;

    private TextFile() {}

    /** Reads a file of at most {@code mostMegabytes}. The reason of an error does not repeat the file's name. */
    public static String read(Path file, int mostMegabytes, Consumer<Warning> warnings) {
        int mostBytes = mostMegabytes << 20;
        if (Files.isDirectory(file)) {
            throw new InvalidInputException("this is a folder, not a file");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(mostBytes + 1);
        } catch (IOException e) {
            throw new InvalidInputException("cannot be read: " + Wording.reason(e));
        }
        if (bytes.length > mostBytes) {
            throw new InvalidInputException("the file is larger than the limit of " + mostMegabytes + " MB");
        }
        return decode(bytes, file.toString(), warnings);
    }

    /** Decodes the content of the file called {@code name}. */
    public static String decode(byte[] bytes, String name, Consumer<Warning> warnings) {
        String head = new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1);
        Charset charset = unicodeForm(head);
        Optional<String> unicode = strictly(bytes, charset);
        if (unicode.isEmpty() && (!charset.equals(UTF_8) || head.startsWith("\u00EF\u00BB\u00BF"))) {
            throw new InvalidInputException("the file starts as " + charset + " but is damaged; save it as UTF-8");
        }
        String text = unicode.orElseGet(() -> new String(bytes, Charset.forName("windows-1252")));
        if (text.indexOf(0) >= 0 || head.startsWith("PK\3\4")) {
            throw new InvalidInputException("this is not a text file; save it as plain text, best in UTF-8");
        }
        if (unicode.isEmpty()) {
            warnings.accept(new Warning(
                    Warning.ENCODING,
                    name + " is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"));
        }
        return tidy(text);
    }

    private static String tidy(String text) {
        int from = 0;
        while (text.startsWith("\uFEFF", from)) {
            from++;
        }
        int to = text.length();
        if (to > from && text.charAt(to - 1) == END_OF_FILE_MARK) {
            to--;
        }
        return text.substring(from, to).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Takes the first bytes as characters. Without a mark, the zero bytes of the first ASCII characters give the form away. */
    private static Charset unicodeForm(String head) {
        for (Charset form : List.of(UTF_32LE, UTF_16LE, UTF_16BE)) {
            if (head.startsWith(new String("\uFEFF".getBytes(form), ISO_8859_1))) {
                return form;
            }
        }
        if (head.startsWith("\0\0")) {
            return UTF_32BE;
        }
        int zero = head.indexOf(0);
        if (zero < 0 || head.chars().filter(c -> c == 0).count() * 5 < head.length()) {
            return UTF_8;
        }
        if (head.startsWith("\0\0\0", 1)) {
            return UTF_32LE;
        }
        return zero % 2 == 0 ? UTF_16BE : UTF_16LE;
    }

    private static Optional<String> strictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }
}
