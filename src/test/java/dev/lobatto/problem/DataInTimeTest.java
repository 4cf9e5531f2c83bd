package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Known fields that vary in time, against closed forms. */
class DataInTimeTest {
    private static final Basis WALLED = Basis.chebyshev(16).on(0, 1);

    /** Returns records from 0 to 1, at slightly uneven times. */
    private static Data records(Basis basis, int intervals, DoubleBinaryOperator field) {
        double[] times = IntStream.rangeClosed(0, intervals)
                .mapToDouble(i -> (i + (i % intervals == 0 ? 0 : 0.2 * Math.sin(i))) / intervals)
                .toArray();
        double[] nodes = Resampling.grid(basis);
        return Data.inTime(
                times,
                IntStream.range(0, times.length * nodes.length)
                        .mapToDouble(i -> field.applyAsDouble(nodes[i % nodes.length], times[i / nodes.length]))
                        .toArray());
    }

    private static Solution run(Problem.Builder problem, Time job) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), job)) {
            return plan.execute(Inputs.none());
        }
    }

    /** The solution is f itself, which stands in the start, the forcing, a coefficient and on the walls. */
    private static Problem.Builder following(Data f) {
        return Problem.builder()
                .axis("x", WALLED)
                .unknown("u")
                .data("f", f)
                .equation("dt(u) - dxx(u) + f*u = dt(f) - dxx(f) + f^2")
                .condition("u(walls) = f(walls)")
                .initial("u", "f")
                .report("middle", "u(x=0.5)")
                .report("given", "f(x=0.5)")
                .report("rate", "dt(f)(x=0.5)");
    }

    @Test
    void aRunFollowsTheRecordsWhereverTheyStand() {
        Solution solution = run(
                following(records(WALLED, 100, (x, t) -> Math.sin(x + 2 * t))),
                Time.until(0.777).tolerance(1e-9));
        assertEquals(Math.sin(0.5 + 2 * 0.777), solution.report("middle"), 1e-7);
        assertEquals(Math.sin(0.5 + 2 * 0.777), solution.report("given"), 1e-9);
        assertEquals(2 * Math.cos(0.5 + 2 * 0.777), solution.report("rate"), 1e-7);
        assertEquals(List.of(), solution.warnings());
    }

    @Test
    void schemesKeepTheirOrderAcrossCoarseRecords() {
        Basis basis = Basis.fourier(8);
        Problem.Builder problem = Problem.builder()
                .axis("x", basis)
                .unknown("u")
                .data("f", records(basis, 7, (x, t) -> Math.sin(x + 9 * t)))
                .equation("dt(u) = dxx(u) + f")
                .initial("u", "0")
                .report("r", "u(x=1)");
        double[] answers = IntStream.of(64, 256, 2048)
                .mapToDouble(
                        steps -> run(problem, Time.until(1).step(1.0 / steps).scheme(Scheme.ETDRK4))
                                .report("r"))
                .toArray();
        double order = Math.log(Math.abs((answers[0] - answers[2]) / (answers[1] - answers[2]))) / Math.log(4);
        assertTrue(order > 3.7, "order " + order);
    }

    @Test
    void adaptiveStepsDoNotPassOverOneRecord() {
        double[] values = new double[201];
        values[137] = 1;
        Problem.Builder problem = Problem.builder()
                .unknown("u")
                .data("f", Data.inTime(IntStream.range(0, 201).asDoubleStream().toArray(), values))
                .equation("dt(u) = f")
                .initial("u", "1")
                .report("r", "u");
        // Between equal steps, the interpolant of a lone 1 has the integral of a step.
        assertEquals(2, run(problem, Time.until(200).tolerance(1e-8)).report("r"), 1e-6);
    }

    @Test
    void membersWithTheirOwnStepsSeeTheirOwnTimes() {
        Basis basis = Basis.fourier(8);
        Problem problem = Problem.builder()
                .axis("x", basis)
                .unknown("u")
                .parameter("a", 1)
                .data("f", records(basis, 4, (x, t) -> t * t * t * Math.cos(x)))
                .equation("dt(u) = a*(f^3 - u^3) + dt(f)")
                .initial("u", "0")
                .report("r", "u(x=0)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        try (SweepPlan plan = Lobatto.planSweep(problem, Time.until(1).tolerance(1e-8), Sweep.linear("a", 0, 30, 8))) {
            plan.execute().forEach(member -> assertEquals(1, member.summary().report("r"), 1e-6));
        }
    }

    private static void assertRefused(String words, Executable executable) {
        String message = assertThrows(InvalidInputException.class, executable).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void whatLeavesTheTimesOrHasNoneIsRefused() {
        Problem.Builder problem = following(records(WALLED, 4, (x, t) -> x + t));
        assertRefused(
                "data.f: its times end at 1",
                () -> run(problem, Time.until(1.01).step(0.01)));
        assertRefused(
                "data.f: its times begin at 0",
                () -> run(problem, Time.until(1).start(-1).step(0.01)));
        assertRefused("data.f: this varies in time", () -> Lobatto.planSteady(problem.build()));
        assertRefused("data.f: this varies in time", () -> Lobatto.planEigen(problem.build(), Eigen.of("c")));
        assertRefused("rising", () -> Data.inTime(new double[] {0, 0}, new double[2]));
        assertRefused("equal records", () -> Data.inTime(new double[] {0, 1}, new double[3]));
    }
}
