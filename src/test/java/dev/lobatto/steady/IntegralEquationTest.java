package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegralEquationTest {
    private static final Basis UNIT = Basis.chebyshev(24).on(0, 1);
    private static final Basis RING = Basis.fourier(16).on(0, 2 * Math.PI);

    private static Problem.Builder on(Basis basis, String equation, String exact) {
        return Problem.builder()
                .axis("x", basis)
                .unknown("u")
                .equation(equation)
                .report("error", "max(abs(u - (" + exact + ")))");
    }

    private static Solution solve(Problem.Builder problem, Job job) {
        try (ProblemPlan plan = Lobatto.plan(problem.build(), job)) {
            return plan.execute(Inputs.none());
        }
    }

    private static void assertExact(Problem.Builder problem, double tolerance) {
        Solution solution = solve(problem, Steady.state());
        assertEquals(List.of(), solution.warnings());
        assertEquals(0, solution.report("error"), tolerance);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u = exp(x) - x + integ(x*s*u(x=s), s, 0, 1) | exp(x)",
                "u = x - integ((x - s)*u(x=s), s, 0, x) | sin(x)",
                "u = x - integ(s*u(x=x - s), s, 0, x) | sin(x)",
                "u = 1 - integ(u(x=s), s, x, 0) | exp(x)",
                "u = 1 - integ(integ(u(x=r), r, 0, s), s, 0, x) | cos(x)",
                "u = x + integ(u(x=s)^2, s, 0, x/2) - x^3/24 | x",
                "u = exp(x)*(1 - x) + integ(u(x=s)*u(x=x - s), s, 0, x) | exp(x)",
                "u + integ(exp(-abs(x - s))*u(x=s), s, 0, 1) = 3 - exp(-x) - exp(x - 1) | 1",
                "u + integ(u(x=s)/sqrt(x - s), s, 0, x) = x + 4/3*x^1.5 | x",
                "u + integ(u(x=s)/abs(x - s)^0.75, s, 0, 1)/20 = 1 + (x^0.25 + (1 - x)^0.25)/5 | 1",
                "u - integ(log(abs(x - s))*u(x=s), s, 0, 1) = 2 - x*log(x) - (1 - x)*log(1 - x) | 1",
                "u + dx(integ(x*u(x=s), s, 0, x)) = 1 + 2*x | 1"
            })
    void solvesEquationsOfTheSecondKind(String equation, String exact) {
        Solution solution = solve(on(UNIT, equation, exact).initial("u", "1"), Steady.state());
        assertEquals(0, solution.report("error"), 2e-13);
        assertEquals(List.of(), solution.warnings());
    }

    @Test
    void loveEquationConvergesGeometrically() {
        double[] errors = new double[3];
        for (int i = 0; i < 3; i++) {
            Problem.Builder love = on(Basis.legendre(7 + 8 * i), "u - integ(K*u(x=s), s, -1, 1) = 1", "0")
                    .define("K", "1/(pi*(1 + (x - s)^2))");
            errors[i] = Math.abs(solve(love, Steady.state()).field("u").at(1) - 1.63969522179769);
        }
        assertTrue(errors[1] < 1e-2 * errors[0] && errors[2] < 1e-2 * errors[1] && errors[2] < 1e-10);
    }

    @Test
    void integroDifferentialEquationWithAnIntegralCondition() {
        assertExact(
                on(Basis.of(Basis.Family.CHEBYSHEV).on(0, 2), "dxx(u) + integ(dx(u)(x=s), s, 0, x) = 0", "sin(x)")
                        .condition("u(x=0) = 0", "integ(u(x=s), s, 0, 1) = 1 - cos(1)"),
                1e-14);
    }

    @Test
    void integralsAlongOneAndTwoAxesOfAChannel() {
        String along = "integ(cos(x - s)*u(x=s), s, 0, 2*pi)/pi";
        String both = "integ(integ(cos(x - s)*u(x=s, y=r), r, 0, y), s, 0, 2*pi)/pi";
        assertExact(
                on(RING.size(8), "u + " + along + " + " + both + " = sin(x)*(2*y + y^2/2)", "y*sin(x)")
                        .axis("y", UNIT.size(8)),
                1e-14);
    }

    @Test
    void aKernelMayBeAKnownField() {
        Field sine = solve(on(RING, "u = sin(x)", "0"), Steady.state()).field("u");
        String equation = "u = f + integ(dx(f)(x=x - s)*u(x=s), s, 0, 2*pi)/(2*pi)";
        assertExact(on(RING, equation, "2*sin(x)").data("f", Data.of(sine)), 1e-14);
    }

    @Test
    void eigenvaluesOfBrownianCovariance() {
        Solution solution = solve(
                on(UNIT, "integ(min(x, r)*u(x=r), r, 0, 1)*s = u", "0"),
                Eigen.of("s").count(3));
        for (int k = 0; k < 3; k++) {
            assertEquals(
                    Math.pow((k + 0.5) * Math.PI, 2),
                    solution.eigenvalues().get(k).re(),
                    1e-11);
        }
    }

    @Test
    void nonlocalDiffusionInTheLanesOfASweep() {
        Problem problem = on(RING, "dt(u) = integ(u(x=s), s, x - a, x + a)/(2*a) - u", "sin(x)*exp((sin(a)/a - 1)*t)")
                .parameter("a", 1)
                .initial("u", "sin(x)")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        try (SweepPlan plan = Lobatto.planSweep(problem, Time.until(1).step(0.02), Sweep.linear("a", 0.5, 2, 9))) {
            for (Member member : plan.execute()) {
                assertEquals(0, member.summary().report("error"), 1e-9);
            }
        }
    }

    @Test
    void aKernelThatTheRuleCannotResolveIsAnnounced() {
        Solution solution = solve(on(UNIT, "u + integ(u(x=s)/(1 + 1e5*(x - s)^2), s, 0, 1) = 1", "1"), Steady.state());
        assertTrue(solution.warnings().stream()
                .anyMatch(warning -> warning.message().contains("an integral in equations[0]")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u = integ(u, x, 0, 1) | name of its own",
                "u = 1 + integ(u(x=s), s, 0, inf) | outside the range",
                "u = 1 + integ(u(x=s), s, 0, 2) | under an integral",
                "u = 1 + integ(mean(s*u), s, 0, 1) | inner integral",
                "u = 1 + u(x=1 - x) | position"
            })
    void refusalsNameTheCause(String equation, String words) {
        String message = assertThrows(InvalidInputException.class, () -> solve(on(UNIT, equation, "0"), Steady.state()))
                .getMessage();
        assertTrue(message.contains(words), message);
    }
}
