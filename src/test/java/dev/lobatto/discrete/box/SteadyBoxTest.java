package dev.lobatto.discrete.box;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyBoxTest {
    private static final Basis X = Basis.chebyshev(20).on(0, 1);
    private static final Basis Y = Basis.legendre(19).on(-1, 0.5);
    private static final Basis SQUARE = Basis.chebyshev(24);
    private static final String U = "u = exp(x - y/2)*sin(x + 2*y)";
    private static final String UV = U + "; v = cos(x*y) + x";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dxx(u) + 3*dyy(u) - 2*u | u(x=0); dx(u)(x=1); dn(u)(y=-1) + 2*u(y=-1); u(y=0.5)
            lap(u) + 30*u           | dn(u)(walls) - u(walls)/2
            lap(u)                  | dn(u)(walls); u(x=0.5, y=0)
            lap(u) + dxx(dyy(u))/-9 | u(walls)
            lap(lap(u))                             | u(walls); dn(u)(walls)
            lap(lap(u)) + u                         | u(walls); lap(u)(walls)
            lap(lap(u)) - lap(u) + u                | dn(u)(walls); dn(lap(u))(walls)
            dxx(dxx(u)) - dyy(u)                    | u(walls); dx(u)(x=0); dxx(u)(x=1)
            lap(lap(u))             | dn(u)(walls); dn(lap(u))(walls); mean(u)
            """)
    void whatSeparatesIsSolvedDirectly(String operator, String conditions) {
        ChosenSolution problem = new ChosenSolution(U, operator, conditions, X, Y);
        assertEquals(0, problem.steadyError(), 1e-11);
        assertFalse(problem.describe().contains("GMRES"), problem::describe);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lap(u) + 5*v; lap(v) - 7*u         | u(walls); v(walls)
            lap(u) - u + v; 2*lap(v) - 2*v     | dn(u)(walls); dn(v)(walls)
            lap(u) + dx(v); lap(v) - v         | u(walls); dn(v)(walls)
            lap(u) - v; v - u/3                | u(walls)
            lap(u) - v; lap(v)                 | dn(u)(walls); v(walls); mean(u)
            """)
    void soAreCouplingsWithComplexOrDefectiveEigenvalues(String operators, String conditions) {
        ChosenSolution problem = new ChosenSolution(UV, operators, conditions, X, Y);
        assertEquals(0, problem.steadyError(), 1e-11);
        assertFalse(problem.describe().contains("GMRES"), problem::describe);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dx((2 + x*y)*dx(u)) + dy(exp(x)*dy(u))  | dn(u)(walls); mean(u)
            lap(u) + dxy(u) - 20*dx(u) + 9*dy(u)    | u(walls)
            lap(u) - 50*x^2*u                       | dn(u)(walls) + (1 + x + y^2)*u(walls)
            lap(u) - u^3                            | dn(u)(walls) + u(walls) + u(walls)^3
            lap(u) - integ(u)                       | u(x=0); u(x=1); u(y=-1); dy(u)(y=0.5) + dx(u)(y=0.5)/3
            dx(u) - dyy(u)                          | u(x=0); u(y=-1); u(y=0.5)
            dxx(u) - u                              | u(x=0); u(x=1)
            """)
    void everythingElseIsSolvedByIteration(String operator, String conditions) {
        assertEquals(0, new ChosenSolution(U, operator, conditions, X, Y).steadyError(), 1e-10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lap(u) + v; lap(v)                | u(walls); dn(u)(walls)
            lap(u) + v; lap(v) + 3*dx(u)      | u(walls); dn(v)(walls) + v(walls)
            lap(u); lap(v)                    | u(walls) - v(walls); dn(u)(walls) + dn(v)(walls) + v(walls)
            2*dxx(u) + dyy(u) + dxy(v); dxx(v) + 2*dyy(v) + dxy(u) | u(walls); v(walls)
            """)
    void systemsThatDoNotSeparate(String operators, String conditions) {
        assertEquals(0, new ChosenSolution(UV, operators, conditions, X, Y).steadyError(), 1e-8);
    }

    @Test
    void periodicAndTrigonometricAxesMixIn() {
        Basis x = Basis.jacobi(15, 0.5, 0).on(0, 1);
        Basis z = Basis.chebyshev(14).on(0, 1);
        String waves = "u = exp(x - z)*(1 + sin(y) + cos(2*y))";
        String walls = "u(x=0); dx(u)(x=1); u(z=0); u(z=1)";
        assertEquals(0, new ChosenSolution(waves, "lap(u)", walls, x, Basis.fourier(6), z).steadyError(), 1e-12);
        ChosenSolution advected = new ChosenSolution(waves, "lap(u) - 7*dy(u)", walls, x, Basis.fourier(7), z);
        assertEquals(0, advected.steadyError(), 1e-12);
        assertFalse(advected.describe().contains("GMRES"));
        Problem.Builder sines = Sketch.of(
                        "u", "lap(u) = -(9 + 2*pi^2)*q", "u(walls) = 0", Basis.sincos(6), Basis.chebyshev(22), SQUARE)
                .define("q", "sin(3*x)*sin(pi*y)*sin(pi*z)");
        assertEquals(0, Sketch.largest(sines, Steady.state(), "u - q"), 1e-13);
    }

    @Test
    void aComplexWaveLeavesThroughAnImpedanceWall() {
        Problem.Builder wave = Sketch.of(
                        "u", "lap(u) + 25*u = 0", "dn(u)(walls) - 5*i*u(walls) = dn(q)(walls) - 5*i*q(walls)", X, Y)
                .complex(true)
                .define("q", "exp(i*(3*x + 4*y))");
        assertEquals(0, Sketch.largest(wave, Steady.state(), "u - q"), 1e-11);
    }

    @ParameterizedTest
    @EnumSource(
            names = {"QIMD", "QUASI_INVERSE", "DIAGONALIZATION", "TAU", "GALERKIN", "COLLOCATION", "NODAL", "ITERATIVE"
            })
    void everyMethodSolvesPoisson(Solver.Method method) {
        ChosenSolution problem = new ChosenSolution(U, "lap(u)", "u(x=0); dx(u)(x=1); u(y=-1); u(y=0.5)", X, Y);
        problem.builder().solver(Solver.auto().method(method));
        assertEquals(0, problem.steadyError(), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theQuasiInverseMethodSolvesTheCoupledEquationsOfQimd(boolean periodic) {
        Problem.Builder problem = Sketch.of(
                "u; v",
                "lap(u) + 0.7*v = exp(x*y); 1.1*u + dxx(v) + 2*dyy(v) - dxx(u)/3 = cos(x + y)",
                "u(x=-1) = y; v(x=-1) = 0; dx(u)(x=1) = 0; dx(v)(x=1) = 1; u(y=-1) = 0; v(y=-1) = 0; u(y=1) = 0; v(y=1) = x",
                Basis.chebyshev(9),
                Basis.legendre(10));
        if (periodic) {
            problem = problem.axis("z", Basis.fourier(6).on(0, 2 * Math.PI));
        }
        Solution qimd = Sketch.steady(problem.solver(Solver.auto().method(Solver.Method.QIMD)));
        Solution sparse = Sketch.steady(problem.solver(Solver.auto().method(Solver.Method.QUASI_INVERSE)));
        for (String name : List.of("u", "v")) {
            assertArrayEquals(qimd.field(name).values(), sparse.field(name).values(), 1e-11);
        }
        assertEquals(false, Sketch.codes(sparse).contains("method-ignored"));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "GALERKIN", "QIMD", "TAU", "COLLOCATION"})
    void aMethodThatAFlowDoesNotUseGivesAWarning(Solver.Method method) {
        Problem.Builder flow = Sketch.of(
                        "u; v; p",
                        "dx(p) = lap(u); dy(p) = lap(v); dx(u) + dy(v) = 0",
                        "u(walls) = 1 - y^2; v(walls) = 0; mean(p) = 0",
                        Basis.chebyshev(10),
                        Basis.chebyshev(10))
                .solver(Solver.auto().method(method));
        boolean used = method == Solver.Method.AUTO || method == Solver.Method.GALERKIN;
        assertEquals(used ? List.of() : List.of("method-ignored"), Sketch.codes(Sketch.steady(flow)));
    }

    @Test
    void theTauMethodHasThePublishedErrorAtTheNodes() {
        Problem.Builder problem = Sketch.of(
                        "u", "lap(u) = -8*pi^2*q", "u(walls) = 0", Basis.chebyshev(17), Basis.chebyshev(17))
                .define("q", "sin(2*pi*x)*sin(2*pi*y)")
                .solver(Solver.auto().method(Solver.Method.QIMD));
        var u = Sketch.steady(problem).field("u");
        double error = 0;
        for (double x : u.nodes("x")) {
            for (double y : u.nodes("y")) {
                error = Math.max(error, Math.abs(u.at(x, y) - Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y)));
            }
        }
        assertEquals(4e-6, error, 2e-6);
    }

    /** The value is from Legendre-Galerkin solutions at degrees 50 and 66. */
    @Test
    void theClampedPlate() {
        Basis axis = Basis.chebyshev(41);
        Problem.Builder plate = Sketch.of("u", "lap(lap(u)) = 1", "u(walls) = 0; dn(u)(walls) = 0", axis, axis);
        assertEquals(
                0.02024510539967,
                Sketch.steady(plate.report("centre", "u(x=0, y=0)")).report("centre"),
                1e-13);
    }

    @Test
    void eigenvaluesOfAMembraneAndOfAPlate() {
        Problem.Builder membrane = Sketch.of("u", "-lap(u) = s*u", "u(walls) = 0", SQUARE, SQUARE);
        Solution modes = Sketch.solve(membrane, Eigen.of("s").count(4));
        int[] squares = {2, 5, 5, 8};
        for (int k = 0; k < squares.length; k++) {
            assertEquals(
                    squares[k] * Math.PI * Math.PI / 4,
                    modes.eigenvalues().get(k).re(),
                    1e-10);
        }
        // The known first eigenvalue of the clamped unit square.
        Basis unit = Basis.legendre(30).on(0, 1);
        Problem.Builder plate = Sketch.of("u", "lap(lap(u)) = s*u", "u(walls) = 0; dn(u)(walls) = 0", unit, unit);
        assertEquals(
                1294.9339795917,
                Sketch.solve(plate, Eigen.of("s").count(1))
                        .eigenvalues()
                        .getFirst()
                        .re(),
                1e-6);
    }

    @Test
    void wallsThatDisagreeWarnAndStillConverge() {
        String walls = "u(x=-1) = 0; u(x=1) = 0; u(y=-1) = 0; u(y=1) = 1";
        Solution solution = Sketch.steady(Sketch.of("u", "lap(u) = 0", walls, Basis.chebyshev(41), Basis.legendre(50))
                .report("centre", "u(x=0, y=0)"));
        assertTrue(Sketch.codes(solution).contains(Warning.CONDITION_MISMATCH));
        assertEquals(0.25, solution.report("centre"), 1e-5);
        String agreeing = "u(x=-1) = 0; u(x=1) = 0; u(y=-1) = 0; u(y=1) = sin(pi*x)";
        assertEquals(List.of(), Sketch.codes(Sketch.steady(Sketch.of("u", "lap(u) = 0", agreeing, SQUARE, SQUARE))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | lap(u) + pi^2/2*u = 1 | u(walls) = 0                                     | resonant
            true  | lap(u) = 1            | dn(u)(walls) = 0                                 | does not balance
            true  | lap(u) + 9*exp(u) = 0 | u(walls) = 0                                     | did not converge
            false | lap(u) = 1            | u(x=-1) = 0; u(x=1) = 0; u(y=1) = 0              | too few conditions: along 'y'
            false | lap(u) = 1            | u(walls) = 0; dx(u)(x=1) = 0                     | too many conditions: along 'x'
            false | lap(u) = 1            | u(x=-1) = 0; u(x=0.5) = 0; u(y=-1) = 0; u(y=1) = 0 | one wall
            false | lap(u) = 1            | u(x=1) = 0; 2*u(x=1) = 0; u(y=-1) = 0; u(y=1) = 0  | dependent
            """)
    void whatHasNoAnswerSaysWhy(boolean wellFormed, String equation, String conditions, String cause) {
        Basis axis = Basis.chebyshev(16);
        Class<? extends LobattoException> kind = wellFormed ? SolveFailedException.class : InvalidInputException.class;
        String message = assertThrows(kind, () -> Sketch.steady(Sketch.of("u", equation, conditions, axis, axis)))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void aMethodThatNeedsSeparationIsRefusedWithoutIt() {
        Problem.Builder problem = Sketch.of("u", "lap(u) + x*u = 1", "u(walls) = 0", X, Y)
                .solver(Solver.auto().method(Solver.Method.QIMD));
        String message = assertThrows(InvalidInputException.class, () -> Sketch.steady(problem))
                .getMessage();
        assertTrue(message.contains("separates"), message);
    }
}
