package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DataTest {
    private static Data sampled(DoubleUnaryOperator function, Basis basis) {
        double[] nodes = Resampling.grid(basis);
        return Data.of(Arrays.stream(nodes).map(function).toArray(), nodes);
    }

    private static Solution solve(Problem.Builder problem, Job job) {
        try (ProblemPlan plan = Lobatto.plan(problem.build(), job)) {
            return plan.execute();
        }
    }

    /** With a = exp(x) and u = sin x, (a u')' = exp(x) (cos x - sin x). */
    @ParameterizedTest
    @EnumSource(names = {"CHEBYSHEV", "LEGENDRE"})
    void dataServeAsCoefficientForcingAndWallValueAtAnAutomaticSize(Basis.Family family) {
        Basis source = Basis.chebyshev(20).on(0, 2);
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.of(family).on(0, 2))
                .unknown("u")
                .data("a", sampled(Math::exp, source))
                .data("s", sampled(Math::sin, source))
                .equation("dx(a*dx(u)) = dx(a)*(dx(s) - s)")
                .condition("u(x=0) = 0", "u(x=2) = s(x=2)")
                .report("error", "max(abs(u - sin(x)))")
                .report("area", "integ(a)");
        Solution solution = solve(problem, Steady.state());
        assertEquals(0, solution.report("error"), 1e-12);
        assertEquals(Math.expm1(2), solution.report("area"), 1e-13);
    }

    @Test
    void everyMemberOfASweepSeesTheDataAtItsOwnPosition() {
        Problem problem = Problem.builder()
                .axis("x", Basis.fourier(16))
                .unknown("u")
                .parameter("a", 1)
                .data(
                        "f",
                        Data.of(Arrays.stream(Resampling.grid(Basis.fourier(16)))
                                .map(Math::cos)
                                .toArray()))
                .equation("dt(u) = dxx(u) + a*f")
                .initial("u", "f")
                .report("u", "u(x=0)")
                .report("slope", "dx(f)(x=a + t)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        try (SweepPlan plan = Lobatto.planSweep(problem, Time.until(1).step(0.25), Sweep.linear("a", 0, 5, 11))) {
            for (Member member : plan.execute()) {
                double a = member.parameters().get("a");
                assertEquals(a + (1 - a) / Math.E, member.summary().report("u"), 1e-13);
                assertEquals(-Math.sin(a + 1), member.summary().report("slope"), 1e-13);
            }
        }
    }

    @Test
    void aProfileAlongOneAxisOfAChannelMayBeComplex() {
        Basis across = Basis.chebyshev(24);
        double[] y = Resampling.grid(across);
        Data re = Data.of(Arrays.stream(y).map(Math::cos).toArray(), new double[1], y);
        Data im = Data.of(Arrays.stream(y).map(Math::sin).toArray(), new double[1], y);
        Problem.Builder problem = Problem.builder()
                .axis("x", Basis.fourier(8))
                .axis("y", across)
                .unknown("u")
                .complex(true)
                .data("f", Data.complex(re, im))
                .equation("lap(u) + f*u = (f - 2)*f*sin(x)")
                .condition("u(walls) = f*sin(x)")
                .report("error", "max(abs(u - exp(i*y)*sin(x)))");
        assertEquals(0, solve(problem, Steady.state()).report("error"), 1e-12);
    }

    @Test
    void onSinesAndCosinesDataFindTheirOwnSymmetry() {
        Basis basis = Basis.sincos(16);
        for (DoubleUnaryOperator wave : List.<DoubleUnaryOperator>of(Math::sin, Math::cos, x -> Math.sin(1.5 * x))) {
            Problem.Builder problem = Problem.builder()
                    .axis("x", basis)
                    .unknown("u")
                    .data("f", sampled(wave, basis))
                    .equation("dxx(u) = sin(x)")
                    .condition("u(walls) = 0")
                    .report("between", "f(x=0.01)");
            assertEquals(
                    wave.applyAsDouble(0.01), solve(problem, Steady.state()).report("between"), 1e-14);
        }
    }

    @Test
    void anEarlierResultForcesAProblemOfAnotherBasis() {
        Problem.Builder first = Problem.builder().unknown("u").condition("u(walls) = 0");
        Solution parabola = solve(first.axis("x", Basis.legendre(5)).equation("dxx(u) = 2"), Steady.state());
        Problem.Builder second = Problem.builder()
                .axis("x", Basis.chebyshev(9))
                .unknown("v")
                .data("f", Data.of(parabola.field("u")))
                .equation("dxx(v) = f")
                .condition("v(walls) = 0");
        assertEquals(5.0 / 12, solve(second, Steady.state()).field("v").at(0), 1e-14);
    }

    @Test
    void dataThatDoNotFitAreRefusedUnderTheirKey() {
        Problem.Builder problem =
                Problem.builder().axis("x", Basis.fourier(8)).unknown("u").equation("u - dxx(u) = f");
        for (Data misfit : List.of(Data.of(new double[7]), Data.of(new double[2], new double[] {0, 1}))) {
            var refusal =
                    assertThrows(InvalidInputException.class, () -> solve(problem.data("f", misfit), Steady.state()));
            assertTrue(refusal.getMessage().startsWith("data.f: "), refusal.getMessage());
        }
        assertThrows(InvalidInputException.class, () -> Data.of(new double[] {1, Double.NaN}));
    }
}
