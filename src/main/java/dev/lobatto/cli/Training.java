package dev.lobatto.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs small problems of each kind in one JVM, so that the launcher can archive the classes that they load and link. */
public final class Training {
    /** Only the problems whose names start so get pictures, which take longer than they do. */
    private static final String DRAWN = "drawn-";

    private Training() {}

    /** Takes the folder of the problems and a folder for their results. */
    public static void main(String[] args) throws IOException, InterruptedException {
        String out = Path.of(args[1], "out").toString();
        try (Stream<Path> problems = Files.list(Path.of(args[0]))) {
            for (Path problem : problems.sorted().toList()) {
                Stream<String> options = problem.getFileName().toString().startsWith(DRAWN)
                        ? Stream.of()
                        : Stream.of("--json", "--no-plots", "--threads", "2", "--set", "title=training");
                List<String> command = Stream.concat(
                                Stream.of("run", problem.toString(), "--out", out, "--overwrite"), options)
                        .toList();
                Main.execute(command, _ -> Optional.empty());
            }
        }
    }
}
