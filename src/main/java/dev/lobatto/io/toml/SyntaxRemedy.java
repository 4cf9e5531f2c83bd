package dev.lobatto.io.toml;

import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.Place;
import java.util.List;
import java.util.regex.Pattern;

/** Adds the remedy for a common slip to a message of the TOML parser. */
final class SyntaxRemedy {
    private static final int LONGEST_LINE = 2000;

    private record Slip(Pattern line, String remedy) {
        Slip(String line, String remedy) {
            this(Pattern.compile(line), remedy);
        }
    }

    /** The first whose pattern is found in the line, with its strings emptied, applies. */
    private static final List<Slip> SLIPS = List.of(
            new Slip("^\\s*(//|%|;|!)", "a comment starts with #"),
            new Slip("[\"']", "a string needs a plain quote at each end, on one line; use \"\"\" for several lines"),
            new Slip("S\\s+S", "separate the entries of a list with commas"),
            new Slip("^\\s*\\w+\\s*:", "write key = value"),
            new Slip("==", "write '=' and not '=='"),
            new Slip("=\\s*-?[0-9]+,[0-9]+\\s*$", "numbers take a decimal point, as in 0.5"),
            new Slip(
                    "[=,\\[]\\s*-?(\\.[0-9]|[0-9]+\\.([^0-9]|$))",
                    "write a digit on each side of the point, as in 0.5"),
            new Slip("=\\s*(True|TRUE|False|FALSE)\\b", "write true and false in lower case"),
            new Slip("=\\s*\\([^()]*,", "a list takes square brackets"),
            new Slip(
                    "[*/^(]|=\\s*(?!S|true|false|inf)\\p{L}|[\\[,]\\s*(?!S|inf)\\p{L}\\w*\\s*[,\\]]",
                    "put words and expressions in quotes, as in \"2*pi\""));

    private SyntaxRemedy() {}

    static String explain(String message, Place place) {
        String cause = "this is not valid TOML: " + Wording.shortened(message, 200);
        if (message.contains("previously defined")) {
            return cause + "; give each key and table once";
        }
        if (message.contains("escape")) {
            return cause + "; write / in a path, and no backslash in an expression";
        }
        String text = place.text();
        int start = text.lastIndexOf('\n', place.offset() - 1) + 1;
        int end = Math.min(TypedText.endOfLine(text, start), start + LONGEST_LINE);
        String line = text.substring(start, end)
                .replaceAll("\"[^\"]*+\"|'[^']*+'", "S")
                .replaceAll("#.*", "");
        if (line.matches("\\s*S.*") && !message.contains("=")) {
            return cause + "; separate the entries of a list with commas";
        }
        return SLIPS.stream()
                .filter(slip -> slip.line.matcher(line).find())
                .findFirst()
                .map(slip -> cause + "; " + slip.remedy)
                .orElse(cause);
    }
}
