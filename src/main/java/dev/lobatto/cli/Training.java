package dev.lobatto.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs small problems of each kind in one JVM, so that the launcher can archive the classes that they load. */
public final class Training {
    private Training() {}

    /** Takes the folder of the problems and a folder for their results. */
    public static void main(String[] args) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Terminal terminal = new Terminal(nowhere, nowhere, false, () -> false);
        try (Stream<Path> problems = Files.list(Path.of(args[0]))) {
            for (Path problem : problems.sorted().toList()) {
                String file = problem.toString();
                String out = Path.of(args[1], "out").toString();
                Invocation.run(List.of("run", file, "--out", out, "--overwrite"), terminal);
                Invocation.run(List.of("run", file, "--out", out, "--overwrite", "--json", "--no-plots"), terminal);
            }
        }
    }
}
