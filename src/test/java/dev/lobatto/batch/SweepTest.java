package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SweepTest {
    private static final Solver IN_LANES = Solver.auto().tuning(Solver.Tuning.THROUGHPUT);

    private static List<Member> run(Problem.Builder problem, Solver solver, Job job, Sweep sweep) {
        try (var plan = Lobatto.planSweep(problem.solver(solver).build(), job, sweep)) {
            return plan.execute();
        }
    }

    private static double[] values(List<Member> members) {
        return members.stream()
                .mapToDouble(member -> member.summary().report("r"))
                .toArray();
    }

    /** Every place that a parameter can stand in, and a number of members that fills no whole block. */
    private static Problem.Builder everywhere(Basis basis) {
        return Sketch.of("u; v", "dt(u) + a*u*dx(u) = b*dxx(u) + v + sin(a*t + x); dt(v) = dxx(v) - a*u", basis)
                .parameter("a", 1)
                .parameter("b", "a/4")
                .initial("u", "cos(x)^2*sin(x)*a")
                .initial("v", "0")
                .report("r", "u(x=a) + mean(v^2)*b");
    }

    private static void assertLanesMatchSingleRuns(Problem.Builder problem, Job job, double tolerance) {
        assertLanesMatchSingleRuns(problem, job, tolerance, Sweep.linear("a", 0.5, 1.5, 11));
    }

    private static void assertLanesMatchSingleRuns(Problem.Builder problem, Job job, double tolerance, Sweep sweep) {
        List<Member> members = run(problem, IN_LANES, job, sweep);
        try (var single = Lobatto.plan(problem.solver(Solver.auto()).build(), job)) {
            for (Member member : members) {
                Solution alone = single.execute(Inputs.none()
                        .parameter("a", sweep.parameters(member.index()).get("a")));
                assertEquals(alone.report("r"), member.summary().report("r"), tolerance);
                assertEquals(alone.steps(), member.summary().steps());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"RK3CN", "ARS443", "SBDF3", "RK4", "ETDRK4", "STRANG"})
    void lanesMatchSingleRuns(Scheme scheme) {
        assertLanesMatchSingleRuns(
                everywhere(Basis.fourier(20)), Time.until(0.3).step(0.01).scheme(scheme), 1e-13);
    }

    @Test
    void eachLaneHasItsOwnStepsAndMatrices() {
        assertLanesMatchSingleRuns(
                everywhere(Basis.fourier(20)), Time.until(1).tolerance(1e-7).saveEvery(0.3), 1e-12);
        assertLanesMatchSingleRuns(everywhere(Basis.fourier(20)), Time.until(30).cfl(0.4), 1e-11);
        Problem.Builder walls = everywhere(Basis.chebyshev(24).on(0, Math.PI))
                .condition("u(x=0) = a*t^2", "dx(u)(x=pi) + b*u(x=pi) = -a", "v(walls) = 0");
        assertLanesMatchSingleRuns(walls, Time.until(0.3).tolerance(1e-6), 1e-11);
    }

    @Test
    void linearSteadyMembersShareLanesAndAResonantOneIsNamed() {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "dxx(u) + (a*pi/2)^2*u + (a - 1)*x*dx(u) = exp(a*x)",
                        "u(x=-1) = a; u(x=1) = 0",
                        Basis.chebyshev(32))
                .parameter("a", 1)
                .report("r", "u(x=a/2)");
        assertLanesMatchSingleRuns(problem, Steady.state(), 1e-10, Sweep.linear("a", 1.2, 1.7, 11));
        List<Member> members = run(problem, IN_LANES, Steady.state(), Sweep.linear("a", 0.5, 1.5, 11));
        assertEquals(
                List.of(5),
                members.stream()
                        .filter(member -> member.failure().isPresent())
                        .map(Member::index)
                        .toList());
        assertTrue(members.get(5).failure().orElseThrow().contains("resonant"));
    }

    @Test
    void resultsDoNotDependOnThreadsOrOnWhoRunsThem() {
        Sweep sweep = Sweep.logarithmic("a", 0.5, 1.5, 45);
        Time time = Time.until(0.3).tolerance(1e-7);
        double[] expected = values(run(everywhere(Basis.fourier(20)), IN_LANES.threads(1), time, sweep));
        assertArrayEquals(expected, values(run(everywhere(Basis.fourier(20)), IN_LANES.threads(5), time, sweep)));
        AtomicInteger offered = new AtomicInteger();
        try (ExecutorService pool = Executors.newSingleThreadExecutor()) {
            Solver pooled = IN_LANES.threads(4).executor(task -> {
                offered.incrementAndGet();
                pool.execute(task);
            });
            assertArrayEquals(expected, values(run(everywhere(Basis.fourier(20)), pooled, time, sweep)));
        }
        assertTrue(offered.get() >= 3);
        Solver neverStarted = IN_LANES.threads(3).executor(task -> {});
        assertArrayEquals(expected, values(run(everywhere(Basis.fourier(20)), neverStarted, time, sweep)));
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"SBDF2", "ETDRK4"})
    void aFailedMemberLeavesItsNeighboursToTheBit(Scheme scheme) {
        Problem.Builder problem = Sketch.of("u", "dt(u) = dxx(u) + u^2", Basis.fourier(8))
                .parameter("a", 1)
                .initial("u", "sqrt(a)*(1 + sin(x)/9)")
                .report("r", "mean(u)");
        Time time = Time.until(1).step(0.01).scheme(scheme);
        List<Member> sound = run(problem, IN_LANES, time, Sweep.over("a", 0.1, 0.2, 0.3, 0.4, 0.5, 0.6));
        List<Member> blown = run(problem, IN_LANES, time, Sweep.over("a", 9, 0.2, 0.3, 0.4, 0.5, 0.6));
        List<Member> refused = run(problem, IN_LANES, time, Sweep.over("a", -1, 0.2, 0.3, 0.4, 0.5, 0.6));
        assertTrue(blown.getFirst().failure().orElseThrow().contains("u is not finite at t = 0."));
        assertTrue(refused.getFirst().failure().orElseThrow().contains("initial value of u is NaN"));
        assertThrows(IllegalStateException.class, blown.getFirst()::summary);
        assertArrayEquals(values(sound.subList(1, 6)), values(blown.subList(1, 6)));
        assertArrayEquals(values(sound.subList(1, 6)), values(refused.subList(1, 6)));
    }

    @Test
    void productsVaryTheLastKeyFastestAndShareAnAutomaticSize() {
        Problem.Builder layer = Sketch.of(
                        "u",
                        "eps*dxx(u) + dx(u) = 0",
                        "u(x=0) = 0; u(x=1) = top",
                        Basis.of(Basis.Family.CHEBYSHEV).on(0, 1))
                .parameter("eps", 1)
                .parameter("top", 1)
                .report("r", "u(x=eps)/top");
        List<Member> members = run(
                layer,
                Solver.auto(),
                Steady.state(),
                Sweep.over("eps", 1e-2, 1e-4).times(Sweep.over("top", 1, 2, 3)));
        assertEquals(Map.of("eps", 1e-2, "top", 2.0), members.get(1).parameters());
        members.forEach(
                member -> assertEquals(1 - Math.exp(-1), member.summary().report("r"), 1e-11));
    }

    @Test
    void anObserverCanCancelOrThrowAndThePlanStaysUsable() {
        try (var plan = Lobatto.planSweep(
                everywhere(Basis.fourier(16)).build(), Time.until(0.1).step(0.01), Sweep.linear("a", 1, 2, 40))) {
            AtomicInteger seen = new AtomicInteger();
            Observer impatient = new Observer() {
                @Override
                public void finished(Member member, List<Solution> saved) {
                    assertEquals(seen.getAndIncrement(), member.index());
                }

                @Override
                public boolean isCancelled() {
                    return seen.get() > 3;
                }
            };
            assertThrows(CancellationException.class, () -> plan.execute(Inputs.none(), impatient));
            seen.set(-1);
            assertThrows(AssertionError.class, () -> plan.execute(Inputs.none(), impatient));
            assertEquals(40, plan.execute().size());
        }
    }
}
