package dev.lobatto.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights, jumps under dt and bare unknowns, each as a user may write it. */
class WrittenFormsTest {
    private static final Basis UNIT = Basis.chebyshev(20).on(0, 1);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exp(40*x)*(dxx(u) + 2) = 0",
                "exp(900*x)*(dxx(u) + 2) = 0",
                "exp(40*x)*dxx(u) = -2*exp(20*x)^2",
                "dx(exp(40*x)*dx(u)) = exp(40*x)*(38 - 80*x)",
                "(1 + x)^60*(dxx(u) + 2) = 0",
                "(1 + exp(40*x))*(dxx(u) + 2) = 0",
                "x^30*(dxx(u) + 2) = 0",
                "sin(3*x - 1)^21*dxx(u) = -2*sin(3*x - 1)^21",
                "exp(40*x)*(dxx(u) + 2) + exp(41*x)*(u - x + x^2) = 0",
                "10^(17*x)*(dxx(u) + 2 + u^2 - (x - x^2)^2) = 0"
            })
    void aSteepWeightChangesNothing(String equation) {
        assertEquals(
                0,
                Sketch.largest(Sketch.of("u", equation, "u(walls) = 0", UNIT), Steady.state(), "u - x + x^2"),
                1e-12);
    }

    @Test
    void norDoesOneThatAParameterMakesSteep() {
        Problem problem = Sketch.of("u", "exp(a*x)*(dxx(u) + 2) = 0", "u(walls) = 0", UNIT)
                .parameter("a", 0)
                .report("u", "u(x=0.5)")
                .build();
        try (var plan = Lobatto.plan(problem, Steady.state())) {
            assertEquals(0.25, plan.execute(Inputs.none().parameter("a", 60)).report("u"), 1e-14);
        }
    }

    @Test
    void aWeightedEigenproblemKeepsItsEigenvalue() {
        Problem.Builder problem = Sketch.of("u", "exp(30*x)*(dxx(u) + w*u) = 0", "u(walls) = 0", UNIT);
        assertEquals(
                Math.PI * Math.PI,
                Sketch.solve(problem, Eigen.of("w")).eigenvalues().getFirst().re(),
                1e-9);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dt((1 + heaviside(t - 1))*u) = 0",
                "d(u + floor(t), t) = 0",
                "dt(u) = dtt(abs(t - 1))",
                "dt(u + sign(u)) = -1"
            })
    void theTimeDerivativeOfAJumpIsRefused(String equation) {
        var refusal = assertThrows(
                InvalidInputException.class,
                () -> Sketch.solve(Sketch.of("u", equation).initial("u", "1"), Time.until(2)));
        assertTrue(
                refusal.getMessage().startsWith("equations[0]")
                        && refusal.reason().contains("jumps"),
                refusal.getMessage());
    }

    @ParameterizedTest
    @ValueSource(strings = {"(t - 1)*heaviside(t - 1)", "max(t - 1, 0)", "sin(pi*(t - 1)/2)*heaviside(2*t - 2)"})
    void thatOfARampIsTaken(String ramp) {
        Problem.Builder problem =
                Sketch.of("u", "dt((1 + " + ramp + ")*u) = 0").initial("u", "1").report("u", "u");
        assertEquals(0.5, Sketch.solve(problem, Time.until(2)).report("u"), 1e-5);
    }

    @Test
    void aSteadyFormMayBeOneBareUnknown() {
        Problem.Builder problem =
                Sketch.of("q", "dtt(q) - (p - 1 - q^2)*dt(q) + q = 0").parameter("p", 0);
        var points = Sketch.solve(problem, Continuation.of("p", 0, 2))
                .branches()
                .getFirst()
                .specialPoints();
        assertEquals(1, points.size());
        assertEquals(1, points.getFirst().parameter(), 1e-6);
    }
}
