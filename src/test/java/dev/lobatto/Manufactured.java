package dev.lobatto;

import dev.lobatto.basis.Basis.Family;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/**
 * A random well-posed problem whose answer is known. A solution is chosen first; the forcing and the wall data are
 * plain formulas that {@link Formula} derives from it, so a wrong derivative in the engine cannot cancel. {@code main} tries any range of seeds and prints what went wrong.
 */
public final class Manufactured {
    private enum Kind {
        LINEAR,
        NONLINEAR,
        EVOLUTION,
        WAVE,
        EIGEN,
        CONTINUATION
    }

    private final Random random;
    private final boolean swept;
    private final boolean cylindrical;
    private final Kind kind;
    private final List<ManufacturedAxis> sides = new ArrayList<>();
    private final List<String> unknowns = new ArrayList<>();
    private final Problem.Builder builder = Problem.builder();
    private final Map<String, String> solutions = new HashMap<>();
    private final Map<String, Double> answers = new HashMap<>();
    private final boolean complex;
    private final boolean hasSincos;
    private final int order;
    private Job job = Steady.state();
    private double tolerance = 1e-8;
    private List<Double> eigenvalues = List.of();

    public Manufactured(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        kind = pick(
                Kind.LINEAR,
                Kind.LINEAR,
                Kind.NONLINEAR,
                Kind.NONLINEAR,
                Kind.EVOLUTION,
                Kind.EVOLUTION,
                Kind.WAVE,
                Kind.EIGEN,
                Kind.CONTINUATION);
        int dimension = kind == Kind.CONTINUATION ? 1 : pick(1, 1, 1, 1, 2, 2, 2, kind == Kind.EIGEN ? 2 : 3);
        cylindrical = kind != Kind.EIGEN && random.nextInt(7) == 0;
        swept = kind != Kind.EIGEN && dimension == 1 && random.nextInt(5) == 0;
        List<String> names = new ArrayList<>(List.of("x", "y", "z", "s"));
        Collections.shuffle(names, random);
        if (cylindrical) {
            names = pick(List.of("r", "phi", "z"), List.of("r", "z", "phi"));
            builder.coordinates(Coordinates.CYLINDRICAL);
        }
        for (String name : names.subList(0, dimension)) {
            // Waves on two such axes are solved by a slow iteration.
            boolean mayStretch = kind != Kind.WAVE || sides.isEmpty();
            sides.add(new ManufacturedAxis(name, random, dimension, kind == Kind.EIGEN, cylindrical, mayStretch));
            builder.axis(name, sides.getLast().basis);
        }
        hasSincos = sides.stream().anyMatch(side -> side.is(Family.SINCOS));
        complex = kind != Kind.EIGEN && random.nextInt(6) == 0;
        boolean anyOrder =
                dimension == 1 && !hasSincos && !cylindrical && sides.getFirst().isBounded();
        order = anyOrder && kind != Kind.EIGEN ? pick(2, 2, 2, 4, kind == Kind.WAVE ? 2 : 1) : 2;
        unknowns.addAll(List.of("u", "w").subList(0, kind == Kind.EIGEN ? 1 : pick(1, 1, 2)));
        builder.complex(complex).unknown(unknowns.toArray(String[]::new));
        if (kind == Kind.EIGEN) {
            stateEigenproblem();
        } else {
            stateEquations();
        }
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private double number(double from, double to) {
        return Math.rint(random.nextDouble(from, to) * 100) / 100;
    }

    private String coefficient() {
        ManufacturedAxis side = sides.get(random.nextInt(sides.size()));
        return random.nextBoolean()
                ? "" + number(0.5, 2)
                : "(" + number(1, 2) + " + " + number(0.1, 0.6) + "*" + side.variation() + ")";
    }

    /** Returns a coercive operator on {@code @}, with {@code #} for the other unknown. */
    private String operator() {
        List<String> terms = new ArrayList<>(List.of("4*" + coefficient() + "*@"));
        if (cylindrical) {
            terms.add("-" + coefficient() + "*lap(@)");
        }
        for (ManufacturedAxis side : cylindrical ? List.<ManufacturedAxis>of() : sides) {
            String d = "d" + side.name;
            terms.add(
                    switch (order) {
                        case 1 -> coefficient() + "*" + d + "(@)";
                        case 4 -> coefficient() + "*d(@, " + side.name + ", 4)/20";
                        default ->
                            pick(
                                    "-" + coefficient() + "*" + d + side.name + "(@)",
                                    "-" + d + "(" + coefficient() + "*" + d + "(@))");
                    });
            if (order > 1 && !side.is(Family.SINCOS) && kind != Kind.WAVE && random.nextBoolean()) {
                terms.add(
                        number(-0.5, 0.5) + "*" + (kind == Kind.LINEAR || hasSincos ? "" : pick("", "@*")) + d + "(@)");
            }
        }
        if (unknowns.size() == 2) {
            terms.add(number(-1, 1) + "*#");
        }
        if (complex) {
            terms.add(number(-1, 1) + "*i*@");
        }
        if (kind != Kind.LINEAR && (kind == Kind.NONLINEAR || random.nextBoolean())) {
            terms.add(complex ? "abs(@)^2*@/4" : hasSincos ? "@^3/4" : pick("@^3/4", "@*#^2/4"));
        }
        terms.addAll(
                kind == Kind.EVOLUTION || kind == Kind.CONTINUATION
                        ? List.of("dt(@)")
                        : kind == Kind.WAVE ? List.of("dtt(@)") : List.of());
        Collections.shuffle(terms, random);
        return String.join(" + ", terms);
    }

    private void stateEquations() {
        boolean timed = kind == Kind.EVOLUTION || kind == Kind.WAVE;
        List<String> equations = new ArrayList<>();
        List<String> conditions = new ArrayList<>();
        List<String> errors = new ArrayList<>();
        for (String u : unknowns) {
            List<String> factors =
                    new ArrayList<>(sides.stream().map(ManufacturedAxis::shape).toList());
            factors.add("a*b");
            factors.add(timed ? "cos(t + " + number(0, 1) + ")/2" : "0.5");
            factors.add(complex ? "(0.6 + 0.8*i)" : "1");
            solutions.put("q" + u, String.join("*", factors));
            builder.define("q" + u, solutions.get("q" + u));
        }
        for (String u : unknowns) {
            String other = u.equals("u") ? unknowns.getLast() : "u";
            String operator = operator();
            String left = operator.replace("@", u).replace("#", other);
            Formula right = Formula.parse(operator.replace("@", "q" + u).replace("#", "q" + other), solutions);
            equations.add(
                    pick(left + " = " + right, right + " = " + left, "-3*(" + left + ") + 3*(" + right + ") = 0"));
            sides.forEach(side -> addConditions(conditions, side, u, true));
            errors.add("abs(" + u + " - q" + u + ")");
            if (timed) {
                builder.initial(u, "q" + u);
            }
            if (kind == Kind.WAVE) {
                builder.initial(
                        "dt(" + u + ")",
                        Formula.parse("dt(q" + u + ")", solutions).toString());
            }
        }
        Collections.shuffle(equations, random);
        Collections.shuffle(conditions, random);
        builder.equation(equations.toArray(String[]::new)).condition(conditions.toArray(String[]::new));
        builder.parameter("a", 1).parameter("b", 1);
        if (kind == Kind.CONTINUATION) {
            job = Continuation.of("a", 0.5, 1.2).at(0.7);
        }
        builder.report("error", "max(" + String.join(" + ", errors) + ")");
        if (timed) {
            Scheme scheme = pick(
                    Scheme.AUTO,
                    Scheme.AUTO,
                    Scheme.ARS443,
                    Scheme.SBDF3,
                    Scheme.SBDF4,
                    Scheme.ARS222,
                    Scheme.RK3CN,
                    Scheme.CNAB2);
            Time time = Time.until(0.005).scheme(scheme);
            job = sides.size() < 3 && random.nextInt(3 * sides.size()) == 0 ? time.tolerance(1e-8) : time.step(5e-4);
            tolerance = 1e-6;
        }
    }

    private void addConditions(List<String> conditions, ManufacturedAxis side, String u, boolean data) {
        for (int wall = 0; wall < (order == 1 ? 1 : 2); wall++) {
            if (!side.hasWall(wall)) {
                continue;
            }
            double position = wall == 0 ? side.basis.from() : side.basis.to();
            String outward = (wall == 0 ? "-" : "") + "d(@, " + side.name + ", 1)";
            int given = wall == 0 ? side.lower : side.upper;
            List<String> forms = switch (order) {
                case 1 -> List.of("@");
                case 4 -> List.of("@", "d(@, " + side.name + ", " + (given == 0 ? 1 : 2) + ")");
                default ->
                    List.of(List.of("@", "dn(@)", "(dn(@) + " + number(0.2, 3) + "*@)")
                            .get(given));
            };
            for (String form : forms) {
                String value = data && !side.is(Family.SINCOS)
                        ? form.replace("dn(@)", outward).replace("@", "q" + u)
                        : "0";
                conditions.add(form.replace("@", u) + "(" + side.name + "=" + position + ") = "
                        + Formula.parse(value, solutions).at(side.name, position));
            }
        }
    }

    private void stateEigenproblem() {
        double shift = number(0.5, 3);
        List<String> terms = new ArrayList<>(List.of(shift + "*u"));
        List<String> conditions = new ArrayList<>();
        List<Double> sums = List.of(shift);
        for (ManufacturedAxis side : sides) {
            double stiffness = number(0.5, 2);
            terms.add("-" + stiffness + "*d(u, " + side.name + ", 2)");
            addConditions(conditions, side, "u", false);
            List<Double> more = new ArrayList<>();
            for (int k = 0; k < 8; k++) {
                double halfWaves =
                        side.is(Family.FOURIER) ? 2 * ((k + 1) / 2) : k + (2 - side.lower - side.upper) / 2.0;
                sums.forEach(sum -> more.add(sum + stiffness * Math.pow(Math.PI * halfWaves / side.length(), 2)));
            }
            sums = more;
        }
        eigenvalues = sums.stream().sorted().limit(1 + random.nextInt(4)).toList();
        builder.equation(String.join(" + ", terms) + " = E*u").condition(conditions.toArray(String[]::new));
        job = Eigen.of("E").count(eigenvalues.size());
    }

    /** Returns what is wrong with Lobatto's answer, if anything. A refusal or a warning counts, since the problem is sound. */
    public Optional<String> fault() {
        try {
            if (!swept) {
                return fault("error", Sketch.solve(builder, job));
            }
            Sweep sweep = Sweep.over("b", 1, 0.5, -0.8);
            try (SweepPlan plan = Lobatto.planSweep(builder.build(), job, sweep)) {
                return plan.execute().stream()
                        .flatMap(member -> member
                                .failure()
                                .map(why -> "refused: " + why)
                                .or(() -> fault("error " + member.index(), member.summary()))
                                .stream())
                        .findFirst();
            }
        } catch (LobattoException e) {
            return Optional.of("refused: " + e.getMessage());
        }
    }

    /** Returns the problem and its job, without the sweep. */
    Exercise exercise() {
        return new Exercise("manufactured " + kind.name().toLowerCase(Locale.ROOT), builder.build(), job);
    }

    /** Returns the errors that {@link #fault} has measured. They tell one discretisation from another. */
    Map<String, Double> answers() {
        return answers;
    }

    private Optional<String> fault(String name, Summary solution) {
        double error = eigenvalues.isEmpty() ? solution.report("error") : 0;
        for (int i = 0; i < eigenvalues.size(); i++) {
            boolean found = i < solution.eigenvalues().size();
            error += found ? Math.abs(solution.eigenvalues().get(i).re() / eigenvalues.get(i) - 1) : 1;
        }
        if (kind == Kind.CONTINUATION) {
            List<BranchPoint> points = solution.points();
            boolean asked = points.size() == 1 && points.getFirst().unstable() == 0;
            error += asked ? points.getFirst().solution().report("error") : 1;
        }
        answers.put(name, error);
        if (!(error <= tolerance)) {
            return Optional.of(String.format(Locale.ROOT, "wrong by %.1e %s", error, solution.warnings()));
        }
        return solution.warnings().stream().findFirst().map(warning -> "false alarm: " + warning.message());
    }

    @Override
    public String toString() {
        Problem problem = builder.build();
        String how = job instanceof Time time ? " " + time.scheme() + " " + time.control() : "";
        return kind + how + (swept ? " swept " : " ") + problem.axes() + " " + problem.equations()
                + problem.conditions() + problem.definitions();
    }

    /** Tries the seeds from the first argument up to the second. */
    public static void main(String[] arguments) {
        for (long seed = Long.parseLong(arguments[0]); seed < Long.parseLong(arguments[1]); seed++) {
            Manufactured problem = new Manufactured(seed);
            Optional<String> fault = problem.fault();
            if (fault.isPresent()) {
                System.out.println("seed " + seed + ": " + fault.get() + "\n    " + problem);
            }
        }
    }
}
