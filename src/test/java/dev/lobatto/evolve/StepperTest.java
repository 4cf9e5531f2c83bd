package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Stepper;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StepperTest {
    private static final int N = 16;

    /** Scalar code, which a run and a stepper share and which is quick to plan. */
    private static final Solver PLAIN =
            Solver.auto().tuning(Solver.Tuning.LATENCY).fft(FftBackend.JAVA);

    private static Problem.Builder periodic(String equation) {
        return Problem.builder()
                .axis("x", Basis.fourier(N))
                .unknown("u")
                .parameter("a", 1)
                .equation(equation)
                .solver(PLAIN);
    }

    private static Stepper start(Problem.Builder problem, Time time) {
        return start(problem, time, Batch.of(1));
    }

    private static Stepper start(Problem.Builder problem, Time time, Batch batch) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), time)) {
            return plan.startBatch(batch, Inputs.none());
        }
    }

    private static double[] read(Stepper stepper, String field, int points) {
        double[] values = new double[stepper.members() * points];
        stepper.read(field, Values.of(values));
        return values;
    }

    private static double[] array(int length, IntToDoubleFunction element) {
        double[] values = new double[length];
        Arrays.setAll(values, element);
        return values;
    }

    private static double[] onGrid(DoubleUnaryOperator function) {
        return array(N, j -> function.applyAsDouble(2 * Math.PI * j / N));
    }

    private static List<String> codes(Stepper stepper) {
        return stepper.warnings().stream().map(Warning::code).toList();
    }

    private static void assertRefused(String words, Executable action) {
        String message =
                String.valueOf(assertThrows(InvalidInputException.class, action).getMessage());
        assertTrue(message.contains(words), message);
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void shortAdvancesGiveTheBitsOfOneRun(Scheme scheme) {
        Problem.Builder problem =
                periodic("dt(u) + u*dx(u) = a*dxx(u) + cos(3*t)*sin(x)").initial("u", "cos(x)/4");
        try (ProblemPlan plan = Lobatto.planEvolution(
                        problem.build(), Time.until(3).step(0.01).scheme(scheme));
                Stepper stepper = start(problem, Time.until(0.5).step(0.01).scheme(scheme))) {
            double time = 0;
            for (int call = 0; call < 100; call++) {
                time += 0.03;
                stepper.advanceTo(time);
                read(stepper, "u", N);
            }
            stepper.advanceTo(3);
            Solution solution = stepper.solution(0);
            assertEquals(300, solution.steps());
            assertEquals(3, solution.time().orElseThrow());
            assertArrayEquals(
                    plan.execute().field("u").values(), solution.field("u").values());
        }
    }

    @Test
    void chosenStepsGiveTheBitsOfARunThatSavesAtTheSameTimes() {
        Problem.Builder walled = Problem.builder()
                .axis("x", Basis.chebyshev(N))
                .unknown("u")
                .solver(PLAIN)
                .equation("dt(u) + u*dx(u) = dxx(u)/4")
                .condition("u(walls) = 0")
                .initial("u", "sin(pi*x)");
        Problem.Builder nonlinear = periodic("dt(u) = dx((2 + u)*dx(u))").initial("u", "sin(x)/4");
        Time time = Time.until(1).saveEvery(0.25);
        for (Time job : List.of(
                time.tolerance(1e-5), time.tolerance(1e-5).scheme(Scheme.SBDF3), time.cfl(0.3), time.step(1.0 / 256))) {
            Problem problem = (job.control() == Time.Control.STEP ? nonlinear : walled).build();
            try (ProblemPlan plan = Lobatto.planEvolution(problem, job);
                    Stepper stepper = plan.start(Inputs.none())) {
                for (int quarter = 1; quarter <= 4; quarter++) {
                    stepper.advanceTo(quarter / 4.0);
                }
                assertArrayEquals(
                        plan.execute().field("u").values(),
                        stepper.solution(0).field("u").values(),
                        job::toString);
            }
        }
    }

    @Test
    void aSliverOfAnAdvanceDoesNotSpoilAMultistepScheme() {
        try (Stepper stepper = start(
                periodic("dt(u) = a*dxx(u)").initial("u", "sin(x)"),
                Time.until(1).step(0.01).scheme(Scheme.SBDF4))) {
            for (double time : new double[] {0.3, 0.3 + 1e-8, 0.3 + 2e-8, 0.3 + 3e-8, 0.4567, 1}) {
                stepper.advanceTo(time);
            }
            assertArrayEquals(onGrid(x -> Math.exp(-1) * Math.sin(x)), read(stepper, "u", N), 1e-8);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ETDRK4", "SBDF3", "ARS443"})
    void changesHoldFromNowOn(Scheme scheme) {
        Problem.Builder problem = periodic("dt(u) = b*dxx(u) + c*f")
                .parameter("b", "2*a")
                .parameter("c", 1)
                .data("f", Data.of(onGrid(x -> Math.cos(3 * x))))
                .initial("u", "0");
        try (Stepper stepper = start(problem, Time.until(1).step(1e-3).scheme(scheme))) {
            stepper.advanceTo(0.1);
            stepper.write("u", Values.of(onGrid(Math::sin)));
            stepper.setData("f", Values.of(new double[N]));
            stepper.advanceTo(0.2);
            stepper.setParameter("a", 0.5);
            stepper.advanceTo(0.3);
            stepper.setParameter("c", 3);
            stepper.setData("f", Values.of(onGrid(Math::cos)));
            stepper.advanceTo(0.5);
            double[] exact = onGrid(x -> Math.exp(-0.5) * Math.sin(x) + 3 * (1 - Math.exp(-0.2)) * Math.cos(x));
            assertArrayEquals(exact, read(stepper, "u", N), 1e-8);
            assertEquals(List.of(), stepper.warnings());
        }
    }

    @Test
    void aFieldDoesNotJumpWithItsWallValue() {
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.sincos(64).on(0, 1))
                .unknown("u")
                .parameter("a", 1)
                .solver(PLAIN)
                .equation("dt(u) = dxx(u)")
                .condition("u(walls) = a")
                .initial("u", "1");
        try (Stepper stepper = start(problem, Time.until(1).step(0.01))) {
            stepper.advanceTo(1);
            stepper.setParameter("a", 2);
            stepper.advanceTo(1.3);
            assertEquals(
                    2 - 4 / Math.PI * Math.exp(-0.3 * Math.PI * Math.PI),
                    stepper.solution(0).field("u").at(0.5),
                    1e-4);
        }
    }

    @Test
    void aWrittenVelocityIsProjectedAndHasItsPressure() {
        Problem.Builder flow = Problem.builder()
                .axis("x", Basis.fourier(N))
                .axis("y", Basis.fourier(N))
                .solver(PLAIN)
                .unknown("u")
                .unknown("v")
                .unknown("p")
                .equation("dt(u) + u*dx(u) + v*dy(u) + dx(p) = lap(u)")
                .equation("dt(v) + u*dx(v) + v*dy(v) + dy(p) = lap(v)")
                .equation("dx(u) + dy(v) = 0")
                .condition("mean(p) = 5")
                .initial("u", "0")
                .initial("v", "0");
        double h = Math.PI / 8;
        double[] u = array(N * N, j -> Math.sin(Math.floorDiv(j, N) * h) * Math.cos(j % N * h));
        double[] p = array(N * N, j -> (Math.cos(2 * Math.floorDiv(j, N) * h) + Math.cos(2 * (j % N) * h)) / 4);
        try (Stepper stepper = start(flow, Time.until(1).step(1e-3))) {
            stepper.advanceTo(0.1);
            stepper.write("u", Values.of(array(N * N, j -> u[j] + Math.sin(Math.floorDiv(j, N) * h))));
            read(stepper, "v", N * N);
            stepper.write("v", Values.of(array(N * N, j -> -Math.cos(Math.floorDiv(j, N) * h) * Math.sin(j % N * h))));
            assertArrayEquals(u, read(stepper, "u", N * N), 1e-14);
            assertArrayEquals(array(N * N, j -> 5 + p[j]), read(stepper, "p", N * N), 1e-14);
            stepper.advanceTo(0.2);
            assertArrayEquals(array(N * N, j -> 5 + Math.exp(-0.4) * p[j]), read(stepper, "p", N * N), 1e-8);
            assertEquals(List.of(Warning.CONDITION_MISMATCH), codes(stepper));
            assertRefused("cannot be written", () -> stepper.write("p", Values.of(p)));
        }
    }

    @Test
    void ratesAndComplexPartsAreFieldsToo() {
        try (Stepper wave = start(periodic("dtt(u) = dxx(u)").initial("u", "0").initial("dt(u)", "0"), Time.until(1));
                Stepper packet =
                        start(periodic("dt(u) = i*dxx(u)").complex(true).initial("u", "cos(x)"), Time.until(1))) {
            wave.advanceTo(1);
            wave.write("dt(u)", Values.of(onGrid(Math::sin)));
            wave.advanceTo(3);
            assertArrayEquals(onGrid(x -> Math.sin(2) * Math.sin(x)), read(wave, "u", N), 1e-7);
            assertArrayEquals(onGrid(x -> Math.cos(2) * Math.sin(x)), read(wave, "dt(u)", N), 1e-7);
            packet.write("im(u)", Values.of(onGrid(Math::sin)));
            packet.advanceTo(2);
            assertArrayEquals(onGrid(x -> Math.cos(x - 2)), read(packet, "re(u)", N), 1e-7);
        }
    }

    @Test
    void aPulseFarPastTheEndIsNotMissed() {
        Problem.Builder problem =
                periodic("dt(u) = dxx(u) + exp(-((t - 5.123)/1e-4)^2)/1e-4").initial("u", "1");
        try (Stepper chosen = start(problem, Time.until(1));
                Stepper given = start(problem, Time.until(1).step(0.01))) {
            chosen.advanceTo(6);
            assertEquals(1 + Math.sqrt(Math.PI), read(chosen, "u", N)[0], 1e-6);
            given.advanceTo(5);
            assertEquals(List.of(), codes(given));
            given.advanceTo(6);
            assertEquals(List.of(Warning.LONG_STEP), codes(given));
        }
    }

    /** On one thread all blocks share a solver, unless they differ in their matrices; each member must be as if alone. */
    @Test
    void membersThatShareASolverDoNotFeelEachOther() {
        Problem.Builder problem = periodic("dt(u) + c*u*dx(u) = a*dxx(u) + f*sign(t - 0.155)")
                .parameter("c", 1)
                .data("f", Data.of(onGrid(Math::sin)));
        double[] starts = array(3 * N, j -> Math.sin(2 * Math.PI * j / N) / (1 + Math.floorDiv(j, N)));
        for (Time time : List.of(
                Time.until(1).step(0.01).scheme(Scheme.SBDF3),
                Time.until(1).tolerance(1e-6),
                Time.until(1).cfl(0.3))) {
            double[] together = exercise(problem.solver(PLAIN.threads(1)), time, starts, 1, 2, 3);
            assertArrayEquals(together, exercise(problem.solver(PLAIN.threads(2)), time, starts, 1, 2, 3));
            double[] alone = exercise(problem, time, Arrays.copyOfRange(starts, N, 2 * N), 2);
            assertArrayEquals(alone, Arrays.copyOfRange(together, N, 2 * N));
        }
    }

    @ParameterizedTest
    @EnumSource(Solver.Precision.class)
    void anEnsembleInLanesDoesNotDependOnItsThreads(Solver.Precision precision) {
        int members = 50;
        double[] forces = array(members, member -> member / 50.0);
        double[][] results = new double[2][];
        for (int threads = 1; threads <= 2; threads++) {
            Problem.Builder problem = periodic("dt(u) = dxx(u) + a*sin(x)")
                    .initial("u", "0")
                    .solver(Solver.auto().threads(threads).precision(precision));
            try (Stepper stepper = start(
                    problem,
                    Time.until(1).step(2e-3).scheme(Scheme.SBDF3),
                    Batch.of(members).parameter("a", Values.of(forces)))) {
                stepper.advanceTo(0.01);
                stepper.advanceTo(0.5);
                stepper.setParameter("a", 0);
                stepper.advanceTo(1);
                results[threads - 1] = read(stepper, "u", N);
            }
        }
        assertArrayEquals(results[0], results[1]);
        double decayed = Math.exp(-0.5) - Math.exp(-1);
        assertArrayEquals(
                array(members * N, j -> forces[j / N] * decayed * Math.sin(2 * Math.PI * j / N)),
                results[0],
                precision == Solver.Precision.SINGLE ? 1e-4 : 1e-8);
    }

    private static double[] exercise(Problem.Builder problem, Time time, double[] starts, double... own) {
        try (Stepper stepper = start(
                problem,
                time,
                Batch.of(own.length).start("u", Values.of(starts)).parameter("c", Values.of(own)))) {
            stepper.advanceTo(0.1);
            stepper.advanceTo(0.2);
            stepper.setData("f", Values.of(starts));
            stepper.advanceTo(0.3);
            stepper.write("u", Values.of(read(stepper, "u", N)));
            stepper.advanceTo(0.4);
            stepper.setParameter("a", Values.of(own));
            stepper.advanceTo(0.5);
            return read(stepper, "u", N);
        }
    }

    @Test
    void aMemberFailsAloneAndCanBeTriedAgain() {
        int members = 19;
        Problem.Builder problem = periodic("dt(u) = dxx(u) + a*u^2")
                .initial("u", "1")
                .solver(Solver.auto().threads(1));
        Batch batch = Batch.of(members).parameter("a", Values.of(array(members, member -> member == 9 ? 4 : -member)));
        try (Stepper stepper = start(problem, Time.until(1).tolerance(1e-6), batch)) {
            stepper.advanceTo(0.5);
            double[] u = read(stepper, "u", N);
            assertArrayEquals(
                    array(u.length, j -> j / N == 9 ? Double.NaN : 1 / (1 + 0.5 * Math.floorDiv(j, N))), u, 1e-5);
            assertTrue(stepper.failure(9).orElseThrow().contains("not finite"));
            assertEquals(
                    0.25,
                    assertThrows(IncompleteRunException.class, () -> stepper.solution(9))
                            .last()
                            .time()
                            .orElseThrow(),
                    1e-4);
            stepper.write("u", Values.of(u));
            assertTrue(stepper.failure(9).isPresent());
            Arrays.fill(u, 9 * N, 10 * N, -1);
            u[0] = Double.NaN;
            stepper.write("u", Values.of(u));
            stepper.advanceTo(1);
            assertTrue(stepper.failure(0).orElseThrow().contains("written"));
            assertArrayEquals(
                    array(u.length, j -> j < N ? Double.NaN : j / N == 9 ? -1 / 3.0 : 1.0 / (1 + Math.floorDiv(j, N))),
                    read(stepper, "u", N),
                    1e-5);
        }
        try (Stepper one = start(problem.solver(PLAIN), Time.until(1).step(0.01))) {
            assertThrows(SolveFailedException.class, () -> one.advanceTo(5));
            assertEquals(1, one.time(), 0.05);
        }
    }

    @Test
    void whatWentWrongOnTheWayIsStillReported() {
        try (Stepper front = start(
                        periodic("dt(u) + u*dx(u) = dxx(u)/5").initial("u", "sin(x)"),
                        Time.until(1).step(0.02));
                Stepper forced = start(
                        periodic("dt(u) = dxx(u) + sin(a*x)").initial("u", "sin(x)"),
                        Time.until(1).step(0.01));
                Stepper hasty = start(
                        periodic("dt(u) = dx(u)").initial("u", "sin(x)"),
                        Time.until(1000).step(0.6).scheme(Scheme.SBDF2));
                Stepper jagged = start(periodic("dt(u) = dxx(u)").initial("u", "0"), Time.until(1))) {
            assertEquals(List.of(), codes(front));
            front.advanceTo(60);
            assertEquals(List.of(Warning.UNDER_RESOLVED), codes(front));
            forced.advanceTo(1);
            assertEquals(List.of(), codes(forced));
            forced.setParameter("a", 25);
            forced.advanceTo(2);
            assertTrue(forced.warnings().getFirst().message().contains("the forcing"), forced.warnings()::toString);
            for (int call = 1; call <= 100; call++) {
                hasty.advanceTo(0.6 * call);
                hasty.write("u", Values.of(read(hasty, "u", N)));
            }
            assertEquals(List.of(Warning.LONG_STEP), codes(hasty));
            jagged.write("u", Values.of(onGrid(x -> Math.cos(8 * x))));
            assertEquals(List.of(Warning.UNDER_RESOLVED), codes(jagged));
        }
    }

    @Test
    void whatTheStepsLeaveIsNoCauseForAlarm() {
        Problem.Builder rod = Problem.builder()
                .axis("x", Basis.chebyshev(32).on(0, 1))
                .unknown("u")
                .solver(PLAIN)
                .equation("dt(u) = dxx(u)/1000")
                .condition("u(walls) = sin(9*t)")
                .initial("u", "0");
        Problem.Builder quenched = Problem.builder()
                .axis("x", Basis.chebyshev(32).on(0, 1))
                .unknown("u")
                .solver(PLAIN)
                .equation("dt(u) = dxx(u)")
                .condition("u(walls) = 0")
                .initial("u", "1");
        try (Stepper drifting = start(rod, Time.until(1).step(0.05).scheme(Scheme.RK4));
                Stepper rough = start(quenched, Time.until(1).tolerance(1e-6))) {
            drifting.advanceTo(0.5);
            drifting.write("u", Values.of(read(drifting, "u", 32)));
            assertFalse(codes(drifting).contains(Warning.CONDITION_MISMATCH));
            rough.advanceTo(0.5);
            assertEquals(List.of(Warning.CONDITION_MISMATCH), codes(rough));
        }
    }

    @Test
    void aDiagnosticThatHasNoValueIsNamed() {
        Problem.Builder logarithm =
                periodic("dt(u) = dxx(u)").unknown("w").equation("w = log(u)").initial("u", "sin(x)");
        try (ProblemPlan plan =
                        Lobatto.planEvolution(logarithm.build(), Time.until(0.1).step(0.01));
                Stepper stepper = plan.start(Inputs.none())) {
            assertTrue(plan.execute().warnings().stream()
                    .anyMatch(warning -> warning.message().startsWith("w is not finite")));
            assertTrue(codes(stepper).contains(Warning.NOT_FINITE));
        }
        Problem.Builder resonant = periodic("dt(u) = dxx(u)")
                .unknown("w")
                .equation("dxx(w) + w = u")
                .initial("u", "sin(x)");
        assertRefused("equations: a field without a time derivative", () -> start(resonant, Time.until(1)));
    }

    @Test
    void aFieldInTimeBoundsTheAdvanceUntilItIsReplaced() {
        Data ramp = Data.inTime(new double[] {0, 2}, array(2 * N, j -> j < N ? 0 : 2 * Math.sin(2 * Math.PI * j / N)));
        try (Stepper stepper = start(periodic("dt(u) = f").data("f", ramp).initial("u", "0"), Time.until(1))) {
            stepper.advanceTo(2);
            assertRefused("its times end", () -> stepper.advanceTo(3));
            stepper.setData("f", Values.of(onGrid(Math::cos)));
            stepper.advanceTo(3);
            assertArrayEquals(onGrid(x -> 2 * Math.sin(x) + Math.cos(x)), read(stepper, "u", N), 1e-7);
        }
    }

    @Test
    void anInterruptLeavesAllMembersAtOneTime() throws InterruptedException {
        try (Stepper stepper =
                start(periodic("dt(u) = a").initial("u", "0"), Time.until(1).step(0.25), Batch.of(3))) {
            boolean[] cancelled = {false};
            Thread worker = Thread.ofPlatform().start(() -> {
                assertThrows(CancellationException.class, () -> stepper.advanceTo(1e11));
                cancelled[0] = Thread.currentThread().isInterrupted();
            });
            Thread.sleep(50);
            worker.interrupt();
            worker.join();
            assertTrue(cancelled[0]);
            assertArrayEquals(array(3 * N, _ -> stepper.time()), read(stepper, "u", N), 1e-3);
            stepper.advanceTo(stepper.time() + 1);
            assertArrayEquals(array(3 * N, _ -> stepper.time()), read(stepper, "u", N), 1e-3);
        }
    }

    @Test
    void warmCallsAllocateNothing() {
        Problem.Builder problem = periodic("dt(u) + u*dx(u) = a*dxx(u) + sin(x)")
                .initial("u", "sin(x)")
                .solver(PLAIN.threads(1));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Stepper stepper = start(problem, Time.until(1).step(0.01).scheme(Scheme.SBDF2), Batch.of(2))) {
            Values u = Values.of(new double[2 * N]);
            // Code is generated once a step has run often, so some early round does allocate.
            long bytes = 1;
            for (int round = 0; round < 8 && bytes > 0; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int call = 0; call < 1000; call++) {
                    stepper.advanceTo(stepper.time() + 0.03);
                    stepper.read("u", u);
                    stepper.write("u", u);
                }
                bytes = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertEquals(0, bytes);
        }
    }

    @Test
    void badCallsAreRefusedAndChangeNothing() {
        Problem.Builder problem =
                periodic("dt(u) = a*dxx(u) + f").initial("u", "0").data("f", Data.of(onGrid(Math::sin)));
        Stepper stepper = start(problem, Time.until(1));
        stepper.advanceTo(1);
        assertRefused("cannot advance", () -> stepper.advanceTo(0.5));
        assertRefused("cannot advance", () -> stepper.advanceTo(Double.NaN));
        assertRefused("no field 'w'", () -> read(stepper, "w", N));
        assertRefused("16 values are needed", () -> stepper.write("u", Values.of(new float[3])));
        assertRefused("not a parameter", () -> stepper.setParameter("b", 1));
        assertRefused("finite", () -> stepper.setParameter("a", Double.NaN));
        assertRefused("data.f", () -> stepper.setData("f", Values.of(onGrid(x -> 1 / x))));
        stepper.advanceTo(2);
        assertArrayEquals(onGrid(x -> (1 - Math.exp(-2)) * Math.sin(x)), read(stepper, "u", N), 1e-7);
        assertFalse(stepper.failure(0).isPresent());
        stepper.close();
        assertThrows(IllegalStateException.class, () -> stepper.advanceTo(3));
        assertRefused("time.end", () -> start(problem, Time.until(0)));
        assertRefused("saveTo", () -> start(problem, Time.until(1), Batch.of(1).saveTo("u", Values.of(new double[N]))));
        Problem.Builder open = Problem.builder()
                .axis("x", Basis.of(Basis.Family.FOURIER))
                .unknown("u")
                .equation("dt(u) = dxx(u)")
                .initial("u", "0");
        assertRefused("domain.x.n", () -> start(open, Time.until(1)));
    }
}
