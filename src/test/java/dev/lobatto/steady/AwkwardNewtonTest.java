package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Newton's method where the Jacobian is singular at the solution, or the equations at the guess. */
class AwkwardNewtonTest {
    @Test
    void aVanishedResidualIsASolutionThoughTheJacobianIsSingular() {
        Problem.Builder problem = Sketch.of(
                        "a; b; c; d",
                        "dx(a) = (1 + b - sin(x))*d + cos(x); dx(b) = cos(x); dx(c) = d; 0 = (a - sin(x))*(d - exp(x))",
                        "a(x=0) = 0; c(x=0) = 1; b(x=1) = sin(1)",
                        Basis.of(Basis.Family.CHEBYSHEV).on(0, 1))
                .report("a1", "a(x=1)");
        assertEquals(Math.sin(1), Sketch.steady(problem).report("a1"), 1e-6);
    }

    @Test
    void aResidualThatIsSmallOnlyBesideAnOffsetOrTheGuessIsNone() {
        Problem.Builder offset = Sketch.of(
                        "T",
                        "dxx(T) + 1e-5*exp((T - 300)*1e6) = 0",
                        "T(walls) = 300",
                        Basis.chebyshev(20).on(0, 1))
                .initial("T", "300");
        assertThrows(SolveFailedException.class, () -> Sketch.steady(offset));
        assertThrows(SolveFailedException.class, () -> Sketch.steady(Sketch.of("u", "exp(u) = 0")));
    }

    /** Problem 24 of Cash and Mazzia's test set; the value is from SciPy's solve_bvp. */
    @Test
    void theSizeGrowsWhenTheFallbackGuessFails() {
        Problem.Builder nozzle = Sketch.of(
                        "y",
                        "0.01*A*y*dxx(y) - (1.2 - 0.01*dx(A))*y*dx(y) + dx(y)/y + dx(A)/A*(1 - 0.2*y^2) = 0",
                        "y(x=0) = 0.9129; y(x=1) = 0.375",
                        Basis.of(Basis.Family.CHEBYSHEV).on(0, 1))
                .define("A", "1 + x^2")
                .report("middle", "y(x=0.5)");
        Solution solution = Sketch.steady(nozzle);
        assertEquals(1.2986486231, solution.report("middle"), 1e-7);
        assertEquals(List.of(), solution.warnings());
    }
}
