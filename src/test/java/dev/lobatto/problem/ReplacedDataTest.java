package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.codegen.Backend;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.structure.Structure;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Known fields that are replaced in a plan, for one execution or for one lane. */
class ReplacedDataTest {
    private static final Basis WALLED = Basis.chebyshev(20).on(0, 1);

    private static final int MEMBERS = 9;
    private static final Basis PERIODIC = Basis.fourier(16);

    private static double other(double x) {
        return 2 + Math.sin(3 * x);
    }

    private static double[] sample(Basis basis, DoubleUnaryOperator function) {
        return Arrays.stream(Resampling.grid(basis)).map(function).toArray();
    }

    private static Problem.Builder on(Basis basis, DoubleUnaryOperator f) {
        return Problem.builder().axis("x", basis).unknown("u").data("f", Data.of(sample(basis, f)));
    }

    private static double number(Summary solution) {
        return solution.eigenvalues().isEmpty()
                ? solution.report("r")
                : solution.eigenvalues().getFirst().re();
    }

    /** A plan of the field 1 + x must give for another, alone or in a batch, what a plan of that does, and then go back. */
    private static void assertReplaces(Problem.Builder builder, Function<Problem, ProblemPlan> planner) {
        Problem problem =
                builder.solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT)).build();
        Data other = Data.of(sample(WALLED, ReplacedDataTest::other));
        try (ProblemPlan plan = planner.apply(problem);
                ProblemPlan fresh = planner.apply(
                        builder.solver(Solver.auto()).data("f", other).build())) {
            double first = number(plan.execute(Inputs.none()));
            double replaced = number(plan.execute(Inputs.none().data("f", other)));
            assertEquals(number(fresh.execute(Inputs.none())), replaced, 1e-10, problem.equations() + " replaced");
            assertTrue(Math.abs(first - replaced) > 1e-4);
            double[] fields = new double[MEMBERS * 20];
            for (int member = 0; member < MEMBERS; member++) {
                System.arraycopy(
                        sample(WALLED, member % 3 == 1 ? ReplacedDataTest::other : x -> 1 + x),
                        0,
                        fields,
                        20 * member,
                        20);
            }
            for (Member member : plan.executeBatch(Batch.of(MEMBERS).data("f", Values.of(fields)))) {
                assertEquals(
                        member.index() % 3 == 1 ? replaced : first,
                        number(member.summary()),
                        1e-9,
                        problem.equations() + " in a batch");
            }
            assertEquals(first, number(plan.execute(Inputs.none())), 1e-10, problem.equations() + " again");
        }
    }

    @Test
    void aFieldIsReplacedWhereverItStands() {
        String[][] forms = {
            {"dxx(u) = f", "u(x=1) = 0", "u(x=0.4)"},
            {"dx(f*dx(u)) = 1", "u(x=1) = 0", "u(x=0.4)"},
            {"dxx(u) + f*exp(u) = 0", "u(x=1) = 0", "u(x=0.4)"},
            {"dxx(u) = 1", "u(x=1) = f(x=1)", "u(x=0.4)"},
            {"dxx(u) = 1", "integ(f*abs(x - 0.3)*u) = 1", "u(x=0.4)"},
            {"dxx(u) = integ(f(x=s)*u(x=s)*x, s, 0, 1) + 1", "u(x=1) = 0", "u(x=0.4)"},
            {"dxx(u) = 1", "u(x=1) = 0", "integ(f*u) + max(f)"}
        };
        for (String[] form : forms) {
            assertReplaces(
                    on(WALLED, x -> 1 + x)
                            .equation(form[0])
                            .condition("u(x=0) = 0", form[1])
                            .report("r", form[2]),
                    Lobatto::planSteady);
        }
        assertReplaces(
                on(WALLED, x -> 1 + x)
                        .equation("dt(u) = f*dxx(u) + f")
                        .condition("u(walls) = 0")
                        .initial("u", "f*x*(1 - x)")
                        .report("r", "u(x=0.4)"),
                problem -> Lobatto.planEvolution(problem, Time.until(0.05).step(0.01)));
        assertReplaces(
                on(WALLED, x -> 1 + x).equation("-dxx(u) + f*u = c*u").condition("u(walls) = 0"),
                problem -> Lobatto.planEigen(problem, Eigen.of("c").count(1)));
    }

    @Test
    void eachLaneHasItsOwnFieldInItsOwnSinesOrCosines() {
        Basis basis = Basis.of(Basis.Family.SINCOS).size(12).on(0, Math.PI);
        Problem problem = on(basis, Math::cos)
                .equation("dxx(u) = 1")
                .condition("u(walls) = 0")
                .report("r", "dx(f)(x=1)")
                .build();
        Model model = Model.of(problem);
        Route route = new Route(2, Backend.INTERPRETED, LineEngine.JAVA_SCALAR, 1);
        try (Discretization on =
                new Discretization(Structure.of(model, true), List.of(basis), route, _ -> RowReduction.TRUNCATION)) {
            GridProgram slope =
                    GridProgram.ofNumbers(on, List.of(model.reports().get("r").re()), GridProgram.FROZEN);
            double[] sine = sample(basis, x -> Math.sin(2 * x));
            double[] padded = new double[3 + sine.length];
            System.arraycopy(sine, 0, padded, 3, sine.length);
            KnownStore.of(on).set(KnownFields.part(problem, "f"), 1, Values.of(padded), 3);
            slope.freeze();
            assertEquals(-Math.sin(1), slope.number(0, 0), 1e-13);
            assertEquals(2 * Math.cos(2), slope.number(0, 1), 1e-13);
            KnownStore.of(on).restore();
            slope.freeze();
            assertEquals(-Math.sin(1), slope.number(0, 1), 1e-13);
        }
    }

    @Test
    void theChecksFollowTheField() {
        Problem problem = on(PERIODIC, Math::sin)
                .equation("dxx(u) = f")
                .condition("mean(u) = 0")
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            Function<DoubleUnaryOperator, Solution> solve =
                    f -> plan.execute(Inputs.none().data("f", Data.of(sample(PERIODIC, f))));
            assertEquals(List.of(), solve.apply(Math::cos).warnings());
            List<Warning> dropped =
                    solve.apply(x -> Math.sin(x) + Math.cos(8 * x)).warnings();
            assertTrue(dropped.toString().contains("data.f is under-resolved"), dropped.toString());
            assertEquals(List.of(), plan.execute(Inputs.none()).warnings());
            assertThrows(SolveFailedException.class, () -> solve.apply(x -> 1 + Math.sin(x)));
        }
    }

    private static void assertRefused(ProblemPlan plan, String name, Data field, String words) {
        String message = assertThrows(
                        InvalidInputException.class,
                        () -> plan.execute(Inputs.none().data(name, field)))
                .getMessage();
        assertTrue(message.contains("data." + name) && message.contains(words), message);
    }

    @Test
    void whatThePlanCannotTakeIsRefusedByName() {
        Problem problem = Problem.builder()
                .axis("x", Basis.fourier(4))
                .axis("y", Basis.fourier(4))
                .unknown("u")
                .data("f", Data.of(new double[4], Resampling.grid(Basis.fourier(4)), new double[1]))
                .data("c", Data.of(new double[] {2}, new double[1], new double[1]))
                .equation("u - c*lap(u) = f")
                .build();
        double[] alongY = new double[16];
        Arrays.setAll(alongY, i -> i % 4);
        Data zero = Data.of(new double[16]);
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            assertRefused(plan, "g", zero, "declares no known field");
            assertRefused(plan, "c", zero, "one number");
            assertRefused(plan, "f", Data.of(alongY), "varies along y");
            assertRefused(plan, "f", Data.of(new double[15]), "15 values");
            assertRefused(plan, "f", Data.complex(zero, zero), "complex");
            Arrays.fill(alongY, 3);
            assertEquals(
                    3,
                    plan.execute(Inputs.none().data("f", Data.of(alongY)))
                            .field("u")
                            .at(1, 1),
                    1e-14);
        }
    }

    @Test
    void aCheckpointKnowsTheFieldThatWasGiven(@TempDir Path folder) {
        Problem problem =
                on(PERIODIC, Math::sin).equation("dt(u) = f").initial("u", "0").build();
        try (ProblemPlan plan = Lobatto.planEvolution(problem, Time.until(1).step(0.5))) {
            Inputs other = Inputs.none().data("f", Data.of(sample(PERIODIC, Math::cos)));
            plan.execute(other, new Observer() {}, Checkpoints.in(folder));
            String message = assertThrows(
                            InvalidInputException.class,
                            () -> plan.execute(
                                    Inputs.none(),
                                    new Observer() {},
                                    Checkpoints.in(folder).resume()))
                    .getMessage();
            assertTrue(message.contains("data.f"), message);
        }
    }

    @Test
    void nullIsRefusedWhereItIsGiven() {
        assertThrows(NullPointerException.class, () -> Problem.builder().solver(null));
        assertThrows(NullPointerException.class, () -> Problem.builder().report(null, "u"));
        assertThrows(NullPointerException.class, () -> Inputs.none().parameter(null, 1));
        assertThrows(NullPointerException.class, () -> Inputs.none().startAtPoints("u", null));
    }

    @Test
    void aLambdaCannotPassForData() {
        assertTrue(Data.class.isSealed());
    }
}
