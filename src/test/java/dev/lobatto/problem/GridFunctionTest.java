package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** The caller's own code as a term, against the formula that it computes. */
class GridFunctionTest {
    private static final GridFunction PRODUCT = (_, arguments, result) -> {
        for (int j = 0; j < result.length; j++) {
            result[j] = arguments[0][j] * arguments[1][j];
        }
    };

    private static final Time BRIEF = Time.until(0.1).step(0.005);

    private static Problem.Builder on(Basis basis, String equation) {
        Problem.Builder builder = Problem.builder()
                .axis("x", basis.on(0, 2 * Math.PI))
                .unknown("u")
                .parameter("a", 1)
                .function("product", PRODUCT)
                .equation(equation)
                .initial("u", "0.3*sin(x)")
                .report("r", "u(x=1)");
        return basis.family() == Basis.Family.FOURIER ? builder : builder.condition("u(walls) = 0");
    }

    private static Solution run(Problem.Builder problem, Time job) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), job)) {
            return plan.execute(Inputs.none());
        }
    }

    @Test
    void aFunctionGivesWhatItsFormulaDoes() {
        List<Basis> bases = List.of(
                Basis.fourier(32),
                Basis.chebyshev(40),
                Basis.of(Basis.Family.SINCOS).size(32),
                Basis.of(Basis.Family.FOURIER));
        for (Basis basis : bases) {
            for (Time job : List.of(BRIEF, Time.until(0.1).tolerance(1e-9))) {
                Solution formula = run(
                        on(basis, "dt(u) + 3*u*dx(u) = dxx(u)").report("s", "dx(u^2)(x=1) + integ(u^2) + max(u^2)"),
                        job);
                Solution code = run(
                        on(basis, "dt(u) + product(u, dx(u)) + dx(product(u, u)) = dxx(u)")
                                .report("s", "dx(product(u, u))(x=1) + integ(product(u, u)) + max(product(u, u))"),
                        job);
                assertEquals(formula.report("r"), code.report("r"), 1e-8, basis.toString());
                assertEquals(formula.report("s"), code.report("s"), 1e-8, basis.toString());
                assertEquals(formula.warnings(), code.warnings());
            }
        }
    }

    @Test
    void itSeesWholeFieldsOfTwoAxesAndTheTime() {
        // The transpose is not local. With u = e^t sin x, its product with u is e^(2t) sin x sin y.
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.fourier(8))
                .axis("y", Basis.fourier(8))
                .unknown("u", "v")
                .function(
                        "turned",
                        (time, arguments, result) ->
                                Arrays.setAll(result, j -> Math.exp(-time) * arguments[0][j % 8 * 8 + j / 8]))
                .function("clock", (time, _, result) -> Arrays.fill(result, time))
                .equation("dt(u) = u", "dt(v) = turned(u) + clock()")
                .initial("u", "sin(x)")
                .initial("v", "0")
                .report("r", "v(x=1, y=2)");
        for (Time job :
                List.of(Time.until(1).step(0.01), Time.until(1).step(0.01).scheme(Scheme.RK4))) {
            assertEquals(Math.sin(2) + 0.5, run(problem, job).report("r"), 1e-9);
        }
    }

    @Test
    void membersInLanesAreCalledOneByOne() {
        Problem problem = on(Basis.fourier(16), "dt(u) = product(a, u)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        try (SweepPlan plan = Lobatto.planSweep(problem, BRIEF, Sweep.linear("a", -1, 1, 11))) {
            for (Member member : plan.execute()) {
                double exact =
                        0.3 * Math.sin(1) * Math.exp(0.1 * member.parameters().get("a"));
                assertEquals(exact, member.summary().report("r"), 1e-11);
            }
        }
    }

    @Test
    void singlePrecisionCallsItAndFollowsRecords() {
        Basis basis = Basis.fourier(32);
        Problem.Builder problem = on(basis, "dt(u) = product(a, u) + f")
                .data("f", Data.inTime(new double[] {0, 1}, new double[] {0, 1}, new double[1]))
                .solver(Solver.auto().precision(Solver.Precision.SINGLE).tuning(Solver.Tuning.THROUGHPUT));
        assertEquals(
                (0.3 * Math.sin(1) + 1) * Math.exp(0.1) - 1.1,
                run(problem, BRIEF).report("r"),
                2e-6);
    }

    @Test
    void aSteadyProblemCallsItAnewInEachExecution() {
        Basis basis = Basis.chebyshev(16);
        double[] strength = {1};
        Problem problem = on(basis, "dxx(u) = load()")
                .function("load", (_, _, result) -> Arrays.fill(result, strength[0]))
                .report("square", "product(u, u)(x=1)")
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            for (; strength[0] < 3; strength[0]++) {
                Solution solution = plan.execute(Inputs.none());
                assertEquals(strength[0] * (1 - 2 * Math.PI) / 2, solution.report("r"), 1e-12);
                assertEquals(Math.pow(solution.report("r"), 2), solution.report("square"), 1e-11);
            }
        }
    }

    @Test
    void whatItThrowsReachesTheCallerAndThePlanGoesOn() {
        RuntimeException fault = new ArithmeticException("mine");
        boolean[] failing = {true};
        Problem problem = on(Basis.fourier(16), "dt(u) = a*faulty(u)")
                .function("faulty", (time, _, _) -> {
                    if (failing[0] && time > 0.05) {
                        throw fault;
                    }
                })
                .build();
        try (ProblemPlan plan = Lobatto.planEvolution(problem, BRIEF);
                SweepPlan sweep = Lobatto.planSweep(problem, BRIEF, Sweep.linear("a", 0, 1, 20))) {
            assertSame(fault, assertThrows(ArithmeticException.class, () -> plan.execute(Inputs.none())));
            assertSame(fault, assertThrows(ArithmeticException.class, sweep::execute));
            failing[0] = false;
            assertEquals(0.3 * Math.sin(1), plan.execute(Inputs.none()).report("r"), 1e-14);
        }
    }

    @Test
    void aWarmStepAllocatesNothingForFunctionsOrRecords() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Basis basis = Basis.fourier(16);
        double[] grid = Resampling.grid(basis);
        double[] records = new double[3 * grid.length];
        Arrays.setAll(records, i -> Math.sin(grid[i % grid.length]) * (i / grid.length == 1 ? 1 : 2));
        long[] counts = new long[3];
        Problem.Builder problem = on(basis, "dt(u) + counted(u, dx(u)) = dxx(u) + f")
                .data("f", Data.inTime(new double[] {0, 1, 2}, records))
                .function("counted", (time, arguments, result) -> {
                    long bytes = threads.getCurrentThreadAllocatedBytes();
                    counts[bytes == counts[2] ? 0 : 1]++;
                    counts[2] = bytes;
                    PRODUCT.evaluate(time, arguments, result);
                });
        run(problem, Time.until(2).step(1e-3));
        assertTrue(counts[0] > 20 * counts[1], Arrays.toString(counts));
    }

    @Test
    void aCheckpointComparesItsName(@TempDir Path folder) {
        Problem.Builder problem = on(Basis.fourier(16), "dt(u) = product(a, u)");
        try (ProblemPlan plan = Lobatto.planEvolution(problem.build(), BRIEF);
                ProblemPlan other =
                        Lobatto.planEvolution(problem.function("more", PRODUCT).build(), BRIEF)) {
            plan.execute(Inputs.none(), new Observer() {}, Checkpoints.in(folder));
            assertRefused(
                    "functions",
                    () -> other.execute(
                            Inputs.none(),
                            new Observer() {},
                            Checkpoints.in(folder).resume()));
        }
    }

    private static void assertRefused(String words, Executable executable) {
        String message = assertThrows(InvalidInputException.class, executable).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void whatNeedsItsDerivativeRefusesItByName() {
        Basis basis = Basis.chebyshev(16);
        Problem nonlinear = on(basis, "dxx(u) = a*product(u, u) + 1").build();
        assertRefused("product(...) is code", () -> Lobatto.planSteady(nonlinear));
        assertRefused("product(...) is code", () -> Lobatto.planContinuation(nonlinear, Continuation.of("a", 0, 1)));
        assertRefused(
                "product",
                () -> Lobatto.planContinuation(
                        on(basis, "dxx(u) = product(a, x)").build(), Continuation.of("a", 0, 1)));
        assertRefused("functions.product", () -> Lobatto.planEigen(nonlinear, Eigen.of("c")));
        assertRefused("product(...) is code", () -> run(on(basis, "dt(u) = dxx(u) + dt(product(u, u))"), BRIEF));
        assertRefused(
                "product(...) is code",
                () -> run(on(Basis.fourier(8), "dt(u) = v").unknown("v").equation("v^3 + v = product(u, v)"), BRIEF));
        assertRefused("brackets are empty", () -> run(on(basis, "dt(u) = sin()"), BRIEF));
        assertRefused("is a function", () -> run(on(basis, "dt(u) = product"), BRIEF));
        assertRefused(
                "already names",
                () -> on(basis, "dt(u) = 0").function("a", PRODUCT).build());
    }
}
