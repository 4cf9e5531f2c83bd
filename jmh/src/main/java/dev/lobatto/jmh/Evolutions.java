package dev.lobatto.jmh;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Runs in time, from equation text. Each run starts afresh and ends with its reports, and all of that is timed. */
final class Evolutions {
    private static final int MEMBERS = 32;
    private static final int LINE_STEPS = 4000;
    private static final int PLANE_STEPS = 100;
    private static final double TAU = 2 * Math.PI;

    /** An equation on a line whose parameter nu lies in [least, most]. */
    private record Line(Problem.Builder problem, double step, double least, double most) {
        Time time() {
            return Time.until(LINE_STEPS * step).step(step).scheme(Scheme.RK3CN);
        }
    }

    private Evolutions() {}

    private static Line line(String model, int n) {
        Problem.Builder problem = Problem.builder().report("probe", "u(x=2.5)");
        return switch (model) {
            case "burgers" ->
                new Line(
                        problem.axis("x", Basis.fourier(n).on(0, TAU))
                                .unknown("u")
                                .equation("dt(u) + u*dx(u) = nu*dxx(u)")
                                .initial("u", "sin(x)"),
                        2.5e-4,
                        0.02,
                        0.1);
            case "kuramoto" ->
                new Line(
                        problem.axis("x", Basis.fourier(n).on(0, 16 * TAU))
                                .unknown("u")
                                .equation("dt(u) + u*dx(u) + dxx(u) + nu*dxxxx(u) = 0")
                                .initial("u", "cos(x/16)*(1 + sin(x/16))"),
                        2.5e-3,
                        0.8,
                        1.2);
            case "gray-scott" ->
                new Line(
                        problem.axis("x", Basis.fourier(n).on(0, TAU))
                                .unknown("u", "v")
                                .equation(
                                        "dt(u) = 2*nu*dxx(u) - u*v^2 + 0.04*(1 - u)",
                                        "dt(v) = nu*dxx(v) + u*v^2 - 0.1*v")
                                .initial("u", "1 - 0.5*exp(4*(cos(x - 3) - 1))")
                                .initial("v", "0.25*exp(4*(cos(x - 3) - 1))"),
                        0.025,
                        5e-4,
                        1e-3);
            default -> throw new IllegalArgumentException("no equation is named " + model);
        };
    }

    static Workload batch(String model, int n, int threads, Solver.Precision precision) {
        Line line = line(model, n);
        Problem problem = line.problem()
                .parameter("nu", line.least())
                .solver(Solver.auto().threads(threads).precision(precision))
                .build();
        SweepPlan plan =
                Lobatto.planSweep(problem, line.time(), Sweep.linear("nu", line.least(), line.most(), MEMBERS));
        List<Summary> last = new ArrayList<>();
        Runnable run = () -> {
            last.clear();
            plan.execute().forEach(member -> last.add(member.summary()));
        };
        return new Workload((long) MEMBERS * LINE_STEPS, run, () -> reports(last));
    }

    static Workload single(String model, int n) {
        Line line = line(model, n);
        return evolution(onThreads(line.problem().parameter("nu", line.least()), 1), line.time(), LINE_STEPS);
    }

    static Workload turbulence(String model, int n, int threads) {
        String start = "sin(x)*sin(y) + 0.5*cos(2*x + y) + 0.3*sin(x - 3*y)";
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.fourier(n).on(0, TAU))
                .axis("y", Basis.fourier(n).on(0, TAU))
                .initial("w", start)
                .report("probe", "w(x=1, y=2)");
        switch (model) {
            case "vorticity" ->
                problem.unknown("w", "psi")
                        .equation("dt(w) + dy(psi)*dx(w) - dx(psi)*dy(w) = 0.001*lap(w)", "lap(psi) = -w")
                        .condition("mean(psi) = 0");
            case "front" -> problem.unknown("w").equation("dt(w) + (dx(w)^2 + dy(w)^2)/2 = 0.05*lap(w)");
            default -> throw new IllegalArgumentException("no equation is named " + model);
        }
        return evolution(
                onThreads(problem, threads),
                Time.until(PLANE_STEPS * 2e-3).step(2e-3).scheme(Scheme.RK3CN),
                PLANE_STEPS);
    }

    static Workload channel(String model, int n, int height, int threads) {
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.fourier(n).on(0, 4))
                .axis("z", Basis.chebyshev(height).on(0, 1))
                .parameter("nu", 0.01)
                .condition("b(z=0) = 1", "b(z=1) = 0")
                .initial("b", "1 - z + 0.1*cos(pi*x)*sin(pi*z)")
                .report("probe", "b(x=0.3, z=0.25)");
        switch (model) {
            case "convection" ->
                problem.unknown("u", "w", "p", "b")
                        .equation(
                                "dt(u) + u*dx(u) + w*dz(u) + dx(p) = nu*lap(u)",
                                "dt(w) + u*dx(w) + w*dz(w) + dz(p) = nu*lap(w) + b",
                                "dx(u) + dz(w) = 0",
                                "dt(b) + u*dx(b) + w*dz(b) = nu*lap(b)")
                        .condition("u(z=0) = 0", "u(z=1) = 0", "w(z=0) = 0", "w(z=1) = 0", "mean(p) = 0")
                        .initial("u", "0")
                        .initial("w", "0");
            case "burgers" -> problem.unknown("b").equation("dt(b) + b*dx(b) = nu*lap(b)");
            default -> throw new IllegalArgumentException("no equation is named " + model);
        }
        // The peers time warm steps alone, so the run that is timed is long enough to dwarf its factorization.
        IntFunction<Workload> run = steps -> evolution(
                onThreads(problem, threads), Time.until(steps * 5e-3).step(5e-3).scheme(Scheme.ARS222), steps);
        Workload timed = run.apply(n > 256 ? PLANE_STEPS : 4 * PLANE_STEPS);
        return new Workload(timed.units(), timed.run(), () -> {
            Workload compared = run.apply(PLANE_STEPS);
            compared.run().run();
            return compared.answer().get();
        });
    }

    private static Problem onThreads(Problem.Builder problem, int threads) {
        return problem.solver(Solver.auto().threads(threads)).build();
    }

    private static Workload evolution(Problem problem, Time time, int steps) {
        ProblemPlan plan = Lobatto.planEvolution(problem, time);
        List<Summary> last = new ArrayList<>();
        Runnable run = () -> {
            last.clear();
            last.add(plan.execute());
        };
        return new Workload(steps, run, () -> reports(last));
    }

    private static double[] reports(List<Summary> summaries) {
        return summaries.stream()
                .mapToDouble(summary -> summary.report("probe"))
                .toArray();
    }
}
