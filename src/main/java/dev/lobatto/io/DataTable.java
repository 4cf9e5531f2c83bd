package dev.lobatto.io;

import dev.lobatto.expr.Parser;
import dev.lobatto.io.data.DataFile;
import dev.lobatto.io.data.GriddedData;
import dev.lobatto.io.data.Indices;
import dev.lobatto.io.data.StoredArray.Stack;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code [data]}: known fields from files, written {@code FILE}, {@code FILE:NAME} or {@code FILE:NAME[3, :]}. */
record DataTable(Table root, SourceFiles sources, Consumer<Warning> warnings) {
    private static final Pattern BRACKETS = Pattern.compile("\\[([^\\[\\]/]*+)]$");
    private static final Pattern INDICES = Pattern.compile("(?::|-?\\d{1,9})(?: *+, *+(?::|-?\\d{1,9})){0,7}");
    private static final Pattern EXTENSION = Pattern.compile("\\.\\p{Alpha}\\w*+ *+$");

    /**
     * What the table holds.
     *
     * @param problem with its known fields, which are those of the first member where members differ
     * @param members the fields that do
     */
    record Loaded(Problem problem, Map<String, GriddedData> members) {
        /** Returns the members with their fields, and with the parameters of a sweep if there is one. */
        Optional<Batch> batch(Optional<Sweep> sweep) {
            Batch batch = null;
            String sized = "[sweep]";
            for (Map.Entry<String, GriddedData> named : members.entrySet()) {
                String name = named.getKey();
                int count = named.getValue().records();
                if (batch == null) {
                    batch = sweep.isPresent() ? Batch.of(sweep.get()) : Batch.of(count);
                    sized = sweep.isPresent() ? sized : "data." + name;
                }
                if (count != batch.size()) {
                    throw new InvalidInputException(
                            "data." + name, "this has " + count + " members, but " + sized + " has " + batch.size());
                }
                List<double[]> parts = named.getValue().onGrid();
                batch = parts.size() == 1
                        ? batch.data(name, Values.of(parts.getFirst()))
                        : batch.data("re(" + name + ")", Values.of(parts.getFirst()))
                                .data("im(" + name + ")", Values.of(parts.getLast()));
            }
            return Optional.ofNullable(batch);
        }
    }

    /** Reads the fields, and of a series in time what the job needs. {@code explain} gives a fault its file and line. */
    Loaded load(Problem problem, Job job, Function<InvalidInputException, String> explain) {
        if (root.find("data").isEmpty()) {
            return new Loaded(problem, Map.of());
        }
        Problem.Builder builder = problem.toBuilder();
        Map<String, GriddedData> members = new LinkedHashMap<>();
        root.table("data").entries().forEach((name, entry) -> {
            GriddedData data = read(name, entry, problem, job);
            builder.data(name, data.data());
            if (data.stack() == Stack.MEMBERS) {
                members.put(name, data);
            }
            doubt(
                    data,
                    job instanceof Time && drives(name, problem),
                    (code, reason) -> warnings.accept(new Warning(
                            code,
                            explain.apply(entry.error(reason))
                                    .lines()
                                    .findFirst()
                                    .orElseThrow())));
        });
        return new Loaded(builder.build(), members);
    }

    private static void doubt(GriddedData data, boolean drives, BiConsumer<String, String> warn) {
        if (!data.roughAxes().isEmpty()) {
            warn.accept(
                    Warning.INTERPOLATED,
                    "this is not on a spectral grid along " + Wording.listed(data.roughAxes(), "and")
                            + ", so it was interpolated by cubics, which limits its accuracy");
        }
        data.doubt()
                .ifPresent(
                        pairing -> warn.accept(
                                Warning.DIMENSION_ORDER,
                                "the dimensions " + pairing
                                        + " by position, though their names suggest another order; if the field is transposed, name them after the axes"));
        if (drives && data.stack() == Stack.LAST) {
            warn.accept(
                    Warning.LAST_RECORD,
                    "the last of its records holds for the whole run; write the index ':' to follow them in time,"
                            + " as in \"forcing.nc:f[:]\", or -1 to keep the last");
        }
    }

    /** Returns whether an equation or a condition names a field, by itself or through definitions. */
    private static boolean drives(String field, Problem problem) {
        List<String> texts = new ArrayList<>(problem.equations());
        texts.addAll(problem.conditions());
        Map<String, String> definitions = new HashMap<>();
        problem.definitions().forEach((name, text) -> definitions.put(Parser.canonical(name), text));
        for (int i = 0; i < texts.size(); i++) {
            for (String word : Parser.canonical(texts.get(i)).split("[^\\p{L}\\p{N}\\p{M}_]+", -1)) {
                if (word.equals(Parser.canonical(field))) {
                    return true;
                }
                Optional.ofNullable(definitions.remove(word)).ifPresent(texts::add);
            }
        }
        return false;
    }

    private GriddedData read(String name, Entry entry, Problem problem, Job job) {
        String text = entry.text().strip();
        List<Integer> indices = List.of();
        Matcher brackets = BRACKETS.matcher(text);
        if (brackets.find()) {
            String listed = brackets.group(1).strip();
            if (!INDICES.matcher(listed).matches()) {
                throw entry.error(Wording.quoted(brackets.group())
                        + " must list whole numbers, which fix the first dimensions, as in \"solution.nc:u[3, -1]\","
                        + " or ':' for all times or all members; the other dimensions are read whole");
            }
            indices = Stream.of(listed.split(" *, *"))
                    .map(index -> index.equals(":") ? Indices.ALL : Integer.parseInt(index))
                    .toList();
            text = text.substring(0, brackets.start()).strip();
        }
        int end = endOfFileName(entry, text);
        String fileName = text.substring(0, end).strip();
        String named = text.substring(end).replaceFirst("^:+", "").strip();
        String variable = named.isEmpty() ? name : named;
        Path file = sources.named(entry, fileName);
        Indices wanted = job instanceof Time time
                ? new Indices(indices, time.start(), time.end())
                : new Indices(indices, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        GriddedData data;
        try {
            data = new GriddedData(
                    DataFile.read(
                            file, variable, wanted, List.copyOf(problem.axes().keySet())),
                    problem.axes());
        } catch (InvalidInputException e) {
            throw entry.error(file + ": " + e.reason());
        }
        if (data.data().isComplex() && !problem.isComplex()) {
            throw entry.error(file + ": the values are complex, but the problem is real");
        }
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
