package dev.lobatto.io;

import dev.lobatto.io.data.DataFile;
import dev.lobatto.io.data.GriddedData;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code [data]}: known fields from files, written {@code FILE}, {@code FILE:NAME} or {@code FILE:NAME[3, -1]}. */
record DataTable(Table root, SourceFiles sources, Consumer<Warning> warnings) {
    private static final String INTERPOLATED = "interpolated";
    private static final Pattern SELECTOR =
            Pattern.compile("(?::([^:/\\\\\\[]++))?(?:\\[ *+(-?\\d{1,9}(?: *+, *+-?\\d{1,9}){0,7}) *+])?$");

    /** Returns the problem with its known fields. */
    Problem addTo(Problem problem) {
        Problem.Builder builder = problem.toBuilder();
        root.table("data")
                .entries()
                .forEach((name, entry) ->
                        builder.data(name, load(name, entry, problem).data()));
        return root.find("data").isEmpty() ? problem : builder.build();
    }

    private GriddedData load(String name, Entry entry, Problem problem) {
        String text = entry.text().strip();
        Matcher selector = SELECTOR.matcher(text);
        String fileName = selector.find() ? text.substring(0, selector.start()) : text;
        String variable = selector.group(1) == null ? name : selector.group(1).strip();
        List<Integer> indices = selector.group(2) == null
                ? List.of()
                : Stream.of(selector.group(2).split(" *, *"))
                        .map(Integer::valueOf)
                        .toList();
        Path file = sources.named(entry, fileName);
        GriddedData data;
        try {
            data = new GriddedData(
                    DataFile.read(
                            file, variable, indices, List.copyOf(problem.axes().keySet())),
                    problem.axes());
        } catch (InvalidInputException e) {
            throw entry.error(file + ": " + e.reason());
        }
        if (data.data().isComplex() && !problem.isComplex()) {
            throw entry.error(file + ": the values are complex, but the problem is real");
        }
        if (!data.roughAxes().isEmpty()) {
            warnings.accept(new Warning(
                    INTERPOLATED,
                    entry.key() + " is not on a spectral grid along " + Wording.listed(data.roughAxes(), "and")
                            + ", so it was interpolated by cubics, which limits its accuracy"));
        }
        return data;
    }
}
