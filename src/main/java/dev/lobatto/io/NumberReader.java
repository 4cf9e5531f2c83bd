package dev.lobatto.io;

import dev.lobatto.field.Complex;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.model.Constants;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the numbers that are fixed when the file is read, and remembers which parameters they were computed from. */
final class NumberReader {
    /** How far an expression such as {@code 0.1*30} may miss the whole number that it stands for. */
    private static final double WHOLE_TOLERANCE = 1e-13;

    private final Problem.Builder builder;
    private final Map<String, Entry> firstUse = new HashMap<>();
    private final Set<String> exempt = new HashSet<>();
    private @Nullable Constants constants;

    /** Takes its parameters and definitions from the builder. */
    NumberReader(Problem.Builder builder) {
        this.builder = builder;
    }

    /** Takes note that the builder has gained parameters. */
    void refresh() {
        constants = null;
    }

    double real(Entry entry) {
        return entry.isNumber() ? entry.number() : constants().real(noted(entry));
    }

    double[] reals(Entry list) {
        return list.list().stream().mapToDouble(this::real).toArray();
    }

    Complex complex(Entry entry) {
        return entry.isNumber() ? new Complex(entry.number(), 0) : constants().complex(noted(entry));
    }

    int whole(Entry entry) {
        double value = real(entry);
        double rounded = Math.rint(value);
        if (!(Math.abs(value - rounded) <= WHOLE_TOLERANCE * Math.abs(rounded))) {
            throw entry.error("must be a whole number, but is " + Wording.number(value));
        }
        if (Math.abs(rounded) > Integer.MAX_VALUE) {
            throw entry.error(Wording.number(value) + " is too large: it cannot fit in memory");
        }
        return (int) rounded;
    }

    /** Returns those of some parameters that the numbers of a list depend on. */
    Set<String> usedBy(Entry list, Set<String> names) {
        Set<String> used = new HashSet<>();
        for (Entry entry : names.isEmpty() ? List.<Entry>of() : list.list()) {
            used.addAll(entry.isNumber() ? Set.of() : constants().parametersUsed(entry.expression()));
        }
        used.retainAll(names);
        return used;
    }

    /** Reads numbers that are allowed to depend on some parameters, though those are varied. */
    <T> T following(Set<String> names, Supplier<T> reading) {
        exempt.addAll(names);
        try {
            return reading.get();
        } finally {
            exempt.clear();
        }
    }

    /** Refuses a sweep that could not change a number that depends on it. */
    void refuseDependenceOn(List<String> swept) {
        refuse(
                swept,
                "which is swept, but this number is the same for all members; rescale the equations so that it is constant, or make one run for each value with --set");
    }

    /** Refuses a continuation that could not change a number, read so far, that depends on its parameter. */
    void refuseContinuationOf(String parameter) {
        refuse(
                List.of(parameter),
                "which is continued, but this number is the same along a branch; rescale the equations so that it is constant");
    }

    /** Refuses executions that could not change a number that depends on their parameters. */
    void refuseChangeOf(Set<String> parameters) {
        refuse(
                parameters,
                "which is given a new value, but this number is fixed in the plan; make a plan for each value");
    }

    private void refuse(Collection<String> parameters, String why) {
        for (String name : parameters) {
            Entry entry = firstUse.get(name);
            if (entry != null) {
                throw entry.error("depends on " + Wording.quoted(name) + ", " + why);
            }
        }
    }

    private Place noted(Entry entry) {
        Place place = entry.expression();
        constants().parametersUsed(place).stream()
                .filter(name -> !exempt.contains(name))
                .forEach(name -> firstUse.putIfAbsent(name, entry));
        return place;
    }

    private Constants constants() {
        if (constants == null) {
            constants = Constants.of(builder.build());
        }
        return constants;
    }
}
