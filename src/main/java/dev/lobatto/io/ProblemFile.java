package dev.lobatto.io;

import dev.lobatto.io.text.TextFile;
import dev.lobatto.io.toml.Document;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A problem file, read into the objects of the public interface. */
public final class ProblemFile {
    private static final int MOST_MEGABYTES = 4;

    private final Document document;
    private final SourceFiles sources;
    private final List<String> settings;
    private final Problem problem;
    private final Job job;

    private final Optional<Sweep> sweep;
    private final Optional<Double> checkpointSeconds;

    private ProblemFile(SourceFiles sources, Document document, List<String> settings, Consumer<Warning> warnings) {
        this.document = document;
        this.sources = sources;
        this.settings = List.copyOf(settings);
        Table root = document.root();
        Problem.Builder builder = TopLevel.read(root);
        NumberReader numbers = new NumberReader(builder);
        sweep = root.find("sweep").map(_ -> new SweepTable(root, numbers, sources, warnings).read(builder));
        DomainTable.read(root.table("domain"), numbers).forEach(builder::axis);
        builder.solver(SolverTable.read(root.table("solver"), numbers));
        job = JobTables.read(root, numbers);
        checkpointSeconds = root.table("time")
                .find("checkpoint_seconds")
                .or(() -> root.table("solver").find("checkpoint_seconds"))
                .map(entry -> {
                    double seconds = numbers.real(entry);
                    if (seconds < 0) {
                        throw entry.error("must not be negative");
                    }
                    return seconds;
                });
        sweep.ifPresent(members -> numbers.refuseDependenceOn(members.names()));
        problem = new DataTable(root, sources, warnings).addTo(builder.build());
    }

    /**
     * Reads a file.
     *
     * @param file the problem file; other files that it names are looked for beside it
     * @param settings {@code KEY=VALUE} pairs that override the file, in order
     * @param warnings receives doubts about the files
     * @throws InvalidInputException with a message that already names the file, the line and the column
     */
    public static ProblemFile read(Path file, List<String> settings, Consumer<Warning> warnings) {
        return read(file, settings, warnings, UnaryOperator.identity());
    }

    /** Reads a file on a machine that has, for each of its {@link #sources}, a copy under another path. */
    public static ProblemFile read(
            Path file, List<String> settings, Consumer<Warning> warnings, UnaryOperator<Path> copies) {
        SourceFiles sources = new SourceFiles(file, copies);
        String text;
        try {
            text = TextFile.read(sources.problem(), MOST_MEGABYTES, warnings);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(file + ": " + e.reason());
        }
        Document document = new Document(file.toString(), text);
        try {
            Settings.apply(settings, document);
            return new ProblemFile(sources, document, settings, warnings);
        } catch (InvalidInputException e) {
            throw e.place().isPresent() ? new InvalidInputException(document.explain(e)) : e;
        }
    }

    /** Returns the equations with their domain. */
    public Problem problem() {
        return problem;
    }

    /** Returns what the file asks for. */
    public Job job() {
        return job;
    }

    /** Returns the members, if the job is to be repeated. */
    public Optional<Sweep> sweep() {
        return sweep;
    }

    /** Returns the checkpoints that the file asks for, in a folder. */
    public Checkpoints checkpoints(Path folder) {
        return checkpointSeconds.map(Checkpoints.in(folder)::everySeconds).orElse(Checkpoints.in(folder));
    }

    /** Returns the files that were read, the problem file first. */
    public List<Path> sources() {
        return sources.used();
    }

    /** Returns the text of the file. */
    public String text() {
        return document.text();
    }

    /** Returns the settings that override the text. */
    public List<String> settings() {
        return settings;
    }

    /** Returns the message of an error about this problem, led by the file, line and column that it belongs to. */
    public String explain(InvalidInputException error) {
        return document.explain(error);
    }
}
