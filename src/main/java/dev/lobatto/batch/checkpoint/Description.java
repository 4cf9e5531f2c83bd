package dev.lobatto.batch.checkpoint;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.AxisPoints;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Values;
import java.lang.foreign.ValueLayout;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides the numbers of an execution, as texts under the keys of a problem file, so that a checkpoint can
 * name what has changed. It is read from the getters of exported classes alone: those never change their names, and
 * a new setting is covered without a word here.
 */
public final class Description {
    /** Getters that do not bear on the result. */
    private static final Set<String> IGNORED =
            Set.of("title", "threads", "executor", "tuning", "toBuilder", "toString", "hashCode");

    /** Getters whose key has another name. The keys are part of the checkpoint format. */
    private static final Map<String, String> KEYS = Map.ofEntries(
            Map.entry("axes", "domain"),
            Map.entry("definitions", "define"),
            Map.entry("initials", "initial"),
            Map.entry("reports", "report"),
            Map.entry("size", "n"),
            Map.entry("family", "basis"),
            Map.entry("layerPosition", "map.at"),
            Map.entry("layerWidth", "map.width"),
            Map.entry("isComplex", "complex"),
            Map.entry("filterOrder", "filter_order"),
            Map.entry("saveEvery", "save_every"),
            Map.entry("maxStep", "max_step"),
            Map.entry("controlValue", "step, tolerance or cfl"),
            Map.entry("switching", "switch"),
            Map.entry("marks", "at"));

    /** Starts that Java gives are compared on so many points along an axis whose size is open. */
    private static final int SAMPLES = 17;

    final Problem problem;
    private final Map<String, String> entries = new LinkedHashMap<>();

    public Description(Model model, Job job, Optional<Sweep> sweep, Inputs inputs) {
        problem = model.problem();
        String kind = job.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        entries.put("the job", kind + (sweep.isPresent() ? " sweep" : ""));
        addGetters("", problem);
        addGetters(kind + ".", job);
        add("inputs", new TreeMap<>(inputs.parameters()));
        add("the given starts", inputs.starts().stream().sorted().toList());
        for (String name : inputs.starts()) {
            boolean number = model.variables().stream()
                    .anyMatch(variable ->
                            variable.domain() == 0 && (name.equals(variable.label()) || name.equals(variable.name())));
            add(
                    "the given start of " + name,
                    inputs.valuesOn(name, number ? List.of() : new AxisPoints(problem.axes(), nodes(problem), true)));
        }
        problem.data().forEach((name, given) -> {
            KnownValues data = (KnownValues) inputs.data().getOrDefault(name, given);
            add("the times of data." + name, data.times().length == 0 ? null : data.times());
            double[][] points = nodes(problem).toArray(double[][]::new);
            add("the values of data." + name, data.valuesOn(problem.axes(), false, points));
            add(
                    "the imaginary part of data." + name,
                    data.isComplex() ? data.valuesOn(problem.axes(), true, points) : null);
        });
        sweep.ifPresent(members -> {
            List<String> names = members.names();
            add("sweep", names);
            entries.put(
                    "the members of the sweep",
                    Fingerprint.exact(
                            (long) members.size() * names.size(),
                            at -> Objects.requireNonNull(members.parameters((int) (at / names.size()))
                                    .get(names.get((int) (at % names.size()))))));
        });
    }

    /** Adds the known fields that each member of a sweep has of its own, which are doubles. */
    public void addData(Map<String, Values> ofMembers) {
        ofMembers.forEach((name, values) -> add(
                "the members' values of data." + name, values.segment().toArray(ValueLayout.JAVA_DOUBLE_UNALIGNED)));
    }

    private static List<double[]> nodes(Problem problem) {
        List<double[]> nodes = new ArrayList<>();
        for (Basis basis : problem.axes().values()) {
            nodes.add(Axis.of(basis.size(basis.size().orElse(SAMPLES)), Padding.EXACT)
                    .grid()
                    .nodes()
                    .clone());
        }
        return nodes;
    }

    private void addGetters(String prefix, Object owner) {
        Method[] methods = owner.getClass().getDeclaredMethods();
        Arrays.sort(methods, Comparator.comparing(Method::getName));
        for (Method method : methods) {
            boolean getter = Modifier.isPublic(method.getModifiers())
                    && !Modifier.isStatic(method.getModifiers())
                    && method.getParameterCount() == 0
                    && method.getReturnType() != owner.getClass();
            if (getter && !IGNORED.contains(method.getName())) {
                try {
                    add(prefix + KEYS.getOrDefault(method.getName(), method.getName()), method.invoke(owner));
                } catch (ReflectiveOperationException e) {
                    throw new IllegalStateException(method + " is no plain getter", e);
                }
            }
        }
    }

    private void add(String key, @Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            entries.put(key, map.keySet().toString());
            map.forEach((name, entry) -> add(key + "." + name, entry));
        } else if (value instanceof List<?> list) {
            entries.put(key, list.size() + " entries");
            IntStream.range(0, list.size()).forEach(index -> add(key + "[" + index + "]", list.get(index)));
        } else if (value instanceof Optional<?> optional) {
            add(key, optional.orElse(null));
        } else if (value instanceof OptionalInt optional) {
            add(key, optional.isPresent() ? optional.getAsInt() : null);
        } else if (value instanceof OptionalDouble optional) {
            add(key, optional.isPresent() ? optional.getAsDouble() : null);
        } else if (value instanceof double[] numbers) {
            entries.put(key, Fingerprint.toRounding(numbers));
        } else if (value instanceof Data data) {
            add(key + ".complex", data.isComplex());
        } else if (value instanceof Enum<?> choice) {
            entries.put(key, choice.name().toLowerCase(Locale.ROOT));
        } else if (value == null || value instanceof String || value instanceof Number || value instanceof Boolean) {
            entries.put(key, value == null ? "not given" : value.toString());
        } else if (value instanceof Basis || value instanceof Solver || value instanceof Complex) {
            addGetters(key + ".", value);
        } else {
            throw new IllegalStateException("a checkpoint cannot describe " + key);
        }
    }

    Map<String, String> entries() {
        return entries;
    }

    /** Returns the first difference from a stored description. A key that the stored one lacks is newer than it. */
    Optional<String> differenceFrom(Map<String, String> stored) {
        for (Map.Entry<String, String> entry : stored.entrySet()) {
            String now = entries.getOrDefault(entry.getKey(), "not given");
            String was = entry.getValue();
            if (Fingerprint.is(was) && Fingerprint.is(now)) {
                if (!Fingerprint.agree(was, now)) {
                    return Optional.of("there is a difference in " + entry.getKey());
                }
            } else if (!now.equals(was)) {
                return Optional.of(entry.getKey() + " was " + was + " and is now " + now);
            }
        }
        return Optional.empty();
    }
}
