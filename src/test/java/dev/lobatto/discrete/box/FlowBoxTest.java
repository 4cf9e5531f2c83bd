package dev.lobatto.discrete.box;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowBoxTest {
    private static final Basis X = Basis.chebyshev(18).on(0, 1);
    private static final Basis Y = Basis.legendre(17).on(-1, 0.5);
    private static final String FLOW = "u = exp(x)*cos(y); v = -exp(x)*sin(y) + x^2; p = sin(x*y) + x";
    private static final String STOKES = "lap(u) - dx(p); lap(v) - dy(p); dx(u) + dy(v)";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u(walls); v(walls); mean(p)
            u(walls); v(y=-1); v(y=0.5); v(x=0); dx(v)(x=1); p(x=0.5, y=0)
            u(x=0); u(x=1); dy(u)(y=-1); dy(u)(y=0.5); v(y=-1); v(y=0.5); dx(v)(x=0); dx(v)(x=1); mean(p)
            """)
    void stokesFlowIsSolvedDirectly(String conditions) {
        ChosenSolution problem = new ChosenSolution(FLOW, STOKES, conditions, X, Y);
        assertEquals(0, problem.steadyError(), 1e-10);
        assertFalse(problem.describe().contains("GMRES"), problem::describe);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lap(u)/20 - dx(p) - u*dx(u) - v*dy(u); lap(v)/20 - dy(p) - u*dx(v) - v*dy(v); dx(u) + dy(v) | u(walls); v(walls); mean(p)
            dx(u) + dy(v); dy(p) - (2 + x)*lap(v) + 9*u; dx(p) - (2 + x)*lap(u) - 9*v | u(walls); v(walls); mean(p)
            lap(u) - dx(p); lap(v) - dy(p); dx(u) + dy(v) | u(x=0); dx(u)(x=1) - p(x=1); u(y=-1); u(y=0.5); v(walls)
            lap(u) - dx(p); lap(v) - dy(p); dx(u) + dy(v) | (dx(u) - p)(x=0); (dx(u) - p)(x=1); u(y=-1); u(y=0.5); v(walls)
            3*lap(u) - dx(p); 3*lap(v) - dy(p); dx(u) + dy(v) | p(x=0); p(x=1); u(y=-1); u(y=0.5); v(walls)
            lap(u) - dx(p); lap(v) - dy(p); dx(exp(y)*u) + dy(exp(y)*v) | u(walls); v(walls); mean(p)
            u/(2 + x) + dx(p); 2*v + dy(p); dx(u) + dy(v) | p(x=0); u(x=1); v(y=-1); v(y=0.5)
            u + dx(p); 2*v + dy(p); dx(u) + dy(v) | u(x=0); u(x=1); v(y=-1); v(y=0.5); mean(p)
            """)
    void convectionRotationOutflowAndDarcy(String operators, String conditions) {
        assertEquals(0, new ChosenSolution(FLOW, operators, conditions, X, Y).steadyError(), 1e-9);
    }

    @Test
    void stokesFlowInACubeAndInADuct() {
        String stokes = "lap(u) - dx(p); lap(v) - dy(p); lap(w) - dz(p); dx(u) + dy(v) + dz(w)";
        String walls = "u(walls); v(walls); w(walls); mean(p)";
        Basis axis = Basis.chebyshev(14).on(0, 1);
        String cube = "u = exp(x)*sin(z); v = cos(x + z); w = exp(x)*cos(z) + y; p = x*y*exp(z)";
        assertEquals(0, new ChosenSolution(cube, stokes, walls, axis, axis, axis).steadyError(), 1e-9);
        String duct = "u = exp(x)*sin(y); v = cos(x + z) + exp(x)*cos(y); w = x*sin(2*y); p = x*cos(y)*exp(z) + z";
        ChosenSolution periodic = new ChosenSolution(duct, stokes, walls, axis, Basis.fourier(6), axis);
        assertEquals(0, periodic.steadyError(), 1e-9);
        assertFalse(periodic.describe().contains("GMRES"));
    }

    /** Solving four Poisson problems would leave a divergence of 0.2 here. */
    @Test
    void theDivergenceFallsWithNForAnyForcing() {
        assertTrue(divergence(12) < 1e-3);
        assertTrue(divergence(48) < divergence(12) / 50);
    }

    @Test
    void fluidCannotBePumpedIntoAClosedBox() {
        Problem.Builder problem = Sketch.of(
                "u; v; p",
                "lap(u) = dx(p); lap(v) = dy(p); dx(u) + dy(v) = 0",
                "u(x=-1) = 1 - y^2; u(x=1) = 0; u(y=-1) = 0; u(y=1) = 0; v(walls) = 0",
                Basis.chebyshev(20),
                Basis.chebyshev(20));
        String message = assertThrows(SolveFailedException.class, () -> Sketch.steady(problem))
                .getMessage();
        assertTrue(message.contains("does not balance"), message);
    }

    /** A spurious pressure mode would show as a smaller eigenvalue. This one is the known buckling load of the clamped unit square. */
    @Test
    void theSlowestStokesMode() {
        Basis unit = Basis.chebyshev(26).on(0, 1);
        Problem.Builder problem = Sketch.of(
                "u; v; p",
                "dx(p) - lap(u) = s*u; dy(p) - lap(v) = s*v; dx(u) + dy(v) = 0",
                "u(walls) = 0; v(walls) = 0; mean(p) = 0",
                unit,
                unit);
        assertEquals(
                52.344691168,
                Sketch.solve(problem, Eigen.of("s").count(1))
                        .eigenvalues()
                        .getFirst()
                        .re(),
                1e-6);
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 2", "SBDF2, 2", "SBDF3, 3"})
    void navierStokesHasTheOrderOfItsScheme(Scheme scheme, int order) {
        Time time = Time.until(0.5).scheme(scheme);
        double coarse = Sketch.largest(unsteady().builder(), time.step(0.01), "u - exact_u");
        double fine = Sketch.largest(unsteady().builder(), time.step(0.005), "u - exact_u");
        assertEquals(order, Math.log(coarse / fine) / Math.log(2), 0.25);
    }

    @Test
    void theProjectionIsChosenForAFixedStepAndLeavesNoDivergence() {
        Time time = Time.until(0.1).step(0.01);
        assertTrue(Sketch.describe(unsteady().builder(), time).contains("projection"));
        assertFalse(Sketch.describe(unsteady().builder(), Time.until(0.1)).contains("projection"));
        assertEquals(0, Sketch.largest(unsteady().builder(), time, "integ((dx(u) + dy(v))*exp(x*y))"), 1e-13);
        assertEquals(0, unsteady().error(Time.until(0.1).tolerance(1e-7)), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dt(u) - lap(u)                      | u(x=0); dx(u)(x=1); u(y=-1); dy(u)(y=0.5) + u(y=0.5)
            dt(u) - lap(u)/9 + dx(u) - u + u^3  | dn(u)(walls)
            dt(u) - (1 + x*x)*lap(u)            | u(walls)
            dt(u) + lap(lap(u))/99              | u(walls); dn(u)(walls)
            dt(u) + dx(u) + dy(u)/2             | u(x=0); u(y=-1)
            dtt(u) + dt(u) - lap(u)             | u(x=0); dx(u)(x=1); u(y=-1); u(y=0.5)
            """)
    void heatReactionAdvectionAndWaves(String operator, String conditions) {
        Basis x = Basis.chebyshev(12).on(0, 1);
        Basis y = Basis.legendre(13).on(-1, 0.5);
        ChosenSolution problem = new ChosenSolution("u = sin(x + y - 2*t)", operator, conditions, x, y).starting("u");
        if (operator.startsWith("dtt")) {
            problem.starting("dt(u)");
        }
        assertEquals(0, problem.error(Time.until(0.2).step(0.002)), 1e-6);
    }

    @Test
    void soundBetweenOpenAndRigidWalls() {
        ChosenSolution sound = new ChosenSolution(
                "u = sin(x + t)*y; v = cos(y - t); p = exp(x)*cos(y + t)",
                "dt(u) + dx(p); dt(v) + dy(p); dt(p) + dx(u) + dy(v)",
                "p(x=0); p(x=1); v(y=-1); v(y=0.5)",
                X,
                Y);
        assertEquals(0, sound.starting("u", "v", "p").error(Time.until(0.2)), 1e-6);
    }

    private static ChosenSolution unsteady() {
        return new ChosenSolution(
                        "u = exp(x)*cos(y)*cos(3*t); v = -exp(x)*sin(y)*cos(3*t) + x^2*sin(2*t); p = sin(x*y + t)",
                        "dt(u) + u*dx(u) + v*dy(u) + dx(p) - lap(u)/5; dt(v) + u*dx(v) + v*dy(v) + dy(p) - lap(v)/5; dx(u) + dy(v)",
                        "u(walls); v(walls); mean(p)",
                        Basis.chebyshev(13).on(0, 1),
                        Basis.chebyshev(14).on(0, 1))
                .starting("u", "v");
    }

    private static double divergence(int n) {
        Problem.Builder problem = Sketch.of(
                "u; v; p",
                "lap(u) - dx(p) + y = 0; lap(v) = dy(p); dx(u) + dy(v) = 0",
                "u(walls) = 0; v(walls) = 0; mean(p) = 0",
                Basis.chebyshev(n),
                Basis.chebyshev(n));
        return Sketch.largest(problem, Steady.state(), "dx(u) + dy(v)");
    }
}
