package dev.lobatto.discrete;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Collocation in time, and systems too large to unroll. */
class EvolutionMethodsTest {
    /** On four nodes, a (1 - x^2) + b x (1 - x^2) meets the equation at x = 1/2 and -1/2 if a' = -8a/3 and b' = -8b. */
    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"ARS443", "SBDF3", "ETDRK4"})
    void collocationHoldsAtTheInnerNodes(Scheme scheme) {
        Problem.Builder rod = Sketch.of("u", "dt(u) = dxx(u)", "u(walls) = 0", Basis.chebyshev(4))
                .initial("u", "(1 + x)*(1 - x^2)")
                .solver(Solver.auto().method(Solver.Method.COLLOCATION));
        String error = "u - (exp(-8*t/3) + x*exp(-8*t))*(1 - x^2)";
        assertEquals(0, Sketch.largest(rod, Time.until(0.1).step(5e-4).scheme(scheme), error), 1e-7);
    }

    /** A sine is an eigenvector of the second difference. */
    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"AUTO", "ARS443"})
    void aLongChainDecaysAtItsRate(Scheme scheme) {
        int n = 60;
        Problem.Builder chain = Problem.builder().define("u0", "0").define("u" + n, "0");
        for (int i = 1; i < n; i++) {
            chain.unknown("u" + i)
                    .equation("dt(u" + i + ") = u" + (i - 1) + " - u" + i + " - explicit(u" + i + ") + u" + (i + 1))
                    .initial("u" + i, "sin(pi*" + i + "/6)");
        }
        assertEquals(0, Sketch.largest(chain, Time.until(2).scheme(scheme), "u15 - exp((sqrt(3) - 2)*t)"), 1e-6);
    }
}
