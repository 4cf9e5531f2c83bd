package dev.lobatto.cli;

import dev.lobatto.expr.NearNames;
import dev.lobatto.plan.InvalidInputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What was typed. The commands take every option, so that {@code explain} can stand in for {@code run}. A library for these
 * few options would take longer to load than a small problem takes to solve.
 */
final class CommandOptions {
    static final String USAGE = """
            Usage: lobatto run FILE [OPTION]...      solve a problem file
                   lobatto explain FILE [OPTION]...  check it and print the methods chosen
                   lobatto bench fft [SIZE]...       time FFTW and the Java FFT, and draw their speed

                  --out DIR         Where results go (default: a new folder in out/).
                  --overwrite       Replace the results of an earlier run in DIR.
                  --set KEY=VALUE   Set a parameter (nu=0.1) or any key (domain.x.n=64).
                  --threads N       The most threads (default: one for each core).
                  --json            Print the result as one JSON object.
                  --no-plots        Draw no pictures.
                  --no-fields       Save only the reported numbers.
                  --parts           Save the fields of a sweep in several files, in solution.parts.
                  --resume          Go on from the checkpoint of an interrupted run.
              -V, --version         Print the version and the libraries in use.
              -h, --help            Print this text.

            Exit status: 0 solved, 2 wrong input, 3 no answer.""";

    private static final int MOST_THREADS = 4096;

    final List<String> words = new ArrayList<>();
    final List<String> settings = new ArrayList<>();

    @Nullable
    Path out;

    @Nullable
    Integer threads;

    boolean overwrite;
    boolean json;
    boolean noPlots;
    boolean noFields;
    boolean parts;
    boolean resume;
    boolean version;
    boolean help;

    static CommandOptions parse(List<String> typed) {
        CommandOptions arguments = new CommandOptions();
        Iterator<String> rest = typed.iterator();
        while (rest.hasNext()) {
            arguments.take(rest.next(), rest);
        }
        arguments.check();
        return arguments;
    }

    private void take(String word, Iterator<String> rest) {
        switch (word) {
            case "--out" -> out = folder(value(word, rest));
            case "--overwrite" -> overwrite = true;
            case "--set" -> settings.add(value(word, rest));
            case "--threads" -> threads = count(value(word, rest));
            case "--json" -> json = true;
            case "--no-plots" -> noPlots = true;
            case "--no-fields" -> noFields = true;
            case "--parts" -> parts = true;
            case "--resume" -> resume = true;
            case "-V", "--version" -> version = true;
            case "-h", "--help" -> help = true;
            case "--" -> rest.forEachRemaining(words::add);
            default -> {
                if (word.length() > 1 && word.charAt(0) == '-' && !Character.isDigit(word.charAt(1))) {
                    String hint = NearNames.hint(word.split("=", 2)[0], names());
                    throw new InvalidInputException(
                            "unknown option '" + word + "'" + (hint.isEmpty() ? "; see lobatto --help" : hint));
                }
                words.add(word);
            }
        }
    }

    private static List<String> names() {
        return Pattern.compile("--[a-z-]+")
                .matcher(USAGE)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private static String value(String option, Iterator<String> rest) {
        String value = rest.hasNext() ? rest.next() : null;
        if (value == null || (value.startsWith("--") && names().contains(value))) {
            throw new InvalidInputException(option + " needs a value after it; see lobatto --help");
        }
        return value;
    }

    private static Path folder(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new InvalidInputException("--out is not a valid path: " + e.getReason());
        }
    }

    private static int count(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new InvalidInputException(
                    "--threads takes a number of threads, and '" + text + "' is not an integer");
        }
    }

    Optional<String> command() {
        return words.stream().findFirst();
    }

    Path file() {
        if (words.size() < 2) {
            throw new InvalidInputException("name a problem file, as in: lobatto " + words.getFirst() + " heat.toml");
        }
        if (words.size() > 2) {
            String extra = words.get(2);
            throw new InvalidInputException("'" + extra + "' is one argument too many; "
                    + (extra.contains("=") ? "write --set before each KEY=VALUE" : "a run takes one problem file"));
        }
        return Path.of(words.get(1));
    }

    private void check() {
        if (resume && overwrite) {
            throw new InvalidInputException("--resume goes on with a run and --overwrite starts it again; choose one");
        }
        if (parts && noFields) {
            throw new InvalidInputException("--parts says where the fields go and --no-fields saves none; choose one");
        }
        if (threads != null && (threads < 1 || threads > MOST_THREADS)) {
            throw new InvalidInputException("--threads must lie between 1 and " + MOST_THREADS + ", but is " + threads);
        }
        if (out != null && out.toString().isEmpty()) {
            throw new InvalidInputException("--out needs the name of a folder");
        }
        if (overwrite && out == null) {
            throw new InvalidInputException("--overwrite needs --out: without it every run gets a new folder");
        }
    }
}
