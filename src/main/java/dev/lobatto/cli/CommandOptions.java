package dev.lobatto.cli;

import dev.lobatto.plan.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.UnmatchedArgumentException;

/** What was typed. The commands take every option, so that {@code explain} can stand in for {@code run}. */
@Command(
        name = "lobatto",
        sortOptions = false,
        separator = " ",
        synopsisHeading = "",
        customSynopsis = {
            "Usage: lobatto run FILE [OPTION]...      solve a problem file",
            "       lobatto explain FILE [OPTION]...  check it and print the methods chosen",
            "       lobatto bench fft [SIZE]...       time FFTW and the Java FFT",
            ""
        },
        footer = "%nExit status: 0 solved, 2 wrong input, 3 no answer.")
final class CommandOptions {
    private static final int MOST_THREADS = 4096;

    @Parameters(hidden = true)
    List<String> words = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Where results go (default: a new folder in out/).")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace the results of an earlier run in DIR.")
    boolean overwrite;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Set a parameter (nu=0.1) or any key (domain.x.n=64).")
    List<String> settings = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "The most threads (default: one for each core).")
    @Nullable
    Integer threads;

    @Option(names = "--json", description = "Print the result as one JSON object.")
    boolean json;

    @Option(names = "--no-plots", description = "Draw no pictures.")
    boolean noPlots;

    @Option(names = "--no-fields", description = "Save only the reported numbers.")
    boolean noFields;

    @Option(names = "--resume", description = "Go on from the checkpoint of an interrupted run.")
    boolean resume;

    @Option(
            names = {"-V", "--version"},
            description = "Print the version and the libraries in use.")
    boolean version;

    @Option(
            names = {"-h", "--help"},
            description = "Print this text.")
    boolean help;

    static CommandOptions parse(List<String> typed) {
        CommandOptions arguments = new CommandOptions();
        try {
            arguments.parser().parseArgs(typed.toArray(String[]::new));
        } catch (UnmatchedArgumentException e) {
            String hint = e.getSuggestions().stream()
                    .findFirst()
                    .map(option -> "did you mean '" + option + "'?")
                    .orElse("see lobatto --help");
            throw new InvalidInputException(
                    "unknown option '" + e.getUnmatched().getFirst() + "'; " + hint);
        } catch (ParameterException e) {
            String message = String.valueOf(e.getMessage()).replaceAll("\\(?java\\.[\\w.]+Exception:? ?", "");
            throw new InvalidInputException(message + "; see lobatto --help");
        }
        arguments.check();
        return arguments;
    }

    String usage() {
        return parser().getUsageMessage(Ansi.OFF).stripTrailing();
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

    private CommandLine parser() {
        return new CommandLine(this).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }

    private void check() {
        if (resume && overwrite) {
            throw new InvalidInputException("--resume goes on with a run and --overwrite starts it again; choose one");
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
