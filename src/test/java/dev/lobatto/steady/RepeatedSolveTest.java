package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Values;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a linear plan keeps between executions, and the work that the form of its problem spares it. */
class RepeatedSolveTest {
    private static final Basis AXIS = Basis.chebyshev(24);

    private static double[] sample(ProblemPlan plan, DoubleBinaryOperator f) {
        double[] x = plan.nodes("x");
        double[] y = plan.nodes("y");
        double[] values = new double[x.length * y.length];
        Arrays.setAll(values, at -> f.applyAsDouble(x[at / y.length], y[at % y.length]));
        return values;
    }

    @Test
    void eachExecutionFollowsItsParametersAndKnownFields() {
        Problem problem = Sketch.of(
                        "u", "lap(u) - s*u = a*f + b*exp(x)*cos(y)", "u(walls) = -b*exp(x)*cos(y)/s", AXIS, AXIS)
                .parameter("s", 1)
                .parameter("a", 1)
                .parameter("b", 1)
                .data("f", Data.of(new double[24 * 24]))
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            // Each of s, a, b and the wavenumber of f changes alone, then none, and s becomes indefinite and comes
            // back.
            double[][] cases = {
                {1, 1, 1, 1},
                {2, 1, 1, 1},
                {2, 3, 1, 1},
                {2, 3, 0, 1},
                {2, 3, 0, 2},
                {2, 3, 0, 2},
                {-7, 3, 1, 1},
                {1, 1, 1, 1}
            };
            double[] first = {};
            double[] last = {};
            for (double[] c : cases) {
                double k = Math.PI * c[3] / 2;
                DoubleBinaryOperator f = (x, y) -> Math.sin(k * (x + 1)) * Math.sin(Math.PI * y);
                Inputs inputs = Inputs.none()
                        .parameter("s", c[0])
                        .parameter("a", c[1])
                        .parameter("b", c[2])
                        .data("f", Data.of(sample(plan, f)));
                last = plan.execute(inputs).field("u").values();
                first = first.length == 0 ? last : first;
                double[] exact = sample(
                        plan,
                        (x, y) -> -c[1] * f.applyAsDouble(x, y) / (k * k + Math.PI * Math.PI + c[0])
                                - c[2] * Math.exp(x) * Math.cos(y) / c[0]);
                assertArrayEquals(exact, last, 5e-14, Arrays.toString(c));
            }
            assertArrayEquals(first, last);
            InvalidInputException refusal = assertThrows(
                    InvalidInputException.class,
                    () -> plan.execute(Inputs.none().parameter("s", 0)));
            assertTrue(String.valueOf(refusal.getMessage()).contains("not finite"), refusal.getMessage());
        }
    }

    @Test
    void theCallersCodeIsAskedAgainInEachExecution() {
        double[] source = {1};
        Problem problem = Sketch.of("u", "lap(u) - u = -source()", "dn(u)(walls) = 0", AXIS, AXIS)
                .function("source", (_, _, result) -> Arrays.fill(result, source[0]))
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            for (; source[0] < 3; source[0]++) {
                assertEquals(source[0], plan.execute().field("u").at(0.3, 0.2), 1e-13);
            }
        }
    }

    @Test
    void aFreeConstantIsSetByTheMeanOfTheSeries() {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "lap(u) = lap(g)",
                        "dy(u)(y=0) = dy(g); dy(u)(y=2) = dy(g); mean(u) = 1/2 + 4/3",
                        Basis.fourier(8),
                        Basis.chebyshev(12).on(0, 2))
                .define("g", "sin(x)^2 + y^2 + y*sin(x)");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - g"), 1e-13);
    }

    /** The first forcing is a sum of products along the axes, and the second is not. */
    @ParameterizedTest
    @ValueSource(strings = {"sin(x)*exp(y)*cos(2*z) + 2*cos(2*x)*y^3 - sin(z) + y", "sin(x + y - z)"})
    void aForcingOnWavesAndWallsIsProjected(String exact) {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "lap(u) = lap(g)",
                        "u(y=-1) = g; dy(u)(y=1) + u(y=1) = dy(g) + g",
                        Basis.fourier(8),
                        Basis.chebyshev(18),
                        Basis.fourier(6))
                .define("g", exact);
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - g"), 1e-13);
        Problem.Builder box = Sketch.of(
                        "u",
                        "lap(u) = lap(g)",
                        "u(y=-1) = g; dy(u)(y=1) = dy(g); u(z=-1) = g; u(z=1) = g",
                        Basis.fourier(8),
                        Basis.chebyshev(18),
                        Basis.legendre(21))
                .define("g", exact);
        assertEquals(0, Sketch.largest(box, Steady.state(), "u - g"), 1e-13);
    }

    /** A tolerance below the default always brings refinement. Walls that disagree make a lift that needs it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "lap(u) = exp(x*y) | u(walls) = 0",
                "lap(u) = x*exp(y) | dn(u)(walls) = 0",
                "lap(u) - 1e-9*u = x*exp(y) | dn(u)(walls) = 0",
                "lap(u) - 50*u = 1 | dn(u)(walls) + u(walls) = cos(x + y)",
                "lap(u) = 0 | u(x=-1) = 0; u(x=1) = 1; u(y=-1) = 0; u(y=1) = 0"
            })
    void refinementIsLeftOutOnlyWhereItWouldChangeNothing(String equation, String conditions) {
        Basis axis = Basis.chebyshev(72);
        Problem.Builder problem = Sketch.of("u", equation, conditions, axis, axis);
        double[] plain = Sketch.steady(problem).field("u").values();
        double[] refined = Sketch.steady(problem.solver(Solver.auto().tolerance(9e-14)))
                .field("u")
                .values();
        assertArrayEquals(refined, plain, 2e-14);
    }

    /** Newton's method with the Jacobian of another field would converge too, but not in the steps of its own. */
    @Test
    void theJacobianOfALaneHoldsItsOwnKnownField() {
        double[] ones = new double[17];
        Arrays.fill(ones, 1);
        Problem problem = Sketch.of("u", "f*dxx(u) + u^3 = 2*f + x^6", "u(walls) = 1", Basis.chebyshev(17))
                .data("f", Data.of(ones))
                .report("middle", "u(x=0.5)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT).threads(1))
                .build();
        double[] fields = new double[8 * 17];
        Arrays.setAll(fields, at -> 3 + Math.floorDiv(at, 17));
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            List<Member> members = plan.executeBatch(Batch.of(8).data("f", Values.of(fields)));
            for (Member member : members) {
                assertEquals(0.25, member.summary().report("middle"), 1e-13);
                assertTrue(member.summary().steps() <= 5, member.summary().steps() + " steps");
            }
        }
    }
}
