package dev.lobatto.io;

import dev.lobatto.io.toml.Entry;
import dev.lobatto.plan.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** The problem file and the files that it names: which they are, and where their contents are to be read. */
final class SourceFiles {
    private final Path problemFile;
    private final UnaryOperator<Path> copies;
    private final List<Path> used = new ArrayList<>();

    SourceFiles(Path problemFile, UnaryOperator<Path> copies) {
        this.problemFile = problemFile;
        this.copies = copies;
        used.add(problemFile);
    }

    Path problem() {
        return copies.apply(problemFile);
    }

    Path named(Entry entry, String name) {
        return use(entry.path(problemFile, name));
    }

    boolean exists(Entry entry, String name) {
        try {
            return Files.isRegularFile(entry.path(problemFile, name));
        } catch (InvalidInputException noPath) {
            return false;
        }
    }

    /** Returns the paths as they were named, that of the problem file first. */
    List<Path> used() {
        return used.stream().distinct().toList();
    }

    private Path use(Path path) {
        used.add(path);
        return copies.apply(path);
    }
}
