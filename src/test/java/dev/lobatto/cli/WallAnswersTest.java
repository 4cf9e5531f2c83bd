package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Problem files with walls against closed forms and values from other codes. */
class WallAnswersTest {
    private static final String ALLEN_CAHN = """
            unknowns = ["u"]
            equations = ["dt(u) = eps*dxx(u) + u - u^3"]
            conditions = ["u(x=-1) = -1", "u(x=1) = 1"]
            domain.x = { basis = "chebyshev", range = [-1, 1], n = 128 }
            parameters.eps = 0.01
            initial.u = "0.53*x + 0.47*sin(-1.5*pi*x)"
            time = { end = 5, step = 5e-3, scheme = "ars443" }
            report.probe = "u(x=-0.6)"
            """;

    @TempDir
    Path folder;

    /** Solves on [0, 1] with 32 Chebyshev values, unless a setting says otherwise, and reports u at 0.5. */
    private Run solve(String equation, String conditions, String... settings) {
        String problem = """
                unknowns = ["u"]
                equations = ["%s"]
                conditions = ["%s"]
                domain.x = { basis = "chebyshev", range = [0, 1], n = 32 }
                report.probe = "u(x=0.5)"
                """.formatted(equation, conditions.replace("; ", "\", \""));
        return Run.solve(folder, problem, settings);
    }

    @Test
    void aHundredOscillationsOfAiryAreResolvedUnasked() {
        Run run = solve(
                "1e-6*dxx(u) = x*u",
                "u(x=-1) = 0.1767533932395529; u(x=1) = 0",
                "domain.x.range=[-1, 1]",
                "domain.x.n=auto",
                "report.probe=u(x=-0.5)");
        assertEquals(-0.161881423612321, run.report("probe"), 1e-9);
    }

    @Test
    void aLayerOfOneMillionthIsResolvedUnasked() {
        Run run =
                solve("1e-6*dxx(u) + dx(u) = 0", "u(x=0) = 0; u(x=1) = 1", "domain.x.n=auto", "report.edge=u(x=1e-6)");
        assertEquals(1 - Math.exp(-1), run.report("edge"), 1e-7);
        assertEquals(1, run.report("probe"), 1e-7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"chebyshev", "legendre"})
    void newtonFindsBratusLowerSolution(String basis) {
        Run run = solve("dxx(u) + exp(u) = 0", "u(x=0) = 0; u(x=1) = 0", "domain.x.basis=" + basis);
        assertEquals(0.140539214400472, run.report("probe"), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"domain.x.n=16", "domain.x.n=4096", "domain.x.basis=legendre"})
    void aClampedBeamTakesItsConditionsInAnyOrder(String setting) {
        Run run = solve(
                "dxxxx(u) = 24",
                "dx(u)(x=1) = 0; u(x=-1) = 0; dx(u)(x=-1) = 0; u(x=1) = 0",
                "domain.x.range=[-1, 1]",
                setting);
        assertEquals(0.75 * 0.75, run.report("probe"), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "solver.method=auto",
                "solver.method=tau",
                "solver.method=galerkin",
                "solver.method=nodal",
                "solver.method=iterative",
                "domain.x.basis=legendre",
                "domain.x={ basis = 'jacobi', alpha = 1, beta = 0.5, range = [0, 2], n = 40 }"
            })
    void variableCoefficientsMeetRobinAndNeumannWalls(String setting) {
        Run run = solve(
                "(2 + sin(x))*dxx(u) + x*dx(u) - exp(-x)*u = (2 + sin(x))*curvature + x*slope - sin(3*x)",
                "u(x=0) - 2*dx(u)(x=0) = -6; dx(u)(x=2) = exp(2)*(sin(6) + 3*cos(6))",
                "define.slope=exp(x)*(sin(3*x) + 3*cos(3*x))",
                "define.curvature=exp(x)*(6*cos(3*x) - 8*sin(3*x))",
                "domain.x.range=[0, 2]",
                "domain.x.n=40",
                setting);
        assertEquals(Math.exp(0.5) * Math.sin(1.5), run.report("probe"), 1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"chebyshev", "legendre", "sincos"})
    void aFreeConstantIsFixedWithAWarning(String basis) {
        Run run = solve(
                "dxx(u) = cos(pi*x)",
                "dx(u)(x=0) = 0; dx(u)(x=1) = 0",
                "domain.x.basis=" + basis,
                "report.probe=u(x=0.2)");
        assertEquals(-Math.cos(0.2 * Math.PI) / (Math.PI * Math.PI), run.report("probe"), 1e-13);
        assertEquals(List.of("free-constant"), run.warnings());
    }

    @Test
    void forcingThatTheWallsCannotBalanceHasNoSolution() {
        solve("dxx(u) = 1", "dx(u)(x=0) = 0; dx(u)(x=1) = 0").ends(3, "o solution");
    }

    @Test
    void newtonPastTheFoldSaysThatItDidNotConverge() {
        solve("dxx(u) + 4*exp(u) = 0", "u(x=0) = 0; u(x=1) = 0").ends(3, "converge");
    }

    @Test
    void oneConditionIsTooFewForSecondOrder() {
        solve("dxx(u) = 1", "u(x=0) = 0").ends(2, "condition", "line 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"chebyshev", "legendre"})
    void wallValuesMayChangeInTime(String basis) {
        Run run = solve(
                "dt(u) = dxx(u)",
                "u(x=0) = exp(-t)*sin(1); dx(u)(x=1) = exp(-t)*cos(2)",
                "initial.u=sin(x + 1)",
                "time={ end = 1, tolerance = 1e-10 }",
                "domain.x.basis=" + basis);
        assertEquals(Math.exp(-1) * Math.sin(1.5), run.report("probe"), 1e-8);
    }

    @Test
    void aStartThatContradictsTheWallsIsRunWithAWarning() {
        Run run = solve("dt(u) = dxx(u)", "u(x=0) = 0; u(x=1) = 0", "initial.u=1", "time.end=0.1", "domain.x.n=64");
        double decay = Math.exp(-0.1 * Math.PI * Math.PI);
        assertEquals(4 / Math.PI * (decay - Math.pow(decay, 9) / 3), run.report("probe"), 1e-3);
        assertTrue(run.warnings().contains("condition-mismatch"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"chebyshev", "legendre"})
    void allenCahnAgreesWithDedalus(String basis) {
        assertEquals(
                -0.691838412260734,
                Run.solve(folder, ALLEN_CAHN, "domain.x.basis=" + basis).report("probe"),
                1e-7);
    }

    @Test
    void eachMemberOfASweepHasItsOwnMatrix() {
        Run sweep = Run.solve(folder, ALLEN_CAHN, "sweep.eps={ from = 0.01, to = 0.05, count = 19 }")
                .ok();
        assertEquals(-0.691838412260734, sweep.number("/members/0/report/probe"), 1e-7);
        assertEquals(
                Run.solve(folder, ALLEN_CAHN, "eps=0.05").report("probe"),
                sweep.number("/members/18/report/probe"),
                1e-11);
    }
}
