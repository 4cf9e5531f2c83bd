package dev.lobatto.io.result;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * solution.nc. It is streamed on the grid of the first solution. Where sizes are automatic a later one may be finer,
 * so the rows are then also kept, as far as memory allows, and written again at the end on the finest grid.
 */
final class SolutionFile implements Closeable {
    private static final String COARSE_OUTPUT = "coarse-output";
    private static final int SHARE_OF_HEAP = 8;
    private static final int BYTES_OF_A_ROW = 1024;

    private final Path path;
    private final Contents contents;
    private final Optional<Solution> example;
    private final Grid first;
    private final Dataset streamed;
    private final List<Row> kept = new ArrayList<>();
    private long spareBytes = Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP;
    private Grid finest;

    SolutionFile(Path path, Contents contents, Optional<Solution> example) throws IOException {
        this.path = path;
        this.contents = contents;
        this.example = example;
        first = example.map(Grid.NONE::refinedFor).orElse(Grid.NONE);
        finest = first;
        streamed = new Dataset(path, contents, first, example);
    }

    void append(Row row) throws IOException {
        streamed.append(row);
        if (contents.withFields() && contents.hasAutomaticSize()) {
            keep(row);
        }
    }

    /** Returns a warning if the file cannot be given the finest grid. */
    Optional<Warning> shortfall() {
        return isRefined() && spareBytes < 0
                ? Optional.of(new Warning(
                        COARSE_OUTPUT,
                        "solution.nc samples every solution on the grid of the first, though later ones needed a finer"
                                + " one; set n in [domain] to save them whole"))
                : Optional.empty();
    }

    void finish(Optional<String> error, List<Warning> warnings) throws IOException {
        streamed.finish(error, warnings);
        if (isRefined() && spareBytes >= 0) {
            streamed.close();
            Path finer = path.resolveSibling(path.getFileName() + ".part");
            Files.deleteIfExists(finer);
            try {
                try (Dataset dataset = new Dataset(finer, contents, finest, example)) {
                    for (Row row : kept) {
                        dataset.append(row);
                    }
                    dataset.finish(error, warnings);
                }
                Files.move(finer, path, ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(finer);
            }
        }
    }

    @Override
    public void close() throws IOException {
        streamed.close();
    }

    private boolean isRefined() {
        return finest.points() > first.points();
    }

    private void keep(Row row) {
        spareBytes -= BYTES_OF_A_ROW;
        for (Frame frame : row.frames()) {
            finest = finest.refinedFor(frame.solution());
            spareBytes -= 2L
                    * Double.BYTES
                    * finest.points()
                    * frame.solution().fieldNames().size();
        }
        if (spareBytes >= 0) {
            kept.add(row);
        } else {
            kept.clear();
        }
    }
}
