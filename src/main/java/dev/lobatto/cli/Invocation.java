package dev.lobatto.cli;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.expr.NearNames;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.result.Json;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One use of the command line, from its arguments to its exit code. Nothing that is thrown leaves it. */
final class Invocation {
    /** Set to anything in the environment, this adds the stack trace to a failure, for those who work on Lobatto. */
    private static final String TRACE_VARIABLE = "LOBATTO_TRACE";

    private static final List<String> COMMANDS = List.of("run", "explain", "bench");

    private final Terminal terminal;
    private final Function<ProblemFile, Optional<ComputeCluster>> clusters;
    private final CommandResult outcome = new CommandResult();
    private @Nullable ProblemFile file;

    private Invocation(Terminal terminal, Function<ProblemFile, Optional<ComputeCluster>> clusters) {
        this.terminal = terminal;
        this.clusters = clusters;
    }

    static int run(List<String> typed, Terminal terminal) {
        return run(typed, terminal, _ -> Optional.empty());
    }

    static int run(List<String> typed, Terminal terminal, Function<ProblemFile, Optional<ComputeCluster>> clusters) {
        Invocation invocation = new Invocation(terminal, clusters);
        boolean json = typed.contains("--json");
        try {
            CommandOptions arguments = CommandOptions.parse(typed);
            json = arguments.json;
            invocation.dispatch(arguments);
        } catch (IOException | RuntimeException | Error e) {
            invocation.outcome.fail(invocation.explain(e));
        }
        return invocation.print(json);
    }

    private void dispatch(CommandOptions arguments) throws IOException {
        if (arguments.version) {
            outcome.text = Optional.of(Version.describe());
        } else if (arguments.help || arguments.command().equals(Optional.of("help"))) {
            outcome.text = Optional.of(CommandOptions.USAGE);
        } else {
            String command = arguments
                    .command()
                    .orElseThrow(() -> new InvalidInputException("name a command\n" + CommandOptions.USAGE));
            if (!COMMANDS.contains(command)) {
                String hint = NearNames.hint(command, COMMANDS);
                throw new InvalidInputException(
                        "'" + command + "' is not a command" + (hint.isEmpty() ? "; write lobatto run FILE" : hint));
            }
            if (command.equals("bench")) {

                outcome.text = Optional.of(BenchCommand.run(arguments, terminal.interrupted()));
            } else {
                solve(command.equals("run"), arguments);
            }
        }
    }

    private void solve(boolean execute, CommandOptions arguments) throws IOException {
        ProblemFile read = ProblemFile.read(arguments.file(), arguments.settings, outcome.warnings::add);
        file = read;
        Stopwatch planning = new Stopwatch();
        try (PlannedFile plan = new PlannedFile(read, arguments.threads)) {
            outcome.planSeconds = planning.seconds();
            if (execute) {
                clusters.apply(read).ifPresent(plan::distribute);
                new RunCommand(arguments, terminal, read, outcome).run(plan, this::explain);
            } else {
                if (read.job() instanceof Time) {
                    plan.checkStart();
                }
                outcome.text = Optional.of(plan.describe().stripTrailing());
            }
        }
    }

    private Fault explain(Throwable thrown) {
        if (System.getenv(TRACE_VARIABLE) != null) {
            thrown.printStackTrace(terminal.err());
        }
        return Fault.of(thrown, file);
    }

    private int print(boolean json) {
        if (json) {
            new Json(terminal.out()).print(JsonOutput.of(outcome));
        } else {
            TextOutput.lines(outcome).forEach(terminal::print);
        }
        terminal.out().flush();
        outcome.warnings.forEach(
                warning -> terminal.complain("warning (" + warning.code() + "): " + warning.message()));
        outcome.error().ifPresent(message -> terminal.complain("error: " + message));
        return outcome.status().exitCode;
    }
}
