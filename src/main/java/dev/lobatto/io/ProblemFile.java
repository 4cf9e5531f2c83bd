package dev.lobatto.io;

import dev.lobatto.expr.Parser;
import dev.lobatto.io.text.TextFile;
import dev.lobatto.io.toml.Document;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Values;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A problem file, read into the objects of the public interface.
 *
 * @param sweep the members, if the job is to be repeated
 * @param memberData the known fields of which each member has its own
 * @param checkpointSeconds the time between checkpoints, if the file sets it
 * @param sources the files that were read, the problem file first
 * @param settings the pairs that override the text
 * @param document the text, which also gives an error about this problem its line and column
 */
public record ProblemFile(
        Problem problem,
        Job job,
        Optional<Sweep> sweep,
        Map<String, Values> memberData,
        Optional<Double> checkpointSeconds,
        List<Path> sources,
        List<String> settings,
        Document document) {
    private static final int MOST_MEGABYTES = 4;

    private static ProblemFile of(
            SourceFiles sources,
            Document document,
            List<String> settings,
            Set<String> changing,
            Consumer<Warning> warnings) {
        Table root = document.root();
        Problem.Builder builder = TopLevel.read(root);
        NumberReader numbers = new NumberReader(builder);
        Optional<Sweep> sweep = root.find("sweep")
                .map(_ -> new SweepTable(root, new ParameterNames(root), numbers, sources, warnings).read(builder));
        Set<String> varied = new HashSet<>(changing);
        sweep.ifPresent(members -> members.names().forEach(name -> varied.add(Parser.canonical(name))));
        root.table("continuation")
                .find("parameter")
                .ifPresent(entry -> varied.add(Parser.canonical(entry.text().strip())));
        DomainTable.read(root.table("domain"), numbers, varied, builder);
        builder.solver(SolverTable.read(root.table("solver"), numbers));
        Job job = JobTables.read(root, numbers);
        Optional<Double> checkpointSeconds = root.table("time")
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
        numbers.refuseChangeOf(changing);
        DataTable.Loaded loaded = new DataTable(root, sources, warnings).load(builder.build(), job, document::explain);
        Optional<Batch> batch = loaded.batch(sweep);
        return new ProblemFile(
                loaded.problem(),
                job,
                batch.map(Batch::sweep).or(() -> sweep),
                batch.map(Batch::data).orElse(Map.of()),
                checkpointSeconds,
                sources.used(),
                List.copyOf(settings),
                document);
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

    /** Reads a file on a machine that has, for each of its sources, a copy under another path. */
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
            return of(sources, document, settings, Set.of(), warnings);
        } catch (InvalidInputException e) {
            throw e.place().isPresent() ? new InvalidInputException(document.explain(e)) : e;
        }
    }

    /** Returns the file for executions that change some parameters. Ranges follow those; other numbers may not hold them. */
    public ProblemFile varying(Set<String> parameters) {
        return of(
                new SourceFiles(sources.getFirst(), UnaryOperator.identity()), document, settings, parameters, _ -> {});
    }

    /** Returns the file with other members, which have no known fields of their own. */
    public ProblemFile with(Optional<Sweep> members) {
        return new ProblemFile(problem, job, members, Map.of(), checkpointSeconds, sources, settings, document);
    }

    /** Returns the members, if there are any, with their parameters and known fields. */
    public Optional<Batch> batch() {
        return sweep.map(members -> {
            Batch batch = Batch.of(members);
            for (Map.Entry<String, Values> field : memberData.entrySet()) {
                batch = batch.data(field.getKey(), field.getValue());
            }
            return batch;
        });
    }

    public Checkpoints checkpoints(Path folder) {
        return checkpointSeconds.map(Checkpoints.in(folder)::everySeconds).orElse(Checkpoints.in(folder));
    }
}
