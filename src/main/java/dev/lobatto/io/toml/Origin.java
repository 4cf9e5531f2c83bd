package dev.lobatto.io.toml;

/** Where an entry was typed. */
sealed interface Origin {
    /** In the file: the indices, in its repaired text, at which the entry and its value start. */
    record InFile(int start, int valueStart) implements Origin {}

    /** On the command line, as {@code KEY=VALUE}. */
    record Setting(String argument) implements Origin {}
}
