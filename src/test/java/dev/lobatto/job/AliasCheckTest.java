package dev.lobatto.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Features between or beyond the nodes are resolved or reported where they matter, and let be where they do not. */
class AliasCheckTest {
    private static final String WALLS = "u(walls) = 0";
    private static final String SOURCE = "exp(-((x - 0.37)/0.001)^2)/(0.001*sqrt(pi))";
    private static final Basis COARSE = Basis.chebyshev(24).on(0, 1);
    private static final Basis AUTOMATIC = Basis.of(Basis.Family.CHEBYSHEV).on(0, 1);

    private static void assertWarns(String words, Solution solution) {
        assertTrue(
                solution.warnings().stream()
                        .anyMatch(warning -> warning.code().equals(Warning.UNDER_RESOLVED)
                                && warning.message().contains(words)),
                solution.warnings().toString());
    }

    private static void assertQuiet(Solution solution) {
        assertEquals(List.of(), solution.warnings());
    }

    @Test
    void anAutomaticSizeReachesANarrowSource() {
        Solution solution = Sketch.steady(Sketch.of("u", "-dxx(u) = 1 + " + SOURCE, WALLS, AUTOMATIC));
        assertQuiet(solution);
        assertEquals(0.125 + 0.37 * 0.5, solution.field("u").at(0.5), 1e-10);
    }

    @Test
    void anAutomaticSizeReachesAFineLattice() {
        Solution solution = Sketch.solve(
                Sketch.of("u", "-dxx(u) + cos(48*x)*u = w*u", Basis.of(Basis.Family.FOURIER)),
                Eigen.of("w").count(1));
        assertQuiet(solution);
        assertEquals(-0.00021701387, solution.eigenvalues().getFirst().re(), 1e-10);
    }

    @Test
    void aMildKinkIsNotTakenForANarrowFeature() {
        Solution solution = Sketch.steady(Sketch.of(
                "u",
                "-dxx(u) = -30*abs(x - 0.3)^3*(x - 0.3)*sign(x - 0.3) - 42*abs(x - 0.3)^5",
                "u(x=0) = 0.3^6 + 0.3^7; u(x=1) = 0.7^6 + 0.7^7",
                AUTOMATIC));
        assertQuiet(solution);
        assertTrue(solution.field("u").nodes("x").length <= 257);
        assertEquals(0, solution.field("u").at(0.3), 1e-11);
    }

    @Test
    void aLayerThatNoSizeResolvesIsReportedWithItsPlace() {
        for (Basis basis : List.of(COARSE, AUTOMATIC)) {
            String equation = "dx((2 + tanh((x - 0.37)/1e-4))*dx(u)) = 0";
            assertWarns("near x = 0.3", Sketch.steady(Sketch.of("u", equation, "u(x=0) = 0; u(x=1) = 1", basis)));
        }
    }

    @Test
    void aDistantSourceIsReachedOrReported() {
        Basis line = Basis.of(Basis.Family.HERMITE);
        Solution reached = Sketch.steady(
                Sketch.of("u", "-dxx(u) + 16*u = 16*exp(-(x - 14)^2)", line).report("mass", "integ(u)"));
        assertQuiet(reached);
        assertEquals(Math.sqrt(Math.PI), reached.report("mass"), 1e-9);
        assertWarns("the forcing", Sketch.steady(Sketch.of("u", "-dxx(u) + u = exp(-(x - 60)^2)", line.size(64))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-dxx(u) = 1 + 1e-4*" + SOURCE,
                "-dxx(u) = 1 + 1000*heaviside(1e-4 - abs(x - 0.37))",
                "-dxx(u) = 1 + 1e-9/(1e-16 + (x - 0.37)^2)",
                "-dxx(u) = 1 + sin(u*" + SOURCE + "/100)",
                "-dxx(u) + dx(u^2*" + SOURCE + ") = 1"
            })
    void whatAGivenSizeMissesIsReported(String equation) {
        assertWarns("equations[0]", Sketch.steady(Sketch.of("u", equation, WALLS, COARSE)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-dxx(u) = 1 + 1e-9*" + SOURCE, "-dxx(u) + 2*u/sin(x)^2 = 2*x^2*(1 - x)/sin(x)^2 - 2 + 6*x"})
    void whatCannotMatterIsLetBe(String equation) {
        assertQuiet(Sketch.steady(Sketch.of("u", equation, WALLS, COARSE)));
    }

    /** A source of mass m at c adds m G(c, x) to the solution x (1 - x) / 2, in any units. */
    @Test
    void aRunIsQuietOnlyIfItIsRightAndWarnsOnlyIfItMayBeWrong() {
        Random random = new Random(13);
        for (int trial = 0; trial < 40; trial++) {
            double place = 0.1 + 0.3 * random.nextDouble();
            double width = Math.pow(10, -2 - 5 * random.nextDouble());
            double mass = Math.pow(10, -12 * random.nextDouble());
            double length = Math.pow(10, random.nextInt(-12, 12));
            double unit = Math.pow(10, random.nextInt(-20, 20));
            String equation = "-%s*dxx(u) = %s*(1 + %s*exp(-((x/%s - %s)/%s)^2))"
                    .formatted(length * length, unit, mass / width / Math.sqrt(Math.PI), length, place, width);
            Solution solution = Sketch.steady(
                    Sketch.of("u", equation, WALLS, Basis.chebyshev(24).on(0, length)));
            double error = Math.abs(solution.field("u").at(length / 2) / unit - 0.125 - mass * place / 2) / 0.125;
            assertTrue(solution.warnings().isEmpty() ? error < 1e-6 : mass > 1e-8, equation);
        }
    }

    @Test
    void whereTheModesAreNilAWellMattersAndABarrierDoesNot() {
        String equation = "-dxx(u) + (x^2 + %s*exp(-((x - 7.3)/0.001)^2))*u = w*u";
        Basis basis = Basis.chebyshev(80).on(-8, 8);
        Eigen job = Eigen.of("w").count(2);
        assertQuiet(Sketch.solve(Sketch.of("u", equation.formatted("1e3"), WALLS, basis), job));
        assertWarns("a coefficient", Sketch.solve(Sketch.of("u", equation.formatted("-1e5"), WALLS, basis), job));
    }

    @Test
    void aSpotCountsByItsMass() {
        String equation = "-lap(u) = sin(pi*x)*sin(pi*y) + %s*exp(-((x - 0.37)^2 + (y - 0.71)^2)/0.002^2)";
        assertWarns("along y", Sketch.steady(Sketch.of("u", equation.formatted("1e3"), WALLS, COARSE, COARSE)));
        assertQuiet(Sketch.steady(Sketch.of("u", equation.formatted("1e-5"), WALLS, COARSE, COARSE)));
    }

    @Test
    void aPulseInWallDataIsReported() {
        String conditions = "u(y=0) = 0; u(y=1) = 1 + exp(-((x - 2.1)/0.002)^2)";
        assertWarns(
                "conditions[1]", Sketch.steady(Sketch.of("u", "lap(u) = 0", conditions, Basis.fourier(32), COARSE)));
    }

    @Test
    void aRunInTimeReportsItsStartItsCoefficientsAndABriefFlash() {
        Time job = Time.until(0.1).step(1e-3);
        assertWarns(
                "initial value of u",
                Sketch.solve(Sketch.of("u", "dt(u) = dxx(u)", WALLS, COARSE).initial("u", SOURCE), job));
        for (String equation : List.of(
                "(1 + " + SOURCE + ")*dt(u) = dxx(u)",
                "dt(u) = dxx(u) + " + SOURCE + "*exp(-((t - 0.0433)/0.0003)^2)")) {
            assertWarns(
                    "equations[0]",
                    Sketch.solve(Sketch.of("u", equation, WALLS, COARSE).initial("u", "sin(pi*x)"), job));
        }
    }

    private static List<Member> sweep(Basis basis, Sweep sweep) {
        Problem problem = Sketch.of("u", "-dxx(u) = 1 + exp(-((x - c)/w)^2)/(w*sqrt(pi))", WALLS, basis)
                .parameter("c", 0.37)
                .parameter("w", 0.001)
                .report("middle", "u(x=0.5)")
                .build();
        try (var plan = Lobatto.planSweep(problem, Steady.state(), sweep)) {
            return plan.execute();
        }
    }

    private static List<Boolean> warned(List<Member> members) {
        return members.stream()
                .map(member -> !member.summary().warnings().isEmpty())
                .toList();
    }

    @Test
    void eachMemberOfASweepIsJudgedOnItsOwn() {
        assertEquals(
                List.of(false, false, true, false, true),
                warned(sweep(COARSE, Sweep.over("w", 2, 1, 1e-3, 1.5, 1e-6))));
        assertEquals(List.of(false, false, true, false), warned(sweep(COARSE, Sweep.over("c", -2, -1, 0.4, 2))));
    }

    @Test
    void anAutomaticSizeServesTheNarrowestMember() {
        for (Member member : sweep(AUTOMATIC, Sweep.over("w", 0.02, 0.002, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02))) {
            assertEquals(List.of(), member.summary().warnings());
            assertEquals(0.31, member.summary().report("middle"), 1e-10);
        }
    }
}
