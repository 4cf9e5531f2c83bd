package dev.lobatto.batch.checkpoint;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.field.Field;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.model.Model;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides the numbers of an execution, as texts under the keys of a problem file, so that a checkpoint can
 * name what has changed. It is read from the public getters of the problem and the job: those never change their names, and
 * a new setting is covered without a word here.
 */
public final class Description {
    /** Getters that do not bear on the result. */
    private static final Set<String> IGNORED =
            Set.of("title", "threads", "executor", "tuning", "toBuilder", "toString", "hashCode");

    private static final Map<String, String> KEYS = Map.of(
            "axes",
            "domain",
            "definitions",
            "define",
            "initials",
            "initial",
            "reports",
            "report",
            "size",
            "n",
            "family",
            "basis",
            "isComplex",
            "complex",
            "saveEvery",
            "save_every",
            "controlValue",
            "step, tolerance or cfl");

    /** Starts that Java gives are compared on so many points along an axis whose size is open. */
    private static final int SAMPLES = 17;

    private final Map<String, String> entries = new LinkedHashMap<>();

    /** Describes an execution. */
    public Description(Model model, Job job, Optional<Sweep> sweep, Inputs inputs) {
        Problem problem = model.problem();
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
            add("the given start of " + name, inputs.valuesOn(name, number ? List.of() : nodes(problem)));
        }
        problem.data().forEach((name, data) -> {
            double[][] points = nodes(problem).toArray(double[][]::new);
            add("the values of data." + name, data.valuesOn(problem.axes(), false, points));
            add(
                    "the imaginary part of data." + name,
                    data.isComplex() ? data.valuesOn(problem.axes(), true, points) : null);
        });
        sweep.ifPresent(members -> {
            add("sweep", members.names());
            DoubleStream values = IntStream.range(0, members.size())
                    .mapToObj(members::parameters)
                    .flatMapToDouble(member -> member.values().stream().mapToDouble(value -> value));
            entries.put("the members of the sweep", digest(values));
        });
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
            entries.put(key, "given");
            add(key, optional.orElse(null));
        } else if (value instanceof OptionalInt optional) {
            add(key, optional.isPresent() ? optional.getAsInt() : null);
        } else if (value instanceof OptionalDouble optional) {
            add(key, optional.isPresent() ? optional.getAsDouble() : null);
        } else if (value instanceof double[] numbers) {
            entries.put(key, digest(Arrays.stream(numbers)));
        } else if (value instanceof Field field) {
            add(key, List.of(field.real().values(), field.imaginary().values()));
        } else if (value instanceof Enum<?> choice) {
            entries.put(key, choice.name().toLowerCase(Locale.ROOT));
        } else if (value == null || value instanceof String || value instanceof Number || value instanceof Boolean) {
            entries.put(key, value == null ? "not given" : value.toString());
        } else if (value.getClass().getName().startsWith("dev.lobatto.")
                && Modifier.isPublic(value.getClass().getModifiers())) {
            addGetters(key + ".", value);
        }
    }

    /** FNV-1a over the bytes of the numbers. */
    private static String digest(DoubleStream numbers) {
        long[] hash = {0xcbf29ce484222325L};
        numbers.forEachOrdered(number -> {
            long bits = Double.doubleToLongBits(number);
            for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
                hash[0] = (hash[0] ^ ((bits >>> shift) & 0xFF)) * 0x100000001b3L;
            }
        });
        return "digest " + Long.toHexString(hash[0]);
    }

    Map<String, String> entries() {
        return entries;
    }

    /** Returns the first difference from a stored description. A key that the stored one lacks is newer than it. */
    Optional<String> differenceFrom(Map<String, String> stored) {
        for (Map.Entry<String, String> entry : stored.entrySet()) {
            String now = entries.getOrDefault(entry.getKey(), "not given");
            if (!now.equals(entry.getValue())) {
                return Optional.of(entry.getKey() + " was " + entry.getValue() + " and is now " + now);
            }
        }
        return Optional.empty();
    }
}
