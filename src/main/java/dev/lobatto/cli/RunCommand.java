package dev.lobatto.cli;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.batch.checkpoint.Archive;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.result.Contents;
import dev.lobatto.io.result.ResultFiles;
import dev.lobatto.io.result.ResultFolder;
import dev.lobatto.job.Outcome;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plot.Gallery;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code lobatto run}: executes a plan, and hands what it produces to the files, the pictures and the outcome. */
final class RunCommand implements Archive, ComputeCluster.Client {
    private final CommandOptions arguments;
    private final Terminal terminal;
    private final ProblemFile file;
    private final CommandResult outcome;

    private final Stopwatch clock = new Stopwatch();
    private final ProgressLine progress;
    private Optional<Gallery> gallery;

    /** Whether the members that come without their fields have been left out of the sample already. */
    private boolean sampled;

    private @Nullable ResultFiles files;
    private OptionalDouble lastSaved = OptionalDouble.empty();

    /** Whether the run ended for a reason outside the problem, so that it is worth resuming. */
    private boolean stopped;

    RunCommand(CommandOptions arguments, Terminal terminal, ProblemFile file, CommandResult outcome) {
        this.arguments = arguments;
        this.terminal = terminal;
        this.file = file;
        this.outcome = outcome;
        gallery = arguments.noPlots ? Optional.empty() : Optional.of(new Gallery(file.problem(), file.job()));
        progress = new ProgressLine(terminal.err(), clock::seconds);
    }

    /** Runs to the end or to a failure, which {@code explain} puts into words; either way the files are completed. */
    void run(PlannedFile plan, Function<Throwable, Fault> explain) throws IOException {
        try (ResultFolder folder = RunFolder.claim(arguments)) {
            Checkpoints checkpoints = file.checkpoints(folder.path());
            // A run that is refused as it resumes must leave the checkpoint for a second try.
            boolean resumed = checkpoints.exists();
            try (var opened =
                    new ResultFiles(folder, new Contents(file, !arguments.noFields, arguments.parts, Version.name()))) {
                files = opened;
                if (file.job() instanceof Time) {
                    plan.describe()
                            .lines()
                            .filter(line -> line.startsWith("note: "))
                            .forEach(terminal::complain);
                }
                execute(plan, explain, checkpoints.resume());
                outcome.gatherWarningsAndFailures();

                opened.finish(outcome.error(), outcome.warnings);
                if (gallery.isPresent() && !folder.files().isEmpty() && !isCancelled()) {
                    gallery.get()
                            .draw(
                                    outcome.members,
                                    (name, png) -> Files.write(folder.newFile(name, "png"), png, CREATE_NEW))
                            .ifPresent(outcome.warnings::add);
                }
            } finally {
                outcome.files = folder.files();
                outcome.folder = Optional.of(folder.path()).filter(_ -> !outcome.files.isEmpty());
            }
            if (!stopped && !(resumed && outcome.status() == Status.INVALID)) {
                checkpoints.discard();
            }
        }
    }

    @Override
    public void progress(double fraction) {
        files().progress(fraction);
        if (terminal.interactive()) {
            progress.update(fraction);
        }
    }

    @Override
    public void saved(Solution solution) {
        lastSaved = solution.time();
        outcome.summary = Optional.of(solution.summary());
        files().saved(solution);
        gallery.ifPresent(pictures -> pictures.saved(solution));
    }

    @Override
    public void finished(Member member, List<Solution> saved) {
        files().finished(member, saved);
        if (gallery.isPresent() && (!sampled || (!saved.isEmpty() && ((Outcome) saved.getLast()).isWhole()))) {
            gallery.get().finished(member, saved);
        }
    }

    @Override
    public boolean wantsAllFields() {
        return !arguments.noFields && !arguments.parts;
    }

    /** The gallery thins by counting what it is given, so it starts again with what it has kept before a checkpoint. */
    @Override
    public boolean acceptSample() {
        sampled = true;
        gallery = gallery.map(earlier -> {
            Gallery pictures = new Gallery(file.problem(), file.job());
            earlier.sample()
                    .forEach((member, result) -> pictures.finished(outcome.members.get(member), List.of(result)));
            return pictures;
        });
        return gallery.isPresent();
    }

    @Override
    public Optional<Path> staging() {
        return files().staging();
    }

    @Override
    public void admit(String part, int first, int end) {
        files().admit(part, first, end);
    }

    @Override
    public void follow(List<Member> finished) {
        outcome.members = finished;
    }

    @Override
    public void reopen(Map<String, String> receipt) {
        files().reopen(receipt);
    }

    @Override
    public Map<String, String> secure() {
        return files().secure();
    }

    @Override
    public Solution remainder(Solution solution) {
        return files().remainder(solution);
    }

    @Override
    public boolean needsFields(boolean ofResult) {
        return !arguments.noFields || (ofResult && gallery.isPresent());
    }

    @Override
    public Map<Integer, Solution> sample() {
        return gallery.map(Gallery::sample).orElse(Map.of());
    }

    private ResultFiles files() {
        return Objects.requireNonNull(files);
    }

    @Override
    public boolean isCancelled() {
        return terminal.interrupted().getAsBoolean();
    }

    private void execute(PlannedFile plan, Function<Throwable, Fault> explain, Checkpoints checkpoints) {
        Optional<Solution> last = Optional.empty();
        Stopwatch execution = new Stopwatch();
        try {
            last = plan.execute(this, checkpoints);
        } catch (IncompleteRunException e) {
            outcome.fail(explain.apply(e));
            last = Optional.of(e.last());
        } catch (CancellationException | UncheckedIOException e) {
            stopped = true;
            Fault fault = explain.apply(e);
            outcome.fail(new Fault(fault.status(), fault.message() + "; run it again with --resume to go on"));
        } catch (RuntimeException | Error e) {
            // More memory, or a release without the fault, could go on from the checkpoint.
            stopped = !(e instanceof LobattoException);
            outcome.fail(explain.apply(e));
        }
        outcome.executeSeconds = execution.seconds();
        progress.erase();
        // Writing a large field needs the memory that the solver holds.
        plan.close();
        last.ifPresent(solution -> {
            outcome.summary = Optional.of(solution.summary());
            if (lastSaved.isEmpty() || !lastSaved.equals(solution.time())) {
                saved(solution);
            }
        });
    }
}
