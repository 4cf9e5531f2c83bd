package dev.lobatto.discrete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;

/** Wall values that are not zero on a sincos axis, and long axes. */
class SineCosineTest {
    private static Basis axis(int n) {
        return Basis.sincos(n).on(1, 2);
    }

    @Test
    void theFieldHoldsItsWallValuesOnAndOffTheGrid() {
        Field u = Sketch.steady(Sketch.of("u", "dxx(u) = -pi^2*sin(pi*x)", "u(x=1) = 5; u(x=2) = 8", axis(8)))
                .field("u");
        double node = u.nodes("x")[2];
        assertEquals(2 + 3 * node + Math.sin(Math.PI * node), u.values()[2], 1e-13);
        assertEquals(8, u.at(2), 1e-13);
    }

    @Test
    void aStringFollowsAMovingEnd() {
        Problem.Builder string = Sketch.of("u", "dtt(u) = dxx(u)", "u(x=1) = t; dx(u)(x=2) = 3", axis(8))
                .define("exact", "t + 3*(x - 1) + sin(pi*(x - 1)/2)*cos(pi*t/2)")
                .initial("u", "exact")
                .initial("dt(u)", "1");
        assertEquals(0, Sketch.largest(string, Time.until(0.7), "u - exact"), 1e-10);
        assertEquals(0, Sketch.largest(string, Time.until(0.7), "dt(u) - dt(exact)"), 1e-10);
    }

    @Test
    void aWallValueThatJumpsInTimeIsRefused() {
        Problem heat = Sketch.of("u", "dt(u) = dxx(u)", "u(x=1) = 0; u(x=2) = heaviside(t - 0.1)", axis(8))
                .initial("u", "0")
                .build();
        String message = assertThrows(InvalidInputException.class, () -> Lobatto.plan(heat, Time.until(0.2)))
                .getMessage();
        assertTrue(message.contains("jump in time"), message);
    }

    @Test
    void aStartFromJavaIsTheWholeUnknown() {
        Problem heat = Sketch.of("u", "dt(u) = dxx(u)", "u(x=1) = 1; u(x=2) = 2", axis(8))
                .build();
        try (var plan = Lobatto.plan(heat, Time.until(0.1))) {
            Field u =
                    plan.execute(Inputs.of("u", x -> x + Math.sin(Math.PI * x))).field("u");
            assertEquals(1.5 - Math.exp(-0.1 * Math.PI * Math.PI), u.at(1.5), 1e-10);
        }
    }

    @Test
    void aFreeConstantIsThatOfTheWholeUnknown() {
        Problem.Builder fluxes = Sketch.of("u", "dxx(u) = 2", "dx(u)(x=1) = 2; dx(u)(x=2) = 4", axis(8));
        assertEquals(0, Sketch.largest(fluxes, Steady.state(), "u - x^2 + 7/3"), 1e-13);
    }

    @Test
    void oneValueOnEveryWallOfASquare() {
        Problem.Builder square =
                Sketch.of("u", "lap(u) = -2*pi^2*sin(pi*x)*sin(pi*y)", "u(walls) = 5", axis(8), axis(9));
        assertEquals(6, Sketch.steady(square).field("u").at(1.5, 1.5), 1e-13);
    }

    @Test
    void aWallValueThatVariesAlongTheWallIsRefused() {
        Problem.Builder square = Sketch.of("u", "lap(u) = 0", "u(walls) = x*y", axis(8), axis(8));
        assertTrue(assertThrows(InvalidInputException.class, () -> Sketch.steady(square))
                .getMessage()
                .contains("chebyshev"));
    }

    @Test
    void aLongAxisIntegratesAndReachesItsWalls() {
        Solution solution = Sketch.steady(Sketch.of(
                        "u",
                        "u - 1e-6*dxx(u) = (1 + 1e-6*k^2)*cos(k*x)",
                        "dx(u)(x=0) = 0; u(x=pi) = 0",
                        Basis.sincos(401).on(0, Math.PI))
                .parameter("k", 380.5)
                .report("area", "integ(u)")
                .report("peak", "max(u)")
                .report("error", "max(abs(dx(u)/k + sin(k*x)))"));
        assertEquals(1 / 380.5, solution.report("area"), 1e-12);
        assertEquals(1, solution.report("peak"), 1e-12);
        assertEquals(0, solution.report("error"), 1e-11);
    }
}
