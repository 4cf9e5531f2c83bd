package dev.lobatto.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A position that is a parameter may be a wall, and what a plan takes from one value is checked at every other. */
class AssumptionsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "box|lap(u) = 2|u(x=0) = y; dn(u)(x=2*L) = 2*x; u(y=0) = x^2; u(y=L+L) = x^2 + 1|x^2 + y",
                "mapped|lap(u) = 2|u(x=0) = 0; u(x=2*L) = 1; dy(u)(y=0) = 0; dy(u)(y=2*L) = 0|x^2",
                "can|lap(u) = 4|u(r=2*L) = 1; u(z=0) = r^2; u(z=2*L) = r^2|r^2",
                "interval|dxx(u) = 2|u(x=0) = 0; dn(u)(x=2*L) = 2|x^2"
            })
    void aWallAtAParameterIsAWallThatCannotMove(String domain, String equation, String conditions, String exact) {
        Problem.Builder problem = Systems.on(domain, "u", equation, conditions).parameter("L", 0.5);
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - (" + exact + ")"), 1e-10);
        assertRefused(problem, Steady.state(), "L", 0.25, "with L = 0.25, this position leaves the wall");
    }

    @Test
    void aSincosAxisSeesIt() {
        Problem.Builder problem = Sketch.of(
                        "u",
                        "dxx(u) = -sin(x)",
                        "u(x=0) = 0; u(x=L) = L",
                        Basis.sincos(8).on(0, Math.PI))
                .parameter("L", "pi");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - sin(x) - x"), 1e-13);
        assertRefused(problem, Steady.state(), "L", 1, "a sincos axis");
    }

    @Test
    void heatOnADiskDecaysAtTheFirstZeroOfBesselsFunction() {
        Problem.Builder problem = Systems.on("radius", "u", "dt(u) = lap(u)", "u(r=R) = 0")
                .parameter("R", 1)
                .initial("u", "besselj(0, 2.404825557695773*r)")
                .report("u", "u(r=0)");
        assertEquals(0.56084057364681, Sketch.solve(problem, Time.until(0.1)).report("u"), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"interval|x|u(x=1)", "channel|y|u(x=0, y=1)"})
    void aPositionOnOneWalledAxisMayLeaveItsWall(String domain, String axis, String end) {
        Problem problem = Systems.on(domain, "u", "lap(u) = 0", "u(" + axis + "=0) = 0; u(" + axis + "=a) = 1")
                .parameter("a", 1)
                .report("end", end)
                .build();
        try (var plan = Lobatto.plan(problem, Steady.state())) {
            assertEquals(4, plan.execute(Inputs.none().parameter("a", 0.25)).report("end"), 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a|u(x=0) = 0|1|-1|the flow leaves",
                "a|u(x=0) = 0|0|-1|the flow leaves",
                "1|u(x=a) = 0|0|1|the flow leaves",
                "a*x|u(x=1) = 0|-1|1|the flow leaves",
                "x - a|''|0.5|2|the flow enters"
            })
    void theInflowIsCheckedAtEveryValue(String speed, String conditions, double sound, double wrong, String reason) {
        Problem.Builder problem = Systems.on("interval", "u", "dt(u) + (" + speed + ")*dx(u) = 0", conditions)
                .initial("u", "0");
        assertRefused(problem.parameter("a", sound), Time.until(0.01), "a", wrong, reason);
        assertThrows(InvalidInputException.class, () -> Sketch.solve(problem.parameter("a", wrong), Time.until(0.01)));
    }

    @Test
    void aFurtherFieldDoesNotHideTheInflow() {
        Problem.Builder problem = Systems.on(
                        "interval", "z; u", "dt(u) + a*dx(u) = z; dt(z) = dxx(z)", "u(x=0) = 0; z(walls) = 0")
                .parameter("a", 1)
                .initial("u", "0")
                .initial("z", "0");
        assertRefused(problem, Time.until(0.01), "a", -1, "the flow leaves");
    }

    @Test
    void aSingularWallMustStaySingular() {
        Problem.Builder problem = Systems.on("interval", "u", "(x + a)*dxx(u) + dx(u) = 1", "u(x=1) = 0")
                .parameter("a", 0);
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - x + 1"), 1e-13);
        assertRefused(problem, Steady.state(), "a", 1, "no singular point");
    }

    @Test
    void aFieldMustKeepItsKindAtAPole() {
        Problem.Builder problem = Systems.on("radius", "u", "a*lap(u) - b*u/r^2 = 0", "u(r=1) = 1")
                .parameter("a", 2)
                .parameter("b", "a");
        assertEquals(0, Sketch.largest(problem, Steady.state(), "u - r"), 1e-12);
        assertRefused(problem, Steady.state(), "b", 0, "at the pole");
    }

    private static void assertRefused(Problem.Builder problem, Job job, String name, double value, String reason) {
        try (var plan = Lobatto.plan(problem.build(), job)) {
            plan.execute();
            String message = assertThrows(
                            InvalidInputException.class,
                            () -> plan.execute(Inputs.none().parameter(name, value)))
                    .getMessage();
            assertTrue(message.contains(reason), message);
        }
    }
}
