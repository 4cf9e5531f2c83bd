package dev.lobatto.steady;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.cli.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamedMethodTest {
    private static final String BRATU = """
            unknowns = ["u"]
            equations = ["dxx(u) + exp(u) = 0"]
            conditions = ["u(walls) = 0"]
            domain.x = { basis = "chebyshev", range = [0, 1], n = 24 }
            report.middle = "u(x=0.5)"
            """;
    private static final String NEUMANN = """
            unknowns = ["u"]
            equations = ["dx((1 + x)*dx(u)) = -pi*sin(pi*x) - (1 + x)*pi^2*cos(pi*x)"]
            conditions = ["dx(u)(walls) = 0"]
            domain.x = { basis = "jacobi", alpha = 1, beta = 0.5, range = [0, 1], n = 24 }
            report.error = "max(abs(u - cos(pi*x)))"
            """;
    private static final String PERIODIC = """
            unknowns = ["u"]
            equations = ["10*dxx(u) - a*dx(u) + 5*u = exp(sin(x))*(10*(cos(x)^2 - sin(x)) - a*cos(x) + 5)"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 9 }
            define.a = "1 + q*cos(3*x)"
            parameters.q = 0
            report.error = "max(abs(u - exp(sin(x))))"
            """;

    @TempDir
    Path folder;

    /** Solves with settings that are separated by spaces; those without a dot belong to the solver. */
    private Run solve(String problem, String settings) {
        String[] keys = Arrays.stream(settings.split(" ", -1))
                .map(setting -> setting.contains(".") ? setting : "solver." + setting)
                .toArray(String[]::new);
        try {
            return Run.solve(Files.createTempDirectory(folder, "run"), problem, keys);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "method=tau",
                "method=quasi-inverse",
                "method=galerkin",
                "method=chebyshev-legendre",
                "method=collocation",
                "method=nodal",
                "method=nodal form=weak",
                "method=iterative krylov=cg preconditioner=finite-element",
                "method=iterative krylov=bicgstab",
                "method=iterative preconditioner=constant-coefficient"
            })
    void solvesNonlinearAndSingularProblems(String method) {
        assertEquals(0.1405392144004718, solve(BRATU, method).report("middle"), 1e-13);
        Run neumann = solve(NEUMANN, method);
        assertEquals(0, neumann.report("error"), 1e-11);
        assertEquals(List.of("free-constant"), neumann.warnings());
        assertNotEquals(
                solve(BRATU, "domain.x.n=6").report("middle"),
                solve(BRATU, method + " domain.x.n=6").report("middle"),
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"method=tau", "method=quasi-inverse", "method=nodal"})
    void takesScalarsAndIntegralConditions(String method) {
        String normalised = """
                unknowns = ["u"]
                scalars = ["s"]
                equations = ["-dxx(u) = s*u"]
                conditions = ["u(walls) = 0", "integ(u^2) = 1"]
                domain.x = { basis = "legendre", range = [0, 1], n = 24 }
                initial = { u = "5*x*(1 - x)", s = 9 }
                report.s = "s"
                """;
        assertEquals(Math.PI * Math.PI, solve(normalised, method).report("s"), 1e-11);
    }

    @ParameterizedTest
    @CsvSource({"9, 4.8e-4, 1e-5", "17, 3.4e-9, 1e-10", "25, 3.4e-14, 1e-13"})
    void nodalFourierCollocationHasTheKnownErrors(int n, double error, double tolerance) {
        for (String method : List.of("nodal", "collocation")) {
            // The known errors are those at the nodes.
            String largest = "0";
            for (int j = 0; j < n; j++) {
                String x = "2*pi*" + j + "/" + n;
                largest = "max(" + largest + ", abs(u(x=" + x + ") - exp(sin(" + x + "))))";
            }
            String atNodes = PERIODIC.replace("max(abs(u - exp(sin(x))))", largest);
            assertEquals(
                    error,
                    solve(atNodes, "method=" + method + " domain.x.n=" + n).report("error"),
                    tolerance);
        }
    }

    @Test
    void withAVariableCoefficientOnlyGalerkinDiffers() {
        for (String size : List.of(" parameters.q=4 domain.x.n=9", " parameters.q=4 domain.x.n=10")) {
            double nodal = solve(PERIODIC, "method=nodal" + size).report("error");
            assertEquals(nodal, solve(PERIODIC, "method=collocation" + size).report("error"), 1e-13);
            assertNotEquals(nodal, solve(PERIODIC, "method=galerkin" + size).report("error"), 1e-6);
        }
    }

    @Test
    void nodalPoissonOnATorus() {
        String torus = """
                unknowns = ["u"]
                equations = ["lap(u) = -(4 + pi^2)*sin(2*x)*cos(pi*y)"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = 12 }
                domain.y = { basis = "fourier", range = [0, 2], n = 9 }
                report.error = "max(abs(u - sin(2*x)*cos(pi*y)))"
                """;
        assertEquals(0, solve(torus, "method=nodal").report("error"), 1e-14);
        solve(torus, "method=nodal domain.x.n=1000").ends(2, "dense matrix");
        solve(torus, "method=quasi-inverse").ends(2, "does not apply", "polynomial");
        solve(torus, "method=iterative krylov=cg").ends(2, "one polynomial axis");
    }

    @Test
    void aPotentialOfZeroMeanIsNoObstacleToTheIteration() {
        String hill = """
                unknowns = ["u"]
                equations = ["dxx(u) - 10*cos(2*x)*u = exp(sin(x))*(cos(x)^2 - sin(x) - 10*cos(2*x))"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = 64 }
                report.error = "max(abs(u - exp(sin(x))))"
                """;
        assertTrue(solve(hill, "method=iterative").report("error") < 1e-13);
    }

    @Test
    void keysMustFitTheMethod() {
        solve(BRATU, "method=tau krylov=cg").ends(2, "goes with", "iterative");
        solve(BRATU, "method=iterative krylov=cg form=strong").ends(2, "symmetric");
        solve(BRATU, "method=qimd").ends(2, "box");
    }
}
