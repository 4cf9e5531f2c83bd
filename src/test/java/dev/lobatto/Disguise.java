package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Basis.Family;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;

/** A problem stated in another way, which must not change its answer. */
final class Disguise {
    /** The ways to restate a problem. */
    enum Change {
        /** Each equation and condition is multiplied by a number. */
        ROWS,
        /** Each unknown has another unit. */
        UNKNOWNS,
        /** Each axis has another unit. */
        AXES,
        /** The time has another unit, and so has an eigenvalue or the parameter of a continuation. */
        TIME,
        /** There is one more field, of any size, which is coupled to nothing. */
        BYSTANDER,
        /** Unknowns, equations, conditions and terms stand in another order, and terms change sides. */
        ORDER,
        /** Some numbers are parameters. */
        PARAMETERS,
        /** The run is one member of a sweep. */
        SWEEP
    }

    /** The report of how far the added field is from its known solution. */
    static final String BYSTANDER_ERROR = "bystander";

    /** The member of the sweep that is the original problem. */
    static final int MEMBER = 1;

    /** A number with a decimal point, unless it is a position. */
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.=]|=-)[0-9]+\\.[0-9]+(?:E-?[0-9]+)?");

    final Units units;
    final Exercise exercise;

    private final Set<Change> changes;
    private final Map<Change, Random> random = new EnumMap<>(Change.class);
    private final Problem.Builder builder = Problem.builder();
    private int parameters;

    /** Each change draws its own numbers, so it is the same with or without the others. */
    Disguise(Exercise original, Set<Change> changes, long seed) {
        this.changes = changes;
        Random seeds = new Random(seed);
        for (Change change : Change.values()) {
            random.put(change, new Random(seeds.nextLong()));
        }
        Problem problem = changes.contains(Change.BYSTANDER) ? withBystander(original) : original.problem();
        units = new Units(problem);
        original.problem().unknowns().forEach(name -> units.set(name, factor(Change.UNKNOWNS)));
        problem.scalars().forEach(name -> units.set(name, factor(Change.UNKNOWNS)));
        units.set("q", Math.pow(factor(Change.BYSTANDER), 2));
        boolean round = problem.coordinates() == Coordinates.CYLINDRICAL;
        for (String axis : problem.axes().keySet()) {
            // The metric of a cylinder ties its lengths together, and an angle has no unit.
            units.set(axis, !round || axis.equals("r") ? factor(Change.AXES) : axis.equals("z") ? units.of("r") : 1);
            builder.axis(axis, units.axis(axis));
        }
        Job job = restate(original.job());
        restate(problem);
        exercise = new Exercise(original.kind(), builder.build(), job);
    }

    /** Returns the sweep, whose other members have other data and equations of other sizes. */
    Optional<Sweep> sweep() {
        List<double[]> members = List.of(new double[] {0.9, 1e-9}, new double[] {1, 1}, new double[] {1.05, 1e9});
        return changes.contains(Change.SWEEP)
                ? Optional.of(Sweep.table(List.of("b", "weight"), members))
                : Optional.empty();
    }

    /** Returns a factor from 1e-12 to 1e12, often at an end, or 1 if the change is not made. */
    private double factor(Change change) {
        double exponent = Math.clamp(random.get(change).nextDouble(-15, 15), -12, 12);
        return changes.contains(change) ? (float) Math.pow(10, exponent) : 1;
    }

    private Job restate(Job job) {
        double f = factor(Change.TIME);
        units.set("t", f);
        if (job instanceof Time time) {
            Time scaled = Time.until(time.end() * f).scheme(time.scheme());
            return switch (time.control()) {
                case STEP -> scaled.step(time.controlValue() * f);
                case TOLERANCE -> scaled.tolerance(time.controlValue());
                case CFL -> scaled.cfl(time.controlValue());
            };
        } else if (job instanceof Eigen eigen) {
            units.set(eigen.value(), 1 / f);
        } else if (job instanceof Continuation branch) {
            double g = factor(Change.TIME);
            units.set(branch.parameter(), g);
            return Continuation.of(branch.parameter(), branch.from() * g, branch.to() * g)
                    .switching(branch.switching())
                    .at(branch.marks().stream().mapToDouble(mark -> mark * g).toArray());
        }
        return job;
    }

    private void restate(Problem problem) {
        builder.complex(problem.isComplex()).coordinates(problem.coordinates()).solver(problem.solver());
        shuffled(problem.unknowns()).forEach(builder::unknown);
        problem.scalars().forEach(builder::scalar);
        builder.parameter("weight", 1).parameter("b", 1);
        problem.parameters()
                .forEach((name, value) -> builder.parameter(name, Double.parseDouble(value) * units.of(name)));
        problem.definitions().forEach((name, text) -> builder.define(name, expression(text)));
        problem.reports().forEach((name, text) -> builder.report(name, expression(text)));
        problem.initials().forEach((name, text) -> {
            double unit = name.startsWith("dt(")
                    ? units.of(name.substring(3, name.length() - 1)) / units.of("t")
                    : units.of(name);
            builder.initial(name, times(unit, expression(text)));
        });
        List<String> equations = new ArrayList<>();
        for (String equation : problem.equations()) {
            equations.add(row(equation, changes.contains(Change.SWEEP) && equations.isEmpty()));
        }
        shuffled(equations).forEach(builder::equation);
        shuffled(problem.conditions().stream().map(text -> row(text, false)).toList())
                .forEach(builder::condition);
    }

    private List<String> shuffled(List<String> items) {
        List<String> copy = new ArrayList<>(items);
        if (changes.contains(Change.ORDER)) {
            Collections.shuffle(copy, random.get(Change.ORDER));
        }
        return copy;
    }

    private static String times(double factor, String text) {
        return factor == 1 ? text : factor + "*(" + text + ")";
    }

    private String row(String text, boolean weighted) {
        double factor = factor(Change.ROWS);
        List<String> sides = new ArrayList<>();
        for (String side : (changes.contains(Change.ORDER) ? reordered(text) : text).split(" = ", 2)) {
            String scaled = withParameters(times(factor, units.rewrite(side)));
            sides.add(weighted ? "weight*(" + scaled + ")" : scaled);
        }
        return String.join(" = ", sides);
    }

    /** Deals the terms of an equation, which spaces set apart from their signs, to its two sides. */
    private String reordered(String text) {
        List<String> terms = new ArrayList<>();
        String marked = "+ " + text + " + ";
        boolean left = true;
        for (int at = 2, start = 0, depth = 0; at < marked.length() - 2; at++) {
            depth += marked.charAt(at) == '(' ? 1 : marked.charAt(at) == ')' ? -1 : 0;
            if (depth == 0 && marked.substring(at, at + 3).matches(" [-+=] ")) {
                terms.add((left == (marked.charAt(start) != '-') ? "+" : "-") + marked.substring(start + 1, at));
                left &= marked.charAt(at + 1) != '=';
                start = at + 1;
            }
        }
        StringBuilder[] sides = {new StringBuilder("0"), new StringBuilder("0")};
        for (String term : shuffled(terms)) {
            int side = random.get(Change.ORDER).nextInt(2);
            sides[side]
                    .append(term.startsWith("+") == (side == 0) ? " +" : " -")
                    .append(term.substring(1));
        }
        return sides[0] + " = " + sides[1];
    }

    private String expression(String text) {
        return withParameters(units.rewrite(text));
    }

    private String withParameters(String text) {
        return NUMBER.matcher(text).replaceAll(number -> {
            if (!changes.contains(Change.PARAMETERS)
                    || random.get(Change.PARAMETERS).nextInt(2 + parameters / 4) > 0) {
                return number.group();
            }
            builder.parameter("k" + parameters, number.group());
            return "k" + parameters++;
        });
    }

    /** Adds a field q that diffuses and stays as it starts. Its eigenvalues lie far beyond those that are sought. */
    private static Problem withBystander(Exercise original) {
        Problem problem = original.problem();
        Problem.Builder builder = problem.toBuilder().unknown("q");
        boolean round = problem.coordinates() == Coordinates.CYLINDRICAL;
        boolean modes = original.job() instanceof Eigen;
        StringBuilder operator = new StringBuilder(round ? "q - lap(q)" : "q");
        StringBuilder shape = new StringBuilder(modes ? "0" : "1");
        problem.axes().forEach((name, basis) -> {
            operator.append(round ? "" : " - d(q, " + name + ", 2)");
            shape.append("*").append(name.equals("phi") ? "1" : shape(name, basis));
        });
        Map<String, String> solution = Map.of("q", shape.toString());
        problem.axes().forEach((name, basis) -> {
            for (double end : new double[] {basis.from(), basis.to()}) {
                String at = "(" + name + "=" + end + ") = ";
                if (basis.family() == Family.SINCOS) {
                    builder.condition("dn(q)" + at + "0");
                } else if (basis.family() != Family.FOURIER
                        && Double.isFinite(end)
                        && !(name.equals("r") && end == 0)) {
                    builder.condition("q" + at + Formula.parse("q", solution).at(name, end));
                }
            }
        });
        if (modes) {
            return builder.equation(operator + " + 1000*q = E*q").build();
        } else if (original.job() instanceof Time) {
            builder.initial("q", shape.toString());
        }
        return builder.equation("dt(q) + " + operator + " = " + Formula.parse(operator.toString(), solution))
                .report(BYSTANDER_ERROR, "max(abs(q - " + shape + "))")
                .build();
    }

    /** Returns a function that a few modes of an axis hold. */
    private static String shape(String name, Basis basis) {
        boolean wall = Double.isFinite(basis.from());
        double length = Double.isFinite(basis.to()) ? basis.to() - basis.from() : basis.scale();
        String form = switch (basis.family()) {
            case FOURIER, SINCOS -> "(1 + cos(2*pi*@)/2)";
            case HERMITE -> "exp(-@^2/2)";
            case LAGUERRE -> "exp(-@/2)";
            case RATIONAL -> wall ? "(1/(1 + @)^2)" : "(1/(1 + @^2))";
            default -> "(1 - @^2/2)";
        };
        return form.replace("@", "((" + name + " - " + (wall ? basis.from() : 0) + ")/" + length + ")");
    }
}
