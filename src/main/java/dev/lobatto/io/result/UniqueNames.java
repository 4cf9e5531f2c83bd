package dev.lobatto.io.result;

import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Time;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Gives out distinct names that are safe in NetCDF, in a spreadsheet and in a file system, whatever was typed. */
final class UniqueNames {
    /** At four bytes each, this leaves room for a suffix within the 255 bytes of a file's or a variable's name. */
    private static final int MOST_CHARACTERS = 56;

    private final Set<String> taken = new HashSet<>();
    private final Set<String> typed = new HashSet<>();

    /** Starts with no name taken. */
    UniqueNames() {}

    /** Keeps the names that the format documents for its own use, so that a user's name that clashes with one gives way. */
    UniqueNames(Contents contents, Collection<String> documented) {
        taken.addAll(documented);
        Problem problem = contents.problem();
        Stream.of(
                        problem.axes().keySet(),
                        problem.unknowns(),
                        problem.scalars(),
                        problem.parameters().keySet(),
                        contents.swept(),
                        problem.reports().keySet())
                .forEach(names -> names.forEach(name -> typed.add(plain(name))));
    }

    /** Returns the documented names that say which member, time or mode a result of this run belongs to. */
    static List<String> labels(Contents contents) {
        List<String> labels = new ArrayList<>(contents.isSweep() ? List.of("member", "status") : List.of());
        if (contents.file().job() instanceof Time) {
            labels.add("time");
        } else if (contents.isEigen()) {
            labels.addAll(List.of("mode", "eigenvalue_re", "eigenvalue_im"));
        }
        return labels;
    }

    /** Keeps letters, digits, {@code _} and inner hyphens; each run of anything else becomes one {@code _}. */
    static String plain(String text) {
        String name = Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("^[^\\p{L}\\p{N}_]+|(?<=[\\p{L}\\p{M}\\p{N}_])[^\\p{L}\\p{M}\\p{N}_]++$", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_-]+", "_");
        int length = Math.min(name.codePointCount(0, name.length()), MOST_CHARACTERS);
        return name.isEmpty() ? "unnamed" : name.substring(0, name.offsetByCodePoints(0, length));
    }

    /** Returns the plain form of the text, with {@code _2}, {@code _3} and so on if that is taken or was typed. */
    String take(String text) {
        String plain = plain(text);
        String name = plain;
        for (int number = 2; (number > 2 && typed.contains(name)) || !taken.add(name); number++) {
            name = plain + "_" + number;
        }
        return name;
    }
}
