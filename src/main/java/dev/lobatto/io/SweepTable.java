package dev.lobatto.io;

import dev.lobatto.io.text.NumberTable;
import dev.lobatto.io.text.TextFile;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** {@code [sweep]}: the product of its lists, ranges and file, the last key varying fastest. */
record SweepTable(
        Table root, ParameterNames parameters, NumberReader numbers, SourceFiles sources, Consumer<Warning> warnings) {
    private static final int MOST_MEGABYTES = 256;
    private static final String RANGE = "{ from = 0, to = 1, count = 11 }";

    private enum Spacing {
        LINEAR,
        LOG
    }

    /** Reads the members, and adds to the problem each parameter that only the sweep gives values to. */
    Sweep read(Problem.Builder builder) {
        Sweep sweep = root.table("sweep").entries().entrySet().stream()
                .map(named -> factor(named.getKey(), named.getValue()))
                .reduce(Sweep::times)
                .orElseThrow(() -> new InvalidInputException("sweep", "name a parameter, as in nu = " + RANGE));
        sweep.parameters(0).forEach((name, value) -> {
            if (root.table("parameters").find(name).isEmpty()) {
                builder.parameter(name, value);
            }
        });
        numbers.refresh();
        return sweep;
    }

    private Sweep factor(String name, Entry entry) {
        if (name.equals("file") && entry.isText()) {
            return file(entry);
        }
        if (!parameters.contains(name)) {
            throw entry.error(parameters.refusal(name));
        }
        if (entry.isTable()) {
            return range(name, entry.table());
        }
        if (entry.list().isEmpty()) {
            throw entry.error("the list is empty; give at least one value");
        }
        return Sweep.over(name, numbers.reals(entry));
    }

    private Sweep range(String name, Table table) {
        table.allowOnly(List.of("from", "to", "count", "spacing"));
        double from = numbers.real(table.require("from", RANGE));
        double to = numbers.real(table.require("to", RANGE));
        int count = numbers.whole(table.require("count", RANGE));
        Spacing spacing =
                table.find("spacing").map(entry -> entry.keyword(Spacing.class)).orElse(Spacing.LINEAR);
        return switch (spacing) {
            case LINEAR -> Sweep.linear(name, from, to, count);
            case LOG -> Sweep.logarithmic(name, from, to, count);
        };
    }

    private Sweep file(Entry entry) {
        Path file = sources.named(entry, entry.text());
        try {
            NumberTable table = NumberTable.read(
                    TextFile.read(file, MOST_MEGABYTES, warnings), parameters::containsInAnyCase, this::checkColumn);
            return Sweep.table(table.names().stream().map(parameters::meantBy).toList(), table.rows());
        } catch (InvalidInputException e) {
            throw entry.error(file + ": " + e.reason());
        }
    }

    private void checkColumn(String header) {
        String name = parameters.meantBy(header);
        if (root.table("parameters").find(name).filter(Entry::isSetting).isPresent()) {
            throw new InvalidInputException("the column '" + name + "' would override --set " + name + "; drop one");
        }
    }
}
