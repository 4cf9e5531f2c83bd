package dev.lobatto.cli;

import java.io.PrintWriter;
import java.util.function.BooleanSupplier;

/**
 * The surroundings of a command.
 *
 * @param out standard output
 * @param err standard error
 * @param interactive whether a person watches standard error
 * @param interrupted whether that person has asked to stop
 */
record Terminal(PrintWriter out, PrintWriter err, boolean interactive, BooleanSupplier interrupted) {
    void print(String text) {
        out.println(printable(text));
    }

    void complain(String text) {
        err.println(printable(text));
        err.flush();
    }

    /** Messages quote the user's text, which must not reach a terminal as commands. */
    private static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
    }
}
