package dev.lobatto.io.result;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Set;

/** Gives out distinct names that are safe in NetCDF, in a spreadsheet and in a file system, whatever was typed. */
final class UniqueNames {
    /** At four bytes each, this leaves room for a suffix within the 255 bytes of a file's or a variable's name. */
    private static final int MOST_CHARACTERS = 56;

    private final Set<String> taken = new HashSet<>();

    /** Keeps letters, digits, {@code _} and inner hyphens; each run of anything else becomes one {@code _}. */
    static String plain(String text) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("^[^\\p{L}\\p{N}_]+|(?<=[\\p{L}\\p{M}\\p{N}_])[^\\p{L}\\p{M}\\p{N}_]++$", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_-]+", "_");
        int length = Math.min(name.codePointCount(0, name.length()), MOST_CHARACTERS);
        return name.isEmpty() ? "unnamed" : name.substring(0, name.offsetByCodePoints(0, length));
    }

    /** Returns the plain form of the text, with {@code _2}, {@code _3} and so on if that is taken. */
    String take(String text) {
        String plain = plain(text);
        String name = plain;
        for (int number = 2; !taken.add(name); number++) {
            name = plain + "_" + number;
        }
        return name;
    }
}
