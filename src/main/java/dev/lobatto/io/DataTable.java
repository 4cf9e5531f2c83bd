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
    private static final Pattern BRACKETS = Pattern.compile("\\[([^\\[\\]/]*+)]$");
    private static final Pattern INDICES = Pattern.compile("-?\\d{1,9}(?: *+, *+-?\\d{1,9}){0,7}");
    private static final Pattern EXTENSION = Pattern.compile("\\.\\p{Alpha}\\w*+ *+$");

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
        List<Integer> indices = List.of();
        Matcher brackets = BRACKETS.matcher(text);
        if (brackets.find()) {
            String listed = brackets.group(1).strip();
            if (!INDICES.matcher(listed).matches()) {
                throw entry.error(
                        Wording.quoted(brackets.group())
                                + " must list whole numbers, which fix the first dimensions, as in \"solution.nc:u[3, -1]\"; the other dimensions are read whole");
            }
            indices = Stream.of(listed.split(" *, *")).map(Integer::valueOf).toList();
            text = text.substring(0, brackets.start()).strip();
        }
        int end = endOfFileName(entry, text);
        String fileName = text.substring(0, end).strip();
        String named = text.substring(end).replaceFirst("^:+", "").strip();
        String variable = named.isEmpty() ? name : named;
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
                    Warning.INTERPOLATED,
                    entry.key() + " is not on a spectral grid along " + Wording.listed(data.roughAxes(), "and")
                            + ", so it was interpolated by cubics, which limits its accuracy"));
        }
        data.doubt()
                .ifPresent(
                        pairing -> warnings.accept(
                                new Warning(
                                        Warning.DIMENSION_ORDER,
                                        "in " + entry.key() + " the dimensions " + pairing
                                                + " by position, though their names suggest another order; if the field is transposed, name them after the axes")));
        return data;
    }

    /** A colon may also belong to the path, as after a drive letter, so the files that exist decide before the spelling. */
    private int endOfFileName(Entry entry, String text) {
        if (sources.exists(entry, text)) {
            return text.length();
        }
        for (int colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
            if (sources.exists(entry, text.substring(0, colon).strip())) {
                return colon;
            }
        }
        int last = text.lastIndexOf(':');
        boolean separates = last >= 0
                && (text.substring(last).matches("[^/\\\\]*")
                        || EXTENSION.matcher(text.substring(0, last)).find());
        return separates ? last : text.length();
    }
}
