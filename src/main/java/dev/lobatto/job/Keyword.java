package dev.lobatto.job;

import java.util.Locale;

/** Choices as they stand in problem files and messages. */
public final class Keyword {
    private Keyword() {}

    /** Returns the word for a constant: {@code QUASI_INVERSE} is "quasi-inverse". */
    public static String of(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
