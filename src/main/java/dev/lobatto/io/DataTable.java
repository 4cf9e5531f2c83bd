package dev.lobatto.io;

import dev.lobatto.expr.Parser;
import dev.lobatto.io.data.DataFile;
import dev.lobatto.io.data.GriddedData;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code [data]}: known fields from files, written {@code FILE}, {@code FILE:NAME} or {@code FILE:NAME[3, -1]}. */
final class DataTable {
    private static final String INTERPOLATED = "interpolated";
    private static final Pattern SELECTOR =
            Pattern.compile("(?::([^:/\\\\\\[]++))?(?:\\[ *+(-?\\d{1,9}(?: *+, *+-?\\d{1,9}){0,7}) *+])?$");

    private final Table root;
    private final Path problemFile;
    private final Consumer<Warning> warnings;

    DataTable(Table root, Path problemFile, Consumer<Warning> warnings) {
        this.root = root;
        this.problemFile = problemFile;
        this.warnings = warnings;
    }

    /** Returns whether an entry of [initial] is the name of a field from a file. */
    static boolean isStart(Table root, Entry initial) {
        return initial.isText()
                && root.table("data").find(initial.text().strip()).isPresent();
    }

    /** Reads the fields, and returns the starts that they give. */
    Inputs read(Problem problem) {
        Inputs inputs = Inputs.none();
        for (Map.Entry<String, Entry> named : root.table("data").entries().entrySet()) {
            String name = named.getKey();
            checkUse(name, named.getValue(), problem);
            GriddedData data = load(name, named.getValue(), problem);
            for (Map.Entry<String, Entry> initial :
                    root.table("initial").entries().entrySet()) {
                if (Parser.canonical(initial.getValue().text().strip()).equals(name)) {
                    inputs = withStart(inputs, initial.getKey(), data);
                }
            }
        }
        return inputs;
    }

    private static Inputs withStart(Inputs inputs, String unknown, GriddedData data) {
        return data.isComplex()
                ? inputs.startOnGrid("re(" + unknown + ")", points -> data.valuesOn(0, points))
                        .startOnGrid("im(" + unknown + ")", points -> data.valuesOn(1, points))
                : inputs.startOnGrid(unknown, points -> data.valuesOn(0, points));
    }

    private void checkUse(String name, Entry entry, Problem problem) {
        boolean taken = Stream.of(
                        problem.axes().keySet(),
                        problem.parameters().keySet(),
                        problem.definitions().keySet(),
                        Set.copyOf(problem.unknowns()),
                        Set.copyOf(problem.scalars()))
                .anyMatch(names -> names.contains(name));
        if (taken || !Parser.isName(name)) {
            throw entry.error("give the field a name of its own, as in start = \"old/solution.nc:u\","
                    + " and write u = \"start\" under [initial]");
        }
        ParameterNames.expressions(root)
                .filter(use -> !(use.key().startsWith("initial.") && isStart(root, use)))
                .filter(use -> ParameterNames.namesIn(use).anyMatch(name::equals))
                .findFirst()
                .ifPresent(use -> {
                    throw use.error(Wording.quoted(name) + " comes from [data], which in an expression is not supported"
                            + " by this version; it can be a whole start, as in u = \"" + name + "\" under [initial]");
                });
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
        Path file = entry.path(problemFile, fileName);
        GriddedData data;
        try {
            data = new GriddedData(
                    DataFile.read(
                            file, variable, indices, List.copyOf(problem.axes().keySet())),
                    problem.axes());
        } catch (InvalidInputException e) {
            throw entry.error(file + ": " + e.reason());
        }
        if (data.isComplex() && !problem.isComplex()) {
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
