package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.codegen.Backend;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Request;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.simd.Lanes;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Nonlinear members in lanes, against closed forms and against the solver of single members. */
class SteadyLanesTest {
    private static final Basis UNIT = Basis.chebyshev(25).on(0, 1);
    private static final String LEFT = "left to the solver of single members";

    private static final Request.Watcher QUIET = new Request.Watcher() {
        @Override
        public void progress(double fraction) {}

        @Override
        public boolean wantsSaved() {
            return false;
        }

        @Override
        public void saved(int member, Solution solution) {}
    };

    /** Stands for the solver of single members, so that a test sees which members the lanes gave up. */
    private static final class Refusal implements BlockSolver {
        @Override
        public int lanes() {
            return 1;
        }

        @Override
        public List<Attempt> run(Request request) {
            return List.of(Attempt.failed(LEFT));
        }

        @Override
        public String describe() {
            return LEFT;
        }

        @Override
        public void close() {}
    }

    /** Runs some blocks of values of a in lanes, one after another on one solver. */
    private static List<Attempt> inLanes(Problem.Builder builder, double[]... blocks) {
        Problem problem = builder.parameter("a", 1).build();
        Structure structure = Structure.of(Model.of(problem), true);
        Route route = new Route(Math.max(2, Lanes.width()), Backend.INTERPRETED, LineEngine.JAVA_SCALAR, 1);
        List<Attempt> attempts = new ArrayList<>();
        try (BlockSolver solver = LinearMethods.discretize(
                structure,
                List.copyOf(problem.axes().values()),
                route,
                on -> new SteadyLanes(on, new NewtonLanes(on, MatrixOrder.of(on)), 1e-14, Refusal::new))) {
            for (double[] block : blocks) {
                List<double[]> members = new ArrayList<>();
                for (double a : block) {
                    members.add(structure.model().parameters().values(Map.of("a", a)));
                }
                attempts.addAll(solver.run(new Request(members, Inputs.none(), QUIET, false)));
            }
        }
        return attempts;
    }

    private static Outcome solved(Attempt attempt) {
        assertNull(attempt.failure());
        return (Outcome) attempt.orThrow();
    }

    /** Asserts that the lanes reach a closed form, in no more steps than Newton's method takes with an exact Jacobian. */
    private static void assertExact(Problem.Builder problem, String error, double bound) {
        double[] values = {0.6, 1.3};
        List<Attempt> attempts = inLanes(problem.report("error", "max(abs(" + error + "))"), values);
        for (Attempt attempt : attempts) {
            assertEquals(0, solved(attempt).report("error"), bound);
        }
        Solution single = Sketch.steady(problem.parameter("a", values[1]));
        assertTrue(solved(attempts.getLast()).steps() <= single.steps() + 1);
        assertEquals(Sketch.codes(single), Sketch.codes(solved(attempts.getLast())));
    }

    private static Problem.Builder bratu() {
        return Sketch.of("u", "dxx(u) + a*exp(u) = 0", "u(walls) = 0", UNIT).report("middle", "u(x=0.5)");
    }

    @Test
    void nonlinearCoefficientsAndConditions() {
        assertExact(
                Sketch.of(
                                "u",
                                "dx((1 + u)*dx(u)) = a^2*(exp(a*x) + 2*exp(2*a*x))",
                                "u(x=0) = 1; dx(u)(x=1) = a*u(x=1)^2/exp(a)",
                                Basis.legendre(20).on(0, 1))
                        .initial("u", "1 + a*x + (a*x)^2/2"),
                "u - exp(a*x)",
                1e-12);
        assertExact(
                Sketch.of(
                                "u; v",
                                "dxxxx(u) = a^2*v; v*u = a^2*exp(2*a*x)",
                                "u(x=0) = 1; u(x=a/2) = exp(a^2/2); dx(u)(walls) = a*exp(a*x)",
                                UNIT)
                        .initial("u", "1 + a*x")
                        .initial("v", "a^2"),
                "u - exp(a*x)",
                1e-12);
    }

    @Test
    void numbersIntegralsAndFreeConstants() {
        assertExact(
                Sketch.of("u", "dxx(u) + k*u = 0", "u(walls) = 0; integ(u^2) = a^2/2", UNIT)
                        .scalar("k")
                        .initial("u", "4*a*x*(1 - x)")
                        .initial("k", "9"),
                "abs(u - a*sin(pi*x)) + abs(k - pi^2)",
                1e-12);
        assertExact(
                Sketch.of(
                        "u",
                        "a*dxx(u) + dx(dx(u)^3) = a^2 + 3*a^3*x^2",
                        "dx(u)(x=0) = 0; dx(u)(x=1) = a; mean(u) = a/6",
                        UNIT),
                "u - a*x^2/2",
                1e-12);
        assertExact(Sketch.of("u; v", "u^3 + u + v = a^3 + 3*a; v = 2*u"), "u - a", 1e-14);
    }

    @Test
    void wavesAndASolitaryWave() {
        assertExact(
                Sketch.of("u", "dxx(u) - u - u^3 + dx(u) = -2*a*sin(x) - (a*sin(x))^3 + a*cos(x)", Basis.fourier(16)),
                "u - a*sin(x)",
                1e-13);
        assertExact(
                Sketch.of("u", "dxx(u) - u + 2*u^3/a^2 = 0", Basis.hermite(64)).initial("u", "1.05*a/cosh(x)"),
                "u - a/cosh(x)",
                1e-4);
    }

    @Test
    void aGuessOfZeroAtWhichTheEquationsAreNotFiniteGivesWayToOne() {
        assertExact(Sketch.of("u", "log(u) = a"), "u - exp(a)", 1e-14);
    }

    @Test
    void aMemberHasTheSameBitsBesideAnyOther() {
        List<Attempt> attempts =
                inLanes(bratu(), new double[] {1}, new double[] {3.5, 1}, new double[] {1, 9}, new double[] {1e308, 1});
        for (int member : new int[] {2, 3, 6}) {
            assertEquals(
                    solved(attempts.getFirst()).report("middle"),
                    solved(attempts.get(member)).report("middle"));
            assertEquals(
                    solved(attempts.getFirst()).steps(),
                    solved(attempts.get(member)).steps());
        }
        assertEquals(LEFT, attempts.get(4).failure());
        assertEquals(LEFT, attempts.get(5).failure());
    }

    @Test
    void singularJacobiansAndUnbalancedForcingAreLeftToTheSingleSolver() {
        List<Attempt> resonant =
                inLanes(Sketch.of("u", "dxx(u) + a*u - u^3 = cos(x)/10", Basis.fourier(16)), new double[] {1, -1});
        assertEquals(LEFT, resonant.getFirst().failure());
        assertNull(resonant.getLast().failure());
        List<Attempt> unbalanced = inLanes(
                Sketch.of("u", "dx((1 + dx(u)^2)*dx(u)) = a - x", "dx(u)(walls) = 0", UNIT), new double[] {0.5, 0.6});
        assertNull(unbalanced.getFirst().failure());
        assertEquals(LEFT, unbalanced.getLast().failure());
    }

    @Test
    void aSweepPastTheFoldFailsThereWithTheMessageOfASingleRun() {
        try (var plan = Lobatto.planSweep(
                bratu().parameter("a", 1).build(), Steady.state(), Sweep.linear("a", 0.1, 3.55, 32))) {
            assertTrue(plan.describe().contains("envelope"), plan.describe());
            List<Member> members = plan.execute();
            assertTrue(members.getLast().failure().orElseThrow().startsWith("Newton's method did not converge"));
            for (Member member : members.subList(0, 31)) {
                // With u(1/2) = 2 log cosh t, the parameter is 8 (t / cosh t)^2.
                double cosh = Math.exp(member.summary().report("middle") / 2);
                double t = Math.log(cosh + Math.sqrt(cosh * cosh - 1));
                assertEquals(member.parameters().get("a"), 8 * t * t / (cosh * cosh), 1e-11);
            }
        }
    }
}
