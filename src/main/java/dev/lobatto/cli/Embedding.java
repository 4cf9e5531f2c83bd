package dev.lobatto.cli;

import dev.lobatto.Lobatto;
import dev.lobatto.expr.Parser;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.result.Contents;
import dev.lobatto.io.result.ResultFiles;
import dev.lobatto.io.result.ResultFolder;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A problem file for the Python package, with the result files and the messages of the command line. An interrupt of the
 * thread that makes a call cancels it.
 */
public final class Embedding implements AutoCloseable {
    /**
     * How a call ended.
     *
     * @param solution the path of solution.nc, or the empty string if there is none
     * @param error the empty string if all went well
     * @param hasSoundMembers whether some members of a sweep did not fail, and nothing but the others did
     */
    public record Ending(
            String solution, String error, boolean isInvalid, boolean hasSoundMembers, List<Warning> warnings) {}

    private final List<String> typed;
    private final boolean showsProgress;
    private final StringWriter messages = new StringWriter();

    /** The parameters that have been changed, which the file allows for. */
    private final Set<String> varied = new HashSet<>();

    /** The last is in use. The earlier ones were made before a range began to move, and may still have steppers. */
    private final List<ProblemPlan> plans = new ArrayList<>();

    private @Nullable ProblemFile file;

    /** Takes the arguments of {@code lobatto run}. */
    public Embedding(String[] typed, boolean showsProgress) {
        this.typed = List.of(typed);
        this.showsProgress = showsProgress;
    }

    /** Reads and plans, and returns the doubts about the files. */
    public List<Warning> plan() {
        List<Warning> doubts = new ArrayList<>();
        CommandOptions arguments = CommandOptions.parse(typed);
        use(ProblemFile.read(arguments.file(), arguments.settings, doubts::add));
        return doubts;
    }

    private void use(ProblemFile read) {
        file = read;
        Integer threads = CommandOptions.parse(typed).threads;
        Problem.Builder problem = read.problem().toBuilder();
        if (threads != null) {
            problem.solver(read.problem().solver().threads(threads));
        }
        plans.add(Lobatto.plan(problem.build(), read.job()));
    }

    /** Prepares for new values of some parameters, or refuses them. */
    public void vary(String[] parameters) {
        Set<String> all = new HashSet<>(varied);
        Arrays.stream(parameters).map(Parser::canonical).forEach(all::add);
        if (all.equals(varied)) {
            return;
        }
        ProblemFile varying = file().varying(all);
        if (!varying.problem().ranges().equals(file().problem().ranges())) {
            use(varying);
        }
        varied.addAll(all);
    }

    public ProblemFile file() {
        return Objects.requireNonNull(file);
    }

    /** Returns the plan, which also executes the members of the file. */
    public ProblemPlan single() {
        return plans.getLast();
    }

    /** Returns the members of the file, if it has any. */
    public @Nullable Batch batch() {
        return file().batch().orElse(null);
    }

    /** Does all that {@code lobatto run} does, but print. */
    public Ending run(String folder) throws IOException {
        CommandResult outcome = new CommandResult();
        CommandOptions arguments = CommandOptions.parse(typed);
        arguments.out = Path.of(folder);
        file = ProblemFile.read(arguments.file(), arguments.settings, outcome.warnings::add);
        try (PlannedFile planned = new PlannedFile(file(), arguments.threads)) {
            new RunCommand(arguments, terminal(), file(), outcome).run(planned, this::fault);
        }
        return ending(outcome);
    }

    private Terminal terminal() {
        Writer err = showsProgress ? messages : Writer.nullWriter();
        return new Terminal(
                new PrintWriter(Writer.nullWriter()),
                new PrintWriter(err),
                showsProgress,
                Thread.currentThread()::isInterrupted);
    }

    /** Returns what has been written for a person since the last call. Any thread may ask. */
    public String takeMessages() {
        StringBuffer buffer = messages.getBuffer();
        String text = buffer.toString();
        buffer.delete(0, text.length());
        return text;
    }

    /** Returns the fields that a batch can save straight into arrays; none if they must go by way of the file. */
    public List<ArrayTarget> targets() {
        return ArrayTarget.all(file(), single());
    }

    /** Executes the plan, for the members of a batch if there is one, and writes the result files. */
    public Ending execute(String path, Inputs inputs, @Nullable Batch batch, boolean withFields) throws IOException {
        CommandResult outcome = new CommandResult();
        Optional<Sweep> sweep = Optional.ofNullable(batch).map(Batch::sweep);
        ProgressLine progress = new ProgressLine(terminal().err(), new Stopwatch()::seconds);
        try (ResultFolder folder = ResultFolder.claim(Path.of(path), true);
                var files =
                        new ResultFiles(folder, new Contents(file().with(sweep), withFields, false, Version.name()))) {
            Recorder recorder = new Recorder(files, progress, outcome);
            try {
                if (batch != null) {
                    outcome.members = single().executeBatch(batch, inputs, recorder);

                } else {
                    recorder.last(single().execute(inputs, recorder));
                }
            } catch (IncompleteRunException e) {
                outcome.fail(fault(e));
                recorder.last(e.last());
            } finally {
                progress.erase();
            }
            outcome.gatherWarningsAndFailures();
            files.finish(outcome.error(), outcome.warnings);
            outcome.files = folder.files();
            outcome.folder = Optional.of(folder.path());
        }
        return ending(outcome);
    }

    /** Puts what a call has thrown into a user's terms. */
    public Ending explain(Throwable thrown) {
        CommandResult outcome = new CommandResult();
        outcome.fail(fault(thrown));
        return ending(outcome);
    }

    private Fault fault(Throwable thrown) {
        return Fault.of(thrown, file);
    }

    private Ending ending(CommandResult outcome) {
        String solution = outcome.folder
                .flatMap(folder -> outcome.files.stream()
                        .filter(name -> name.endsWith(".nc"))
                        .findFirst()
                        .map(name -> folder.resolve(name).toString()))
                .orElse("");
        return new Ending(
                solution,
                outcome.error().orElse(""),
                outcome.status() == Status.INVALID,
                outcome.onlySomeMembersFailed,
                outcome.warnings);
    }

    @Override
    public void close() {
        plans.forEach(ProblemPlan::close);
    }

    private record Recorder(ResultFiles files, ProgressLine line, CommandResult outcome) implements Observer {
        @Override
        public void progress(double fraction) {
            line.update(fraction);
        }

        @Override
        public void saved(Solution solution) {
            outcome.summary = Optional.of(solution.summary());
            files.saved(solution);
        }

        @Override
        public void finished(Member member, List<Solution> saved) {
            files.finished(member, saved);
        }

        void last(Solution solution) {
            boolean known = outcome.summary
                    .filter(saved -> saved.time().isPresent() && saved.time().equals(solution.time()))
                    .isPresent();
            outcome.summary = Optional.of(solution.summary());
            if (!known) {
                files.saved(solution);
            }
        }
    }
}
