package dev.lobatto.problem;

import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Where and how often an execution saves its state, so that it can go on after it was killed or cancelled. Immutable.
 *
 * {@snippet :
 * Checkpoints checkpoints = Checkpoints.in(folder).everySeconds(300).resume();
 * Solution last = plan.execute(inputs, observer, checkpoints);
 * checkpoints.discard();
 * }
 *
 * <p>A resumed execution first hands its observer everything that the earlier ones had, then goes on to the same bits as
 * one that was left alone. A checkpoint of another problem, or a damaged one, is refused. Cancelling saves first.
 */
public final class Checkpoints {
    private static final double DEFAULT_SECONDS = 60;

    private final Path folder;
    private final double seconds;
    private final boolean resumes;

    private Checkpoints(Path folder, double seconds, boolean resumes) {
        this.folder = folder;
        this.seconds = seconds;
        this.resumes = resumes;
    }

    /** Returns checkpoints once a minute in a folder, which must not hold one yet. */
    public static Checkpoints in(Path folder) {
        return new Checkpoints(Objects.requireNonNull(folder, "folder"), DEFAULT_SECONDS, false);
    }

    /** Sets the time between checkpoints. */
    public Checkpoints everySeconds(double seconds) {
        if (!(seconds >= 0)) {
            throw new InvalidInputException("the seconds between checkpoints must not be negative, but are " + seconds);
        }
        return new Checkpoints(folder, seconds, resumes);
    }

    /** Goes on from the checkpoint in the folder, or starts from the beginning if there is none. */
    public Checkpoints resume() {
        return new Checkpoints(folder, seconds, true);
    }

    /** Returns the time between checkpoints. */
    public double seconds() {
        return seconds;
    }

    /** Returns whether an execution goes on from a checkpoint that it finds. */
    public boolean resumes() {
        return resumes;
    }

    /** Returns the files that make up a checkpoint: its state, the results so far, and a state being written. */
    public List<Path> files() {
        return List.of(
                folder.resolve("checkpoint.state"),
                folder.resolve("checkpoint.results"),
                folder.resolve("checkpoint.part"));
    }

    /** Returns whether the folder holds a checkpoint. */
    public boolean exists() {
        return Files.exists(files().getFirst());
    }

    /** Deletes the checkpoint. An execution never does, since its caller may not yet have stored the result. */
    public void discard() {
        try {
            for (Path file : files()) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Checkpoints that
                && folder.equals(that.folder)
                && Double.compare(seconds, that.seconds) == 0
                && resumes == that.resumes;
    }

    @Override
    public int hashCode() {
        return Objects.hash(folder, seconds, resumes);
    }

    @Override
    public String toString() {
        return "checkpoints in " + folder + " every " + seconds + " s" + (resumes ? ", resuming" : "");
    }
}
