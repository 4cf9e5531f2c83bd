package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Basis.Family;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Solver.Method;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Random problems that take milliseconds, with numbers of order one. Some are {@link Manufactured}; the others are the
 * kinds that it lacks. In their texts each {@code #} is a random number near 1, {@code ?} is the forcing that gives a
 * chosen solution, and {@code b} is a parameter that a sweep may vary.
 */
final class SmallProblems {
    private static final Pattern NUMBER = Pattern.compile("#");

    private final Random random;
    private final Map<String, String> solutions = new HashMap<>();
    private final Problem.Builder builder = Problem.builder();

    private boolean round;

    private SmallProblems(Random random) {
        this.random = random;
    }

    static Exercise draw(Random random) {
        SmallProblems problems = new SmallProblems(random);
        return problems.<Supplier<Exercise>>pick(
                        problems::manufactured,
                        problems::manufactured,
                        problems::manufactured,
                        problems::numbers,
                        problems::interval,
                        problems::interval,
                        problems::evolution,
                        problems::eigenvalues,
                        problems::flow,
                        problems::plane,
                        problems::coupled)
                .get();
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private Exercise manufactured() {
        int most = random.nextInt(8) == 0 ? 2 : 1;
        Exercise exercise;
        do {
            exercise = new Manufactured(random.nextInt()).exercise();
        } while (exercise.problem().axes().size() > most || (exercise.job() instanceof Continuation && most == 1));
        return exercise;
    }

    private String filled(String text) {
        return NUMBER.matcher(text).replaceAll(_ -> "" + (80 + random.nextInt(41)) / 100.0);
    }

    /** Chooses the solution, as {@code u = ...; v = ...}. */
    private void choose(String formulas) {
        for (String formula : filled(formulas).split("; ", -1)) {
            String[] sides = formula.split(" = ", 2);
            solutions.put(sides[0], "(" + sides[1] + ")");
        }
    }

    private SmallProblems state(String unknowns, String equations, String conditions, Basis... axes) {
        builder.unknown(unknowns.split("; ", -1)).parameter("b", 1);
        for (String equation : filled(equations).split("; ", -1)) {
            String left = equation.replace(" = ?", "");
            builder.equation(left.equals(equation) ? equation : left + " = " + Formula.parse(left, solutions));
        }
        if (!conditions.isEmpty()) {
            builder.condition(filled(conditions).split("; ", -1));
        }

        for (int axis = 0; axis < axes.length; axis++) {
            String second = axis == 1 && axes[1].family() == Family.FOURIER ? "phi" : "z";
            builder.axis((round ? List.of("r", second) : List.of("x", "y", "z")).get(axis), axes[axis]);
        }
        return this;
    }

    private SmallProblems from(String starts) {
        for (String start : filled(starts).split("; ", -1)) {
            String[] sides = start.split(" = ", 2);
            builder.initial(sides[0], sides[1]);
        }
        return this;
    }

    private Exercise as(String kind, Job job) {
        return new Exercise(kind, builder.build(), job);
    }

    private Exercise steady(String kind) {
        return as(kind, Steady.state());
    }

    private Basis sized(Family family, int n) {
        return random.nextInt(4) == 0 ? Basis.of(family) : Basis.of(family).size(n + random.nextInt(4));
    }

    private Basis walls(int n) {
        return sized(pick(Family.CHEBYSHEV, Family.CHEBYSHEV, Family.LEGENDRE), n)
                .on(-1, 1);
    }

    private Basis radius(int n) {
        round = true;
        builder.coordinates(Coordinates.CYLINDRICAL);
        return sized(Family.CHEBYSHEV, n).on(0, 1);
    }

    private Basis period(int n) {
        return sized(Family.FOURIER, n).on(0, 2 * Math.PI);
    }

    private Time time(double end) {
        Time time = Time.until(end);
        return random.nextBoolean()
                ? time.tolerance(1e-6)
                : time.step(end / 16).scheme(pick(Scheme.AUTO, Scheme.AUTO, Scheme.ARS443, Scheme.SBDF3));
    }

    private Exercise numbers() {
        return switch (random.nextInt(9)) {
            case 0 ->
                state("u; v", "u^3 + #*u - v = b; exp(v/4) + #*v + u = 3.0", "").steady("roots");
            case 1 ->
                state("u; v; w", "3*#*u + v - w = b; u - 3*#*v + w = #; u + v + 3*#*w = #", "")
                        .steady("linear system");
            case 2 ->
                state("u; v", "dt(u) = #*u - b*u*v; dt(v) = #*u*v - v", "")
                        .from("u = 2*#; v = #/2")
                        .as("predators", time(1));
            case 3 ->
                state("u", "dtt(u) - #*(1 - u^2)*dt(u) + u = b*cos(#*t)", "")
                        .from("u = #; dt(u) = 0")
                        .as("forced oscillator", time(1));
            case 4 ->
                state("u; v", "dt(u) + #*u = v; v^3 + #*v + u = b*cos(t)", "")
                        .from("u = #")
                        .as("algebraic constraint", time(0.5));
            case 5 ->
                state("u; v", "dt(u) = #*v; dt(v) + #*u + v/5 = b", "")
                        .from("u = 0; v = 0")
                        .as("oscillator from rest", time(1));
            case 6 -> {
                builder.parameter("a", 1.2);
                yield state("u; v", "dt(u) = #*b - (a + 1)*u + u^2*v; dt(v) = a*u - u^2*v", "")
                        .from("u = 1; v = 1")
                        .as("Hopf point", Continuation.of("a", 1, 3));
            }
            case 7 -> {
                builder.parameter("a", -2);
                yield state("u; v", "dt(u) = a + #*v - u^3; dt(v) = 4*b*(u - v)", "")
                        .from("u = -1.5; v = -1.5")
                        .as("folds", Continuation.of("a", -2, 2));
            }
            default -> {
                builder.parameter("a", 0);
                yield state("u; v", "dt(u) = (a - #)*u - u*v; dt(v) = b*u^2 - 9*v", "")
                        .as("pitchfork", Continuation.of("a", 0, 2).switching(1));
            }
        };
    }

    private Exercise interval() {
        Basis x = walls(24);
        String cubic = pick("", " + u^3/4");
        return switch (random.nextInt(11)) {
            case 0 ->
                state("u", "dxx(u) + #*b*exp(u)/2 = 0", "u(x=-1) = 0; u(x=1) = 0", walls(32))
                        .steady("Bratu");
            case 1 ->
                state("u", "#*u - dxx(u)" + cubic + " = b*exp(#*x)", "u(x=-1) = 0; integ(u) = #", x)
                        .steady("integral condition");
            case 2 -> {
                builder.scalar("s");
                yield state("u", "#*dx(u) - dxx(u)" + cubic + " = s + b*x", "u(x=-1) = 0; u(x=1) = #; mean(u) = #", x)
                        .steady("scalar");
            }
            case 3 ->
                state("u", "dx((3 + #*x)*dx(u)) = b*sin(#*x)", "dx(u)(x=-1) = 0; dx(u)(x=1) = 0; mean(u) = #", x)
                        .steady("free constant");
            case 4 ->
                state("u; v", "dx(u) = #*v; dx(v) = u" + cubic + " + b*x", "v(x=-1) = #*u(x=-1); u(x=1) = #", x)
                        .steady("first-order system");
            case 5 ->
                state("u", "#*integ(u) - dxx(u)" + cubic + " = b*cos(x)", "u(x=-1) = 0; dx(u)(x=1) + #*u(x=1) = 1", x)
                        .steady("integral term");
            case 6 ->
                state(
                                "u; v",
                                "dxx(u) = v; dxx(v) + #*u" + cubic + " = b*exp(x)",
                                "u(x=-1) = 0; u(x=1) = 0; dx(u)(x=-1) = 0; dx(u)(x=1) = #",
                                x)
                        .steady("beam as a system");
            case 7 ->
                state(
                                "u; v",
                                "dxx(u) - #*u = b*x; dxx(v) - #*v = 1.0",
                                "u(x=-1) = #; u(x=1) = v(x=1); dx(u)(x=1) + #*dx(v)(x=1) = 0; dx(v)(x=-1) = 0",
                                x)
                        .steady("fields tied at a wall");
            case 8 ->
                state(
                                "u; v; w",
                                "dxx(u) + w = b; w - #*v - u/4 = cos(x); v - dxx(v) + #*dx(u)" + cubic + " = 0",
                                "u(x=-1) = 0; u(x=1) = 0; v(x=-1) = #; dx(v)(x=1) = 0",
                                x)
                        .steady("algebraic field");
            case 9 ->
                state(
                                "u; v",
                                "(3 + #*cos(x))*u - dxx(u) + dx(v)" + cubic + " = b; v - dxx(v) = u*sin(x)",
                                "",
                                period(32))
                        .steady("periodic system");
            default -> {
                builder.parameter("a", 0.2);
                yield state("u", "dt(u) = #*dxx(u) + a*exp(u) - b*a^2*u^2/8", "u(x=-1) = 0; u(x=1) = 0", walls(16))
                        .as("branch of fields", Continuation.of("a", 0.2, 0.3).at(0.25));
            }
        };
    }

    private Exercise evolution() {
        return switch (random.nextInt(6)) {
            case 0 ->
                state("u", "dt(u) + u*dx(u) = #*b*dxx(u)", "", period(24))
                        .from("u = #*sin(x)/2")
                        .as("Burgers", pick(time(0.2), Time.until(0.2).cfl(0.02)));
            case 1 ->
                state("u; v", "dt(u) + #*dx(v) = 0; dt(v) + b*dx(u) + v^3/9 = 0", "", period(24))
                        .from("u = #*cos(x); v = 0")
                        .as("waves", time(0.2));
            case 2 ->
                state("u; v", "dt(u) = #*dxx(u) + dx(u*dx(v))/4; dxx(v) + b*u = b*mean(u)", "mean(v) = 0", period(24))
                        .from("u = 1 + #*cos(x)/4")
                        .as("drift in a potential", time(0.1));
            case 3 ->
                state(
                                "u; v",
                                "dt(u) = #*dxx(u) - u*v^2; dt(v) = dxx(v)/2 + b*u - v",
                                "dx(u)(x=-1) = 0; dx(u)(x=1) = 0; dx(v)(x=-1) = 0; dx(v)(x=1) = 0",
                                pick(walls(28), sized(Family.SINCOS, 24).on(-1, 1)))
                        .from("u = 1 + #*sin(pi*x/2)/4; v = #")
                        .as("reactions", time(0.05));
            case 4 -> {
                builder.complex(true);
                yield state("u", "i*dt(u) + #*dxx(u) + b*abs(u)^2*u = 0", "", period(24))
                        .from("u = 1 + #*cos(x)/8")
                        .as("Schrodinger", time(0.1));
            }
            default -> {
                builder.scalar("s");
                yield state("u", "dt(u) = #*dxx(u) + s*b", "u(x=-1) = 0; u(x=1) = 0; integ(u) = 4*exp(-t)/3", walls(20))
                        .from("u = 1 - x^2")
                        .as("prescribed flux", time(0.02));
            }
        };
    }

    private Exercise eigenvalues() {
        Eigen lowest = Eigen.of("E").count(1 + random.nextInt(3));
        return switch (random.nextInt(7)) {
            case 0 ->
                state("u", "#*b*x^2*u - dxx(u) = E*u", "", sized(Family.HERMITE, 32))
                        .as("harmonic well", lowest);
            case 1 ->
                state(
                                "u; v",
                                "#*v - dxx(u) = E*u; b*u - 2*dxx(v) = E*(2 + x)*v",
                                "u(x=-1) = 0; u(x=1) = 0; v(x=-1) = 0; dx(v)(x=1) + #*v(x=1) = 0",
                                walls(28))
                        .as("coupled strings", lowest);
            case 2 ->
                state(
                                "u",
                                "#*d(u, x, 4) + b*E*dxx(u) = 0",
                                "u(x=-1) = 0; u(x=1) = 0; dx(u)(x=-1) = 0; dx(u)(x=1) = 0",
                                walls(28))
                        .as("buckling", lowest);
            case 3 ->
                state("u", "2*#*b*cos(x)*u - dxx(u) = E*u", "", period(24)).as("Mathieu", lowest);
            case 4 ->
                state("u", "#*lap(u) + b*E*u = 0", "u(r=1) = 0", radius(24)).as("drum", lowest);
            case 5 ->
                state(
                                "u; v; p",
                                "#*u - dxx(u) + dx(p) = E*u; v - dxx(v) - b*p = E*v; dx(u) = b*v",
                                "u(x=-1) = 0; u(x=1) = 0; v(x=-1) = 0; v(x=1) = 0",
                                walls(28))
                        .as("Stokes modes", lowest);
            default ->
                state("u", "#*dxx(u) + E*u = 0", "u(x=-1) = 0; dx(u)(x=1) = b*E*u(x=1)", walls(24))
                        .as("string with a mass", lowest);
        };
    }

    /** An incompressible flow, steady or in time, between no walls, two or four. */
    private Exercise flow() {
        int walled = random.nextInt(3);
        boolean timed = random.nextInt(3) == 0;
        String alongX = walled == 2 ? "(1 - x^2)^2" : "sin(x + #)";
        String alongY = walled > 0 ? "(1 - y^2)^2" : "cos(y + #)";
        choose("psi = " + alongX + "*" + alongY + (timed ? "*cos(t)" : "") + "/4");
        choose("u = dy(psi); v = -dx(psi); p = " + (walled == 2 ? "x" : "cos(x)") + (walled > 0 ? "*y" : "*sin(y)"));
        String momentum = (timed ? "dt(@) + " : "") + pick("", "", "u*dx(@) + v*dy(@) + ") + "@ - b*dxx(@) - b*dyy(@)";
        String noSlip = "u(@=-1) = 0; u(@=1) = 0; v(@=-1) = 0; v(@=1) = 0; ";
        state(
                "u; v; p",
                momentum.replace("@", "u") + " + dx(p) = ?; " + momentum.replace("@", "v")
                        + " + dy(p) = ?; dx(u) + dy(v) = 0",
                (walled == 2 ? noSlip.replace("@", "x") : "") + (walled > 0 ? noSlip.replace("@", "y") : "")
                        + "mean(p) = 0",
                walled == 2 ? walls(10) : period(8),
                walled > 0 ? walls(10) : period(8));
        String kind = List.of("periodic flow", "channel flow", "flow in a box").get(walled);
        if (!timed) {
            return steady(kind);
        }
        for (String velocity : List.of("u", "v")) {
            builder.initial(
                    velocity, Formula.parse(velocity, solutions).at("t", 0).toString());
        }
        return as(kind + " in time", time(0.01));
    }

    /** Two fields of which one may only drive the other, by the named methods and in time. */
    private Exercise coupled() {
        String back = pick("", " + #*u");
        String ends = "@(x=-1) = 0; @(x=1) = 0";
        String sides = ends + "; @(y=-1) = 0; @(y=1) = 0";
        return switch (random.nextInt(6)) {
            case 0, 1 -> {
                builder.solver(Solver.auto()
                        .method(pick(
                                Method.TAU,
                                Method.QUASI_INVERSE,
                                Method.GALERKIN,
                                Method.COLLOCATION,
                                Method.NODAL,
                                Method.ITERATIVE)));
                yield state(
                                "u; v",
                                "(2 + x)*u - dxx(u) + #*v" + pick("", " + u^3/4") + " = b; 2*v - dxx(v)" + back
                                        + " = exp(x)",
                                "u(x=-1) = 0; dx(u)(x=1) + #*u(x=1) = 1; v(x=-1) = #; v(x=1) = 0",
                                walls(24))
                        .steady("named method on an interval");
            }
            case 2 -> {
                builder.solver(Solver.auto().method(pick(Method.QIMD, Method.QUASI_INVERSE, Method.DIAGONALIZATION)));
                choose("u = (1 - x^2)*(1 - y^2)*(# + x); v = (1 - x^2)*(1 - y^2)*(# - y)");
                yield state(
                                "u; v",
                                "#*v - dxx(u) - b*dyy(u) = ?; dxx(v) + #*dyy(v)" + back + " = ?",
                                sides.replace("@", "u") + "; " + sides.replace("@", "v"),
                                walls(10),
                                walls(10))
                        .steady("named method in a box");
            }
            case 3 -> {
                String rate = pick("dt", "dtt");
                choose("u = (1 - x^2)*(1 - y^2)*cos(t); v = (1 - x^2)*(1 - y^2)*x*cos(t)");
                state(
                        "u; v",
                        rate + "(u) + #*v - dxx(u) - b*dyy(u) = ?; dt(v) - dxx(v) - dyy(v)" + back + " = ?",
                        sides.replace("@", "u") + "; " + sides.replace("@", "v"),
                        walls(10).size(10),
                        walls(10).size(11));
                yield from("u = (1 - x^2)*(1 - y^2); v = (1 - x^2)*(1 - y^2)*x"
                                + (rate.equals("dt") ? "" : "; dt(u) = 0"))
                        .as("system in a box in time", Time.until(1e-3).step(2e-4));
            }
            case 4 -> {
                choose("u = (1 - r^2)*(1 - z^2)*cos(t); v = (1 - r^2)*(z^3 - 3*z)*cos(t)");
                yield state(
                                "u; v",
                                "dt(u) + #*v - b*lap(u) = ?; dt(v) - lap(v)" + back + " = ?",
                                "u(r=1) = 0; u(z=-1) = 0; u(z=1) = 0; v(r=1) = 0; dz(v)(z=-1) = 0; dz(v)(z=1) = 0",
                                radius(10).size(10),
                                walls(10).size(10))
                        .from("u = (1 - r^2)*(1 - z^2); v = (1 - r^2)*(z^3 - 3*z)")
                        .as("system in a cylinder in time", Time.until(1e-3).step(2e-4));
            }
            default ->
                state(
                                "u; w; p; v",
                                "dt(u) + dx(p) = dxx(u) + dyy(u); dt(w) + dy(p) = dxx(w) + dyy(w) + b*v; dx(u) + dy(w) = 0;"
                                        + " dt(v) + u*dx(v) + w*dy(v) = #*dxx(v) + #*dyy(v)" + back.replace("u", "w"),
                                "u(y=-1) = 0; u(y=1) = 0; w(y=-1) = 0; w(y=1) = 0; v(y=-1) = 0; v(y=1) = 0; mean(p) = 0",
                                period(8).size(10),
                                walls(24).size(24))
                        .from("u = 0; w = 0; v = cos(x)*cos(pi*y/2)")
                        .as("convection", Time.until(0.1).step(0.02));
        };
    }

    private Exercise plane() {
        String cubic = pick("", "", " + u^3/4");
        String sides = "@(x=-1) = 0; @(x=1) = 0; @(y=-1) = 0; @(y=1) = 0";
        return switch (random.nextInt(8)) {
            case 6 -> {
                choose("u = (r^4 - 2*r^2)*(# + z^3 - 3*z)/4");
                yield state(
                                "u",
                                "b*lap(u) = ?",
                                "dr(u)(r=1) = 0; dz(u)(z=-1) = 0; dz(u)(z=1) = 0; mean(u) = #",
                                radius(12),
                                walls(10))
                        .steady("insulated cylinder");
            }
            case 0 -> {
                choose("u = (1 - x^2)*(1 - y^2)*(# + x); v = (1 - x^2)*(1 - y^2)*(# - y)");
                yield state(
                                "u; v",
                                "#*v - dxx(u) - b*dyy(u)" + cubic + " = ?; " + pick("u", "dx(u)", "x*u", "v")
                                        + " + dxx(v) + #*dyy(v) = ?",
                                sides.replace("@", "u") + "; " + sides.replace("@", "v"),
                                walls(10),
                                walls(10))
                        .steady("system in a box");
            }
            case 1 -> {
                choose("u = (1 - x^2)^2*(1 - y^2)^2*(# + x)");
                yield state(
                                "u",
                                "d(u, x, 4) + 2*dxx(dyy(u)) + d(u, y, 4) + #*b*u = ?",
                                sides.replace("@", "u") + "; dx(u)(x=-1) = 0; dx(u)(x=1) = 0; dy(u)(y=-1) = 0;"
                                        + " dy(u)(y=1) = 0",
                                walls(12),
                                walls(12))
                        .steady("plate");
            }
            case 2 -> {
                choose("u = (x^3 - 3*x)*(# + y^3 - 3*y)/4");
                yield state(
                                "u",
                                "b*dxx(u) + #*dyy(u) = ?",
                                "dx(u)(x=-1) = 0; dx(u)(x=1) = 0; dy(u)(y=-1) = 0; dy(u)(y=1) = 0; mean(u) = #",
                                walls(10),
                                walls(10))
                        .steady("insulated box");
            }
            case 3 ->
                state("u", "#*u - lap(u)" + cubic + " = b*r*cos(phi)/9 + 0.2", "u(r=1) = 0", radius(16), period(12))
                        .steady("disk");
            case 4 -> {
                choose("u = (1 - r^2)*(1 - z^2)*(# + z); v = (1 - r^2)*(1 - z^2)");
                yield state(
                                "u; v",
                                "#*v - b*lap(u)" + cubic + " = ?; lap(v) + " + pick("u", "dz(u)", "v/2") + " = ?",
                                "u(r=1) = 0; u(z=-1) = 0; u(z=1) = 0; v(r=1) = 0; v(z=-1) = 0; v(z=1) = 0",
                                radius(10),
                                walls(10))
                        .steady("system in a cylinder");
            }
            case 5 -> {
                choose("u = -r*(1 - r^2)^2*dz((1 - z^2)^2)/4; w = (2 - 8*r^2 + 6*r^4)*(1 - z^2)^2/4; p = #*z*r^2");
                yield state(
                                "u; w; p",
                                "dr(p) - b*lap(u) + b*u/r^2 = ?; dz(p) - b*lap(w) = ?; dr(u) + u/r + dz(w) = 0",
                                "u(r=1) = 0; u(z=-1) = 0; u(z=1) = 0; w(r=1) = 0; w(z=-1) = 0; w(z=1) = 0; mean(p) = 0",
                                radius(12),
                                walls(10))
                        .steady("flow in a cylinder");
            }
            default ->
                state("u", "#*dxx(u) + b*dyy(u)/2 + E*u = 0", sides.replace("@", "u"), walls(16), walls(16))
                        .as("membrane", Eigen.of("E"));
        };
    }
}
