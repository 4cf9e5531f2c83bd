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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * {@code [sweep]}: the product of its lists, ranges and file, the last key varying fastest. With {@code samples}, the
 * ranges that have no count are sampled together, and are one factor, in the place of the first.
 */
record SweepTable(
        Table root, ParameterNames parameters, NumberReader numbers, SourceFiles sources, Consumer<Warning> warnings) {
    private static final int MOST_MEGABYTES = 256;
    private static final String RANGE = "{ from = 0, to = 1, count = 11 }";

    private static final String SAMPLES = "samples";
    private static final String SAMPLING = "{ count = 1000, method = \"sobol\", seed = 1 }";

    private enum Method {
        LATIN_HYPERCUBE,
        SOBOL
    }

    private enum Spacing {
        LINEAR,
        LOG
    }

    /** Reads the members, and adds to the problem each parameter that only the sweep gives values to. */
    Sweep read(Problem.Builder builder) {
        Sweep sweep = factors().stream()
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

    private List<Sweep> factors() {
        Optional<Entry> samples = root.table("sweep").find(SAMPLES).filter(this::asksForSamples);
        List<Sweep> factors = new ArrayList<>();
        int box = -1;
        for (Map.Entry<String, Entry> named : root.table("sweep").entries().entrySet()) {
            Entry entry = named.getValue();
            if (samples.isPresent() && named.getKey().equals(SAMPLES)) {
                continue;
            }
            boolean sampled = samples.isPresent()
                    && entry.isTable()
                    && entry.table().find("count").isEmpty();
            Sweep factor = factor(named.getKey(), entry, sampled);
            if (sampled && box >= 0) {
                factors.set(box, factors.get(box).times(factor));
            } else {
                box = sampled ? factors.size() : box;
                factors.add(factor);
            }
        }
        if (samples.isPresent()) {
            if (box < 0) {
                throw samples.get()
                        .error(
                                "there is nothing to sample; give a range with no count, as in nu = { from = 0, to = 1 }");
            }
            factors.set(box, sampled(factors.get(box), samples.get()));
        }
        return factors;
    }

    /** A user's own parameter keeps the name. A table with no ends cannot be its range, so that still asks for samples. */
    private boolean asksForSamples(Entry entry) {
        return !parameters.contains(SAMPLES)
                || (entry.isTable()
                        && entry.table().find("from").isEmpty()
                        && entry.table().find("to").isEmpty());
    }

    private Sweep sampled(Sweep box, Entry samples) {
        if (!samples.isTable()) {
            return box.latinHypercube(numbers.whole(samples), 0);
        }
        Table table = samples.table();
        table.allowOnly(List.of("count", "method", "seed"));
        int count = numbers.whole(table.require("count", SAMPLING));
        int seed = table.find("seed").map(numbers::whole).orElse(0);
        return switch (table.find("method")
                .map(entry -> entry.keyword(Method.class))
                .orElse(Method.LATIN_HYPERCUBE)) {
            case LATIN_HYPERCUBE -> box.latinHypercube(count, seed);
            case SOBOL -> box.sobol(count, seed);
        };
    }

    private Sweep factor(String name, Entry entry, boolean sampled) {
        if (name.equals("file") && entry.isText()) {
            return file(entry);
        }
        if (!parameters.contains(name)) {
            boolean misplaced = name.equals("method") || name.equals("seed");
            throw entry.error(parameters.refusal(name)
                    + (misplaced ? "; to choose the samples, write samples = " + SAMPLING : ""));
        }
        if (entry.isTable()) {
            return range(name, entry.table(), sampled);
        }
        if (entry.list().isEmpty()) {
            throw entry.error("the list is empty; give at least one value");
        }
        return Sweep.over(name, numbers.reals(entry));
    }

    private Sweep range(String name, Table table, boolean sampled) {
        table.allowOnly(List.of("from", "to", "count", "spacing"));
        double from = numbers.real(table.require("from", RANGE));
        double to = numbers.real(table.require("to", RANGE));
        int count = sampled ? 1 : numbers.whole(table.require("count", RANGE));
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
