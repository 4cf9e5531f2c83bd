package dev.lobatto.problem;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Parser;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * Equations as they stand on paper, with their domain, conditions and parameters. Immutable.
 *
 * {@snippet :
 * Problem burgers = Problem.builder()
 *         .axis("x", Basis.fourier(256).on(0, 2 * Math.PI))
 *         .unknown("u")
 *         .parameter("nu", 0.02)
 *         .equation("dt(u) + u*dx(u) = nu*dxx(u)")
 *         .build();
 * }
 *
 * <p>Building checks the syntax; names and meaning are checked when a plan is made.
 */
public final class Problem {
    private static final int MOST_AXES = 3;

    private final Builder parts;

    private Problem(Builder parts) {
        this.parts = parts;
    }

    /** Returns an empty builder. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a builder that starts from this problem. */
    public Builder toBuilder() {
        return parts.copy();
    }

    /** Returns the title, or the empty string. */
    public String title() {
        return parts.title;
    }

    /** Returns the axes by name, in order. */
    public Map<String, Basis> axes() {
        return Collections.unmodifiableMap(parts.axes);
    }

    /** Returns, by axis, the two ends of each range that follows the parameters. */
    public Map<String, List<String>> ranges() {
        return Collections.unmodifiableMap(parts.ranges);
    }

    /** Returns the names of the fields. */
    public List<String> unknowns() {
        return Collections.unmodifiableList(parts.unknowns);
    }

    /** Returns the names of the unknown numbers beside the fields. */
    public List<String> scalars() {
        return Collections.unmodifiableList(parts.scalars);
    }

    /** Returns the equations. */
    public List<String> equations() {
        return Collections.unmodifiableList(parts.equations);
    }

    /** Returns the conditions. */
    public List<String> conditions() {
        return Collections.unmodifiableList(parts.conditions);
    }

    /** Returns whether the fields are complex. */
    public boolean isComplex() {
        return parts.complex;
    }

    /** Returns what the axes mean. */
    public Coordinates coordinates() {
        return parts.coordinates;
    }

    /** Returns the parameters, each as a constant expression. */
    public Map<String, String> parameters() {
        return Collections.unmodifiableMap(parts.parameters);
    }

    /** Returns the named expressions. */
    public Map<String, String> definitions() {
        return Collections.unmodifiableMap(parts.definitions);
    }

    /** Returns the known fields. */
    public Map<String, Data> data() {
        return Collections.unmodifiableMap(parts.data);
    }

    /** Returns the names of the caller's own functions. */
    public List<String> functions() {
        return List.copyOf(parts.functions.keySet());
    }

    /**
     * Returns one of the caller's own functions.
     *
     * @throws InvalidInputException if there is none of that name
     */
    public GridFunction function(String name) {
        GridFunction function = parts.functions.get(name);
        if (function == null) {
            throw new InvalidInputException("there is no function '" + name + "'");
        }
        return function;
    }

    /** Returns the starts or guesses, by unknown or by {@code dt(unknown)}. */
    public Map<String, String> initials() {
        return Collections.unmodifiableMap(parts.initials);
    }

    /** Returns the numbers to compute from the solution. */
    public Map<String, String> reports() {
        return Collections.unmodifiableMap(parts.reports);
    }

    /** Returns the choices that override the planner's. */
    public Solver solver() {
        return parts.solver;
    }

    /** Problems are equal if they have the same texts in the same order, equal data and solvers, and the same functions. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Problem that && parts.settings().equals(that.parts.settings());
    }

    @Override
    public int hashCode() {
        return parts.settings().hashCode();
    }

    @Override
    public String toString() {
        return "problem " + parts.settings();
    }

    /** Collects the parts of a problem. Naming an axis, parameter, definition, start or report again replaces it. */
    public static final class Builder {
        private final Map<String, Basis> axes = new LinkedHashMap<>();
        private final Map<String, List<String>> ranges = new LinkedHashMap<>();
        private final List<String> unknowns = new ArrayList<>();
        private final List<String> scalars = new ArrayList<>();
        private final List<String> equations = new ArrayList<>();
        private final List<String> conditions = new ArrayList<>();
        private final Map<String, String> parameters = new LinkedHashMap<>();
        private final Map<String, String> definitions = new LinkedHashMap<>();
        private final Map<String, Data> data = new LinkedHashMap<>();
        private final Map<String, GridFunction> functions = new LinkedHashMap<>();
        private final Map<String, String> initials = new LinkedHashMap<>();
        private final Map<String, String> reports = new LinkedHashMap<>();
        private String title = "";
        private boolean complex;
        private Coordinates coordinates = Coordinates.CARTESIAN;
        private Solver solver = Solver.auto();

        private Builder() {}

        /** Sets the title. */
        public Builder title(String title) {
            this.title = title;
            return this;
        }

        /** Adds an axis; there may be up to three. With none, the unknowns are plain numbers. */
        public Builder axis(String name, Basis basis) {
            axes.put(name, basis);
            return this;
        }

        /**
         * Lets the range of an axis follow the parameters, so that a sweep, a continuation or an execution can vary it. The
         * ends are constant expressions, and replace those of the basis. Its breaks and layers move in proportion.
         */
        public Builder range(String axis, String from, String to) {
            ranges.put(axis, List.of(from, to));
            return this;
        }

        /** Adds fields. */
        public Builder unknown(String... names) {
            unknowns.addAll(List.of(names));
            return this;
        }

        /** Adds unknown numbers beside the fields; each takes one more condition. */
        public Builder scalar(String... names) {
            scalars.addAll(List.of(names));
            return this;
        }

        /** Adds equations, one for each field, in any order. */
        public Builder equation(String... texts) {
            equations.addAll(List.of(texts));
            return this;
        }

        /** Adds wall, point or integral conditions, in any order. */
        public Builder condition(String... texts) {
            conditions.addAll(List.of(texts));
            return this;
        }

        /** Makes the unknowns complex and defines {@code i}. */
        public Builder complex(boolean complex) {
            this.complex = complex;
            return this;
        }

        /** Sets what the axes mean; the default is Cartesian. */
        public Builder coordinates(Coordinates coordinates) {
            this.coordinates = Objects.requireNonNull(coordinates, "coordinates");
            return this;
        }

        /** Adds a named number. */
        public Builder parameter(String name, double value) {
            return parameter(name, Double.toString(Inputs.finite(name, value)));
        }

        /** Adds a named number given by a constant expression. It follows the parameters that it names. */
        public Builder parameter(String name, String expression) {
            parameters.put(name, expression);
            return this;
        }

        /** Adds a named expression, usable anywhere. */
        public Builder define(String name, String expression) {
            definitions.put(name, expression);
            return this;
        }

        /** Adds a known field, usable wherever a function of the axes is. */
        public Builder data(String name, Data field) {
            data.put(name, Objects.requireNonNull(field, "field"));
            return this;
        }

        /**
         * Adds a function of the caller's own, which expressions call as {@code name(u, dx(u))} or {@code name()}. Its arguments are
         * any real expressions, and its result may be differentiated in space and taken at a point. A time run treats it explicitly.
         * Whatever needs its derivative refuses it. A checkpoint compares only its name.
         */
        public Builder function(String name, GridFunction function) {
            functions.put(name, Objects.requireNonNull(function, "function"));
            return this;
        }

        /** Sets the start, or the guess, of an unknown, or with the name {@code dt(u)} the start of its rate. */
        public Builder initial(String name, String expression) {
            initials.put(Objects.requireNonNull(name, "name"), expression);
            return this;
        }

        /** Adds a named number to compute from the solution. */
        public Builder report(String name, String expression) {
            reports.put(Objects.requireNonNull(name, "name"), expression);
            return this;
        }

        /** Overrides choices of the planner. */
        public Builder solver(Solver solver) {
            this.solver = Objects.requireNonNull(solver, "solver");
            return this;
        }

        /**
         * Returns the problem.
         *
         * @throws InvalidInputException if a name is malformed or used twice, or an expression does not parse
         */
        public Problem build() {
            if (unknowns.isEmpty()) {
                throw new InvalidInputException("unknowns", "name at least one unknown");
            }
            if (axes.size() > MOST_AXES) {
                throw new InvalidInputException("domain", "there are " + axes.size() + " axes; the most is 3");
            }
            for (String axis : ranges.keySet()) {
                if (!axes.containsKey(axis)) {
                    throw new InvalidInputException(
                            "domain", "there is a range for '" + axis + "', which is not an axis");
                }
            }
            checkNames();
            checkSyntax();
            return new Problem(copy());
        }

        private void checkNames() {
            Map<String, String> owners = new HashMap<>();
            axes.keySet().forEach(name -> claim(owners, name, "domain." + name, "an axis"));
            forEach("unknowns", unknowns, (key, name) -> claim(owners, name, key, "an unknown"));
            forEach("scalars", scalars, (key, name) -> claim(owners, name, key, "a scalar"));
            parameters.keySet().forEach(name -> claim(owners, name, "parameters." + name, "a parameter"));
            definitions.keySet().forEach(name -> claim(owners, name, "define." + name, "a definition"));
            data.keySet().forEach(name -> claim(owners, name, "data." + name, "a known field"));
            functions.keySet().forEach(name -> claim(owners, name, "functions." + name, "a function"));
        }

        private static void claim(Map<String, String> owners, String name, String key, String role) {
            if (!Parser.isName(name)) {
                throw new InvalidInputException(
                        key, "'" + name + "' is not a name; use letters, digits and _, starting with a letter");
            }
            String earlier = owners.putIfAbsent(Parser.canonical(name), role);
            if (earlier != null) {
                throw new InvalidInputException(key, "'" + name + "' already names " + earlier + "; rename one");
            }
        }

        private void checkSyntax() {
            forEach("equations", equations, (key, text) -> Parser.equation(new Place(key, text, -1)));
            forEach("conditions", conditions, (key, text) -> Parser.equation(new Place(key, text, -1)));
            checkSyntax("parameters.", parameters);
            checkSyntax("define.", definitions);
            checkSyntax("initial.", initials);
            checkSyntax("report.", reports);
        }

        private static void checkSyntax(String prefix, Map<String, String> table) {
            table.forEach((name, text) -> Parser.expression(new Place(prefix + name, text, -1)));
        }

        /** Visits the entries of a list with their keys. */
        private static void forEach(String name, List<String> list, BiConsumer<String, String> visit) {
            for (int i = 0; i < list.size(); i++) {
                visit.accept(name + "[" + i + "]", list.get(i));
            }
        }

        /** Returns what has been given, by name. Tables become lists, since their order counts. */
        private Map<String, Object> settings() {
            Map<String, Object> settings = new LinkedHashMap<>();
            settings.put("title", title);
            settings.put("axes", listed(axes));
            settings.put("ranges", listed(ranges));
            settings.put("coordinates", coordinates);
            settings.put("complex", complex);
            settings.put("unknowns", unknowns);
            settings.put("scalars", scalars);
            settings.put("equations", equations);
            settings.put("conditions", conditions);
            settings.put("parameters", listed(parameters));
            settings.put("definitions", listed(definitions));
            settings.put("data", listed(data));
            settings.put("functions", listed(functions));
            settings.put("initials", listed(initials));
            settings.put("reports", listed(reports));
            settings.put("solver", solver);
            settings.values().removeAll(List.of("", List.of(), false, Coordinates.CARTESIAN, Solver.auto()));
            return settings;
        }

        private static List<?> listed(Map<String, ?> table) {
            return List.copyOf(table.entrySet());
        }

        private Builder copy() {
            Builder copy = new Builder()
                    .title(title)
                    .complex(complex)
                    .coordinates(coordinates)
                    .solver(solver);
            copy.axes.putAll(axes);
            copy.ranges.putAll(ranges);
            copy.unknowns.addAll(unknowns);
            copy.scalars.addAll(scalars);
            copy.equations.addAll(equations);
            copy.conditions.addAll(conditions);
            copy.parameters.putAll(parameters);
            copy.definitions.putAll(definitions);
            copy.data.putAll(data);
            copy.functions.putAll(functions);
            copy.initials.putAll(initials);
            copy.reports.putAll(reports);
            return copy;
        }
    }
}
