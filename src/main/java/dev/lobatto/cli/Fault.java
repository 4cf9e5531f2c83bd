package dev.lobatto.cli;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Anything that was thrown, in a user's terms.
 *
 * @param status what kind of failure it is
 * @param message the cause and the remedy
 */
record Fault(Status status, String message) {
    /** Gives a refusal its line in the file, if that has been read. */
    static Fault of(Throwable thrown, @Nullable ProblemFile file) {
        return file != null && thrown instanceof InvalidInputException invalid
                ? new Fault(Status.INVALID, file.document().explain(invalid))
                : of(thrown);
    }

    static Fault of(Throwable thrown) {
        return switch (thrown) {
            case InvalidInputException e -> new Fault(Status.INVALID, String.valueOf(e.getMessage()));
            case SolveFailedException e -> new Fault(Status.FAILED, String.valueOf(e.getMessage()));
            case ComputeCluster.Lost e -> new Fault(Status.FAILED, String.valueOf(e.getMessage()));
            case CancellationException _ -> new Fault(Status.FAILED, "the run was interrupted");
            case InvalidPathException e -> new Fault(Status.INVALID, "'" + e.getInput() + "' is not a valid path here");
            case IOException e -> new Fault(Status.FAILED, "the results cannot be written: " + Wording.reason(e));
            case OutOfMemoryError _ ->
                new Fault(
                        Status.INVALID,
                        "the problem does not fit in "
                                + Wording.bytes((double) Runtime.getRuntime().maxMemory())
                                + " of memory; use a smaller n, fewer threads or fewer saved times");
            case StackOverflowError _ ->
                new Fault(Status.INVALID, "the input is nested too deeply; write it with fewer levels");
            default -> {
                Throwable cause = thrown.getCause();
                yield cause != null && isWrapper(thrown) ? of(cause) : internal(thrown);
            }
        };
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown instanceof UncheckedIOException
                || thrown instanceof CompletionException
                || thrown instanceof ExecutionException
                || thrown.getCause() instanceof OutOfMemoryError;
    }

    private static Fault internal(Throwable thrown) {
        String kind = thrown.getClass().getSimpleName().replaceAll("Exception$", "");
        String place = Stream.of(thrown.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("dev.lobatto"))
                .findFirst()
                .map(frame -> " in " + frame.getFileName() + ", line " + frame.getLineNumber())
                .orElse("");
        String detail = Wording.shortened(Objects.requireNonNullElse(thrown.getMessage(), "no details"), 300);
        return new Fault(
                Status.FAILED,
                "internal error (" + kind + place + ": " + detail
                        + "); this is a fault of Lobatto, so please report it with the problem file");
    }
}
