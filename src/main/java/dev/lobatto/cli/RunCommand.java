package dev.lobatto.cli;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.result.Contents;
import dev.lobatto.io.result.ResultFiles;
import dev.lobatto.io.result.ResultFolder;
import dev.lobatto.plot.Gallery;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** {@code lobatto run}: executes a plan, and hands what it produces to the files, the pictures and the outcome. */
final class RunCommand implements Observer {
    private static final Path DEFAULT_PARENT = Path.of("out");

    private final Arguments arguments;
    private final Terminal terminal;
    private final ProblemFile file;
    private final Outcome outcome;
    private final List<Observer> recipients = new ArrayList<>();
    private final Stopwatch clock = new Stopwatch();
    private final ProgressLine progress;
    private OptionalDouble lastSaved = OptionalDouble.empty();

    RunCommand(Arguments arguments, Terminal terminal, ProblemFile file, Outcome outcome) {
        this.arguments = arguments;
        this.terminal = terminal;
        this.file = file;
        this.outcome = outcome;
        progress = new ProgressLine(terminal.err(), clock::seconds);
    }

    /** Runs to the end or to a failure, which {@code explain} puts into words; either way the files are completed. */
    void run(PlannedFile plan, Function<Throwable, Fault> explain) throws IOException {
        try (ResultFolder folder = claimFolder()) {
            Optional<Gallery> gallery =
                    arguments.noPlots ? Optional.empty() : Optional.of(new Gallery(file.problem(), file.job()));
            try (var files = new ResultFiles(folder, new Contents(file, !arguments.noFields, Version.name()))) {
                recipients.add(files);
                gallery.ifPresent(recipients::add);
                execute(plan, explain);
                Findings.addTo(outcome);

                files.finish(outcome.error(), outcome.warnings);
                if (gallery.isPresent() && !folder.files().isEmpty() && !isCancelled()) {
                    gallery.get()
                            .draw((name, png) -> Files.write(folder.newFile(name, "png"), png, CREATE_NEW))
                            .ifPresent(outcome.warnings::add);
                }
            } finally {
                outcome.files = folder.files();
                outcome.folder = Optional.of(folder.path()).filter(_ -> !outcome.files.isEmpty());
            }
        }
    }

    @Override
    public void progress(double fraction) {
        if (terminal.interactive()) {
            progress.update(fraction);
        }
    }

    @Override
    public void saved(Solution solution) {
        lastSaved = solution.time();
        outcome.summary = Optional.of(solution.summary());
        recipients.forEach(recipient -> recipient.saved(solution));
    }

    @Override
    public void finished(Member member, List<Solution> saved) {
        outcome.members.add(member);
        recipients.forEach(recipient -> recipient.finished(member, saved));
    }

    @Override
    public boolean isCancelled() {
        return terminal.interrupted().getAsBoolean();
    }

    private ResultFolder claimFolder() {
        if (arguments.out != null) {
            return ResultFolder.claim(arguments.out, arguments.overwrite);
        }
        String name = String.valueOf(arguments.file().getFileName()).replaceAll("\\.[^.]*$", "");
        return ResultFolder.claimNew(DEFAULT_PARENT, name);
    }

    private void execute(PlannedFile plan, Function<Throwable, Fault> explain) {
        Optional<Solution> last = Optional.empty();
        Stopwatch execution = new Stopwatch();
        try {
            last = plan.execute(this);
        } catch (IncompleteRunException e) {
            outcome.fail(explain.apply(e));
            last = Optional.of(e.last());
        } catch (RuntimeException | Error e) {
            outcome.fail(explain.apply(e));
        }
        outcome.executeSeconds = execution.seconds();
        progress.erase();
        last.ifPresent(solution -> {
            outcome.summary = Optional.of(solution.summary());
            if (lastSaved.isEmpty() || !lastSaved.equals(solution.time())) {
                saved(solution);
            }
        });
    }
}
