package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Basis.Family;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;

/**
 * A random well-posed problem whose answer is known. A solution is chosen first; the forcing and the wall data are the
 * equation's own operator applied to it. {@code main} tries any range of seeds and prints what went wrong.
 */
public final class Manufactured {
    private enum Kind {
        LINEAR,
        NONLINEAR,
        EVOLUTION,
        WAVE,
        EIGEN
    }

    /** An axis, with for each wall whether a derivative (1), a value (0) or a mixture (2) is given there. */
    private record Side(String name, Basis basis, int lower, int upper) {
        boolean is(Family family) {
            return basis.family() == family;
        }

        boolean isPolynomial() {
            return !is(Family.FOURIER) && !is(Family.SINCOS);
        }

        double length() {
            return basis.to() - basis.from();
        }

        /** Returns the coordinate moved to [0, 1]. */
        String unit() {
            return "((" + name + " - " + basis.from() + ")/" + length() + ")";
        }
    }

    private static final List<Family> FAMILIES = List.of(
            Family.FOURIER,
            Family.FOURIER,
            Family.CHEBYSHEV,
            Family.CHEBYSHEV,
            Family.LEGENDRE,
            Family.JACOBI,
            Family.SINCOS);

    private final Random random;
    private final Kind kind;
    private final List<Side> sides = new ArrayList<>();
    private final List<String> unknowns = new ArrayList<>();
    private final Problem.Builder builder = Problem.builder();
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
                Kind.EIGEN);
        int dimension = pick(1, 1, 1, 1, 2, 2, 2, kind == Kind.EIGEN ? 2 : 3);
        List<String> names = new ArrayList<>(List.of("x", "y", "z", "s"));
        Collections.shuffle(names, random);
        for (int axis = 0; axis < dimension; axis++) {
            sides.add(side(names.get(axis), dimension));
            builder.axis(names.get(axis), sides.getLast().basis);
        }
        hasSincos = sides.stream().anyMatch(side -> side.is(Family.SINCOS));
        complex = kind != Kind.EIGEN && random.nextInt(6) == 0;
        order = dimension == 1 && !hasSincos && kind != Kind.EIGEN ? pick(2, 2, 2, 4, kind == Kind.WAVE ? 2 : 1) : 2;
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

    private Side side(String name, int dimension) {
        Family family = FAMILIES.get(random.nextInt(FAMILIES.size()));
        double from = number(-2, 1);
        Basis basis = Basis.of(family).on(from, from + number(1, 3));
        if (family == Family.JACOBI) {
            basis = basis.indices(number(-0.5, 1), number(-0.5, 1));
        }
        boolean waves = family == Family.FOURIER || family == Family.SINCOS;
        int least = kind == Kind.EIGEN ? 24 : waves ? 22 : 18;
        if (dimension > 1 || random.nextInt(4) > 0) {
            basis = basis.size(dimension == 3 ? least - 4 : least + random.nextInt(dimension == 1 ? 20 : 4));
        }
        int kinds = family == Family.SINCOS || kind == Kind.EIGEN ? 2 : 3;
        return new Side(name, basis, random.nextInt(kinds), random.nextInt(kinds));
    }

    /** Returns a function of one axis that its basis holds, and that meets the conditions of a sincos axis. */
    private String shape(Side side) {
        if (side.is(Family.FOURIER)) {
            return "(" + number(-1, 1) + " + sin(2*pi*" + pick(1, 1, 2) + "*" + side.unit() + " + " + number(0, 6)
                    + "))";
        } else if (side.is(Family.SINCOS)) {
            double wavenumber = pick(1, 2) - (side.lower == side.upper ? 0 : 0.5);
            return (side.lower == 0 ? "sin(" : "cos(") + wavenumber + "*pi*" + side.unit() + ")";
        }
        return pick("exp(%s*%s)", "cos(1 + %s*%s)", "(1 - %s*%s^3/2)").formatted(number(0.3, 1.2), side.unit());
    }

    /** Returns a positive coefficient, even about the walls of a sincos axis. */
    private String coefficient() {
        Side side = sides.get(random.nextInt(sides.size()));
        String variation = side.isPolynomial() ? side.unit() : "cos(2*pi*" + side.unit() + ")";
        return random.nextBoolean()
                ? "" + number(0.5, 2)
                : "(" + number(1, 2) + " + " + number(0.1, 0.6) + "*" + variation + ")";
    }

    /** Returns a coercive operator on {@code @}, with {@code #} for the other unknown. */
    private String operator() {
        List<String> terms = new ArrayList<>(List.of("4*" + coefficient() + "*@"));
        for (Side side : sides) {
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
        terms.addAll(kind == Kind.EVOLUTION ? List.of("dt(@)") : kind == Kind.WAVE ? List.of("dtt(@)") : List.of());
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
                    new ArrayList<>(sides.stream().map(this::shape).toList());
            factors.add(timed ? "cos(t + " + number(0, 1) + ")/2" : "0.5");
            factors.add(complex ? "(0.6 + 0.8*i)" : "1");
            builder.define("q" + u, String.join("*", factors));
            String other = u.equals("u") ? unknowns.getLast() : "u";
            String operator = operator();
            String left = operator.replace("@", u).replace("#", other);
            String right = operator.replace("@", "q" + u).replace("#", "q" + other);
            equations.add(
                    pick(left + " = " + right, right + " = " + left, "-3*(" + left + ") + 3*(" + right + ") = 0"));
            sides.forEach(side -> addConditions(conditions, side, u, true));
            errors.add("abs(" + u + " - q" + u + ")");
            if (timed) {
                builder.initial(u, "q" + u);
            }
            if (kind == Kind.WAVE) {
                builder.initial("dt(" + u + ")", "dt(q" + u + ")");
            }
        }
        Collections.shuffle(equations, random);
        Collections.shuffle(conditions, random);
        builder.equation(equations.toArray(String[]::new)).condition(conditions.toArray(String[]::new));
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
            job = random.nextInt(3) == 0 ? time.tolerance(1e-8) : time.step(5e-4);
            tolerance = 1e-6;
        }
    }

    private void addConditions(List<String> conditions, Side side, String u, boolean data) {
        for (int wall = 0; wall < (order == 1 ? 1 : 2) && !side.is(Family.FOURIER); wall++) {
            String at = "(" + side.name + "=" + (wall == 0 ? side.basis.from() : side.basis.to()) + ")";
            int given = wall == 0 ? side.lower : side.upper;
            List<String> forms = switch (order) {
                case 1 -> List.of("@" + at);
                case 4 -> List.of("@" + at, "d(@, " + side.name + ", " + (given == 0 ? 1 : 2) + ")" + at);
                default ->
                    List.of(List.of("@" + at, "dn(@)" + at, "(dn(@) + " + number(0.2, 3) + "*@)" + at)
                            .get(given));
            };
            for (String form : forms) {
                conditions.add(form.replace("@", u) + " = "
                        + (data && !side.is(Family.SINCOS) ? form.replace("@", "q" + u) : "0"));
            }
        }
    }

    private void stateEigenproblem() {
        double shift = number(0.5, 3);
        List<String> terms = new ArrayList<>(List.of(shift + "*u"));
        List<String> conditions = new ArrayList<>();
        List<Double> sums = List.of(shift);
        for (Side side : sides) {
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
        Solution solution;
        try {
            solution = Sketch.solve(builder, job);
        } catch (LobattoException e) {
            return Optional.of("refused: " + e.getMessage());
        }
        double error = eigenvalues.isEmpty() ? solution.report("error") : 0;
        for (int i = 0; i < eigenvalues.size(); i++) {
            boolean found = i < solution.eigenvalues().size();
            error += found ? Math.abs(solution.eigenvalues().get(i).re() / eigenvalues.get(i) - 1) : 1;
        }
        if (!(error <= tolerance)) {
            return Optional.of(String.format(Locale.ROOT, "wrong by %.1e %s", error, solution.warnings()));
        }
        return solution.warnings().stream().findFirst().map(warning -> "false alarm: " + warning.message());
    }

    @Override
    public String toString() {
        Problem problem = builder.build();
        String how = job instanceof Time time ? " " + time.scheme() + " " + time.control() : "";
        return kind + how + " " + problem.axes() + " " + problem.equations() + problem.conditions()
                + problem.definitions();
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
