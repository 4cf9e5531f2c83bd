package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.codegen.WarmUp;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fused, vector and threaded code of long jobs must compute what the plain code of short ones does. */
class LongJobTest {
    private static final Time FEW_STEPS = Time.until(0.004).step(0.001).scheme(Scheme.RK3CN);

    private static Basis circle(int n) {
        return Basis.fourier(n).on(0, 2 * Math.PI);
    }

    private static Problem.Builder start(String u) {
        return Problem.builder()
                .unknown("u")
                .parameter("a", 0.3)
                .initial("u", u)
                .report("probe", "mean(u^2)");
    }

    static Stream<Problem.Builder> problems() {
        String wave = "1 + sin(x) + 0.3*cos(3*x + 1)";
        String sheet = "1 + sin(x + y) + 0.3*cos(2*x)*sin(3*y + 1)";
        return Stream.of(
                start(wave).axis("x", circle(128)).equation("dt(u) + u*dx(u) + dx(u)*dxx(u)/9 = a*dxx(u)"),
                start(wave).axis("x", circle(96)).equation("dt(u) = a*cos(50*t)*mean(u)*u^2 + sin(u) + cos(x)"),
                start(wave).axis("x", circle(96)).equation("dt(u) = a*dxx(u) + sin(x)*u^2"),
                start(wave)
                        .axis("x", circle(64))
                        .unknown("v")
                        .initial("v", "cos(x)")
                        .equation("dt(u) = a*dxx(u) - u*v^2 + 1", "dt(v) = 3*u*v^2 + dx(u*v)"),
                start(sheet)
                        .axis("x", circle(96))
                        .axis("y", circle(128))
                        .equation("dt(u) + dx(u)*dy(u) + dy(u^2) + dxy(u^2)/9 = a*lap(u)"),
                start(sheet + " + sin(z)*cos(x)")
                        .axis("x", circle(8))
                        .axis("y", circle(9))
                        .axis("z", circle(20))
                        .equation("dt(u) + u*dz(u) + dx(u)*dy(u) = a*lap(u)"),
                start(sheet + " + sin(z)*cos(x)")
                        .axis("x", circle(8))
                        .axis("y", circle(8))
                        .axis("z", circle(20))
                        .unknown("v")
                        .initial("v", "cos(x + y - z)")
                        .equation(
                                "dt(u) + dx(u*v) + 2*dyz(u*v) + dy(u)*dz(v) = a*lap(u) + cos(z)",
                                "dt(v) = dz(u*v)/3 + u*dx(u)*(cos(50*t) + a*sin(x + z))"),
                start("(1 - z^2)*(" + sheet + ")")
                        .axis("x", circle(8))
                        .axis("y", circle(8))
                        .axis("z", Basis.chebyshev(9))
                        .condition("u(walls) = 0")
                        .equation("dt(u) + u*dx(u) + dy(u)*dz(u)*z*cos(y) = a*lap(u)"),
                start("cos(pi*x)*(2 + sin(y + z))")
                        .axis("x", Basis.sincos(4).on(0, 1))
                        .axis("y", circle(8))
                        .axis("z", circle(16))
                        .condition("dx(u)(walls) = 0")
                        .equation("dt(u) + u*dy(u) + dx(u)^2*dz(u) = a*lap(u)"),
                start("(1 - x^2)*(2 + sin(y))")
                        .axis("x", Basis.chebyshev(16))
                        .axis("y", circle(24))
                        .condition("u(walls) = 0")
                        .equation("dt(u) + u*dx(u) + u*dy(u) = a*lap(u)"),
                start("(1 - y^2)*(2 + sin(x))")
                        .axis("x", circle(12))
                        .axis("y", Basis.chebyshev(21))
                        .condition("u(walls) = 0")
                        .equation("dt(u) + u*dy(u) = a*lap(u) + y"));
    }

    private static Problem tuned(Problem.Builder problem, Solver.Tuning tuning, int threads) {
        return problem.solver(Solver.auto().tuning(tuning).threads(threads)).build();
    }

    private static double[] solve(Problem problem) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem, FEW_STEPS)) {
            return plan.execute().field("u").values();
        }
    }

    private static double[] sweep(Problem problem) {
        try (SweepPlan plan = Lobatto.planSweep(problem, FEW_STEPS, Sweep.linear("a", 0.2, 0.4, 9))) {
            List<Member> members = plan.execute();
            return members.stream()
                    .mapToDouble(member -> member.summary().report("probe"))
                    .toArray();
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void theRouteChangesOnlyRoundingAndThreadsChangeNothing(Problem.Builder problem) {
        double[] fast = solve(tuned(problem, Solver.Tuning.THROUGHPUT, 1));
        assertArrayEquals(solve(tuned(problem, Solver.Tuning.LATENCY, 1)), fast, 2e-13);
        assertArrayEquals(fast, solve(tuned(problem, Solver.Tuning.THROUGHPUT, 3)));
        assertArrayEquals(
                sweep(tuned(problem, Solver.Tuning.LATENCY, 1)),
                sweep(tuned(problem, Solver.Tuning.THROUGHPUT, 1)),
                2e-13);
    }

    static Stream<Problem.Builder> channels() {
        return Stream.of(
                start("z*(1 - z^2)*exp(sin(x + 1))")
                        .axis("x", circle(256))
                        .axis("z", Basis.chebyshev(43))
                        .unknown("w", "p")
                        .initial("w", "(1 - z^2)^2*cos(x + 1)*exp(sin(x + 1))/4")
                        .equation(
                                "dt(u) + u*dx(u) + w*dz(u) + dx(p) = a*lap(u)",
                                "dt(w) + dz(p) = a*lap(w)",
                                "dx(u) + dz(w) = 0")
                        .condition("u(walls) = 0", "w(walls) = 0", "mean(p) = 0"),
                start("(1 - z^2)*exp(sin(x + 1) + cos(y + 2))")
                        .axis("x", circle(8))
                        .axis("y", circle(32))
                        .axis("z", Basis.chebyshev(12))
                        .unknown("v", "w")
                        .initial("v", "0")
                        .initial("w", "0")
                        .equation(
                                "dt(u) = a*lap(u) + 9*dx(v) + 7*dy(w)",
                                "dt(v) = lap(v) + 9*dx(u)",
                                "dt(w) = lap(w) + 7*dy(u)")
                        .condition("u(walls) = 0", "v(walls) = 0", "w(walls) = 0"));
    }

    /** First derivatives make groups of planes that differ only in signs, and share factors in some blocks of modes. */
    @ParameterizedTest
    @MethodSource("channels")
    void channelsShareFactorsAndThreadsWithoutChangingTheAnswer(Problem.Builder problem) {
        double[] fast = solve(tuned(problem, Solver.Tuning.THROUGHPUT, 1));
        assertArrayEquals(solve(tuned(problem, Solver.Tuning.LATENCY, 1)), fast, 1e-12);
        assertArrayEquals(fast, solve(tuned(problem, Solver.Tuning.THROUGHPUT, 2)));
    }

    /** A run allocates for its start and its report, so one of many more steps must allocate no more. */
    @Test
    void warmStepsAllocateNothing() throws InterruptedException {
        Problem burgers = tuned(
                start("sin(x)").axis("x", circle(96)).equation("dt(u) + u*dx(u) = a*dxx(u)"),
                Solver.Tuning.THROUGHPUT,
                1);
        long[] bytes = new long[2];
        int extraSteps = 20_000;
        for (int run = 0; run < 2; run++) {
            Time time = Time.until(1).step(1.0 / (1000 + run * extraSteps)).scheme(Scheme.RK3CN);
            try (ProblemPlan plan = Lobatto.planEvolution(burgers, time)) {
                plan.execute();
                WarmUp.await();
                ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
                long before = threads.getCurrentThreadAllocatedBytes();
                assertEquals(1000 + run * extraSteps, plan.execute().steps());
                bytes[run] = threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        assertTrue(bytes[1] - bytes[0] < extraSteps, "runs allocated " + bytes[0] + " and " + bytes[1] + " bytes");
    }
}
