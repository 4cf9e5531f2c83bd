package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The work that a time run is spared, read from its description, and that its answers stay the same. */
class LessWorkTest {
    private static final Basis CIRCLE = Basis.fourier(8).on(0, 2 * Math.PI);
    private static final Time SHORT = Time.until(0.03).step(0.01);
    private static final String FLOW = "dt(u) + one*(u*dx(u) + v*dy(u)) + dx(p) = nu*lap(u);"
            + " dt(v) + one*(u*dx(v) + v*dy(v)) + dy(p) = nu*lap(v); dx(u) + dy(v) = 0";

    /** Starts every field that has a rate with waves up to the last mode, whatever the constraints say. */
    private static Problem.Builder problem(int axes, String unknowns, String equations, String one) {
        Basis[] bases = new Basis[axes];
        Arrays.setAll(bases, axis -> axis == 1 ? Basis.fourier(7).on(-Math.PI, Math.PI) : CIRCLE);
        Problem.Builder problem = Sketch.of(unknowns.replace(' ', ';'), equations.replace("one*", one), bases)
                .parameter("nu", 0.05)
                .parameter("F", 1.5)
                .solver(Solver.auto().threads(1));
        int seed = 0;
        for (String name : unknowns.split(" ", -1)) {
            String start = "0.2 + sin(x + %d*y + z + %d) + cos(%d*x - y + 3*z)/2 + sin(3*x)*cos(2*z - 3*y)/3"
                    .formatted(seed % 3, ++seed, seed % 4);
            if (equations.contains("dt(" + name + ")") || equations.contains("dt(lap(" + name + "))")) {
                problem.initial(name, axes == 3 ? start : start.replace("z", "1"));
            }
            problem.report("at_" + name, name + (axes == 3 ? "(x=1, y=2, z=0.7)" : "(x=1, y=2)"));
        }
        return problem;
    }

    private static int transforms(String description) {
        Matcher count = Pattern.compile("explicit terms: (\\d+) transforms").matcher(description);
        assertTrue(count.find(), description);
        return Integer.parseInt(count.group(1));
    }

    private static void assertSameReports(Solution expected, Solution actual, String unknowns) {
        for (String name : unknowns.split(" ", -1)) {
            assertEquals(expected.report("at_" + name), actual.report("at_" + name), 1e-12, name);
        }
    }

    /** A factor that varies in form, though not in value, keeps the terms as they are written. */
    private static void assertRewritten(
            int count, Problem.Builder plain, Problem.Builder kept, String names, Time job) {
        try (var plan = Lobatto.plan(plain.build(), job);
                var reference = Lobatto.plan(kept.build(), job)) {
            assertEquals(count, transforms(plan.describe()), plan::describe);
            assertFalse(plan.describe().contains("note:"), plan::describe);
            assertTrue(transforms(reference.describe()) > count, reference::describe);
            assertSameReports(reference.execute(), plan.execute(), names);
        }
    }

    private static final String KEPT = "(1 + 1e-300*cos(x))*";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            8  | 3 | RK3CN  | u v w p | dt(u) + one*(u*dx(u) + v*dy(u) + w*dz(u)) + dx(p) = nu*lap(u); dt(v) + one*(u*dx(v) + v*dy(v) + w*dz(v)) + dy(p) = nu*lap(v); dt(w) + one*(u*dx(w) + v*dy(w) + w*dz(w)) + dz(p) = nu*lap(w); dx(u) + dy(v) + dz(w) = 0
            12 | 3 | AUTO   | p u v w b | dx(u) + dy(v) + dz(w) = 0; dt(u) + one*(v*(dy(u) - dx(v)) + w*(dz(u) - dx(w))) + dx(p)/F - F*v = nu*lap(u) + sin(y); dt(v) + one*(u*(dx(v) - dy(u)) + w*(dz(v) - dy(w))) + dy(p)/F + F*u = nu*lap(v); dt(w) + one*(u*(dx(w) - dz(u)) + v*(dy(w) - dz(v))) + dz(p)/F = nu*lap(w) + b; dt(b) + one*(u*dx(b) + v*dy(b) + w*dz(b)) + w = nu*lap(b)
            14 | 3 | EULER  | u v w a b c p q | dt(u) + one*(u*dx(u) + v*dy(u) + w*dz(u) - a*dx(a) - b*dy(a) - c*dz(a)) + dx(p) = 0; dt(v) + one*(u*dx(v) + v*dy(v) + w*dz(v) - a*dx(b) - b*dy(b) - c*dz(b)) + dy(p) = 0; dt(w) + one*(u*dx(w) + v*dy(w) + w*dz(w) - a*dx(c) - b*dy(c) - c*dz(c)) + dz(p) = 0; dt(a) + one*(u*dx(a) + v*dy(a) + w*dz(a) - a*dx(u) - b*dy(u) - c*dz(u)) + dx(q) = 0; dt(b) + one*(u*dx(b) + v*dy(b) + w*dz(b) - a*dx(v) - b*dy(v) - c*dz(v)) + dy(q) = 0; dt(c) + one*(u*dx(c) + v*dy(c) + w*dz(c) - a*dx(w) - b*dy(w) - c*dz(w)) + dz(q) = 0; dx(u) + dy(v) + dz(w) = 0; dx(a) + dy(b) + dz(c) = 0
            4  | 2 | ETDRK4 | u v p | dt(u) + one*(dx(u^2) + dy(u*v)) + dx(p) = nu*lap(u); dt(v) + one*(dx(u*v) + dy(v^2)) + dy(p) = nu*lap(v); dx(u) + dy(v) = 0
            7  | 2 | SBDF2  | u v a b p q | dt(u) + one*(u*dx(u) + v*dy(u) - F*a*dx(a) - F*b*dy(a)) + dx(p) = nu*lap(u); dt(v) + one*(u*dx(v) + v*dy(v) - F*a*dx(b) - F*b*dy(b)) + dy(p) = nu*lap(v); dt(a) + one*(u*dx(a) + v*dy(a) - a*dx(u) - b*dy(u)) + dx(q) = nu*lap(a); dt(b) + one*(u*dx(b) + v*dy(b) - a*dx(v) - b*dy(v)) + dy(q) = nu*lap(b); dx(u) + dy(v) = 0; dx(a) + dy(b) = 0
            4  | 2 | RK4    | w s | dt(w) + one*(dx(s)*dy(w) - dy(s)*dx(w)) = nu*lap(w); lap(s) = w
            4  | 2 | AUTO   | w s u v | dt(w) + one*(u*dx(w) + v*dy(w)) = nu*lap(w); lap(s) = -w; u = dy(s); v = -dx(s)
            7  | 2 | AUTO   | w s a | dt(w) + one*(dx(s)*dy(w) - dy(s)*dx(w) - dx(a)*dy(lap(a)) + dy(a)*dx(lap(a))) = nu*lap(w); dt(a) + one*(dx(s)*dy(a) - dy(s)*dx(a)) = nu*lap(a); lap(s) = w
            7  | 2 | AUTO   | w s a j | dt(w) + one*(dx(s)*dy(w) - dy(s)*dx(w) - dx(a)*dy(j) + dy(a)*dx(j)) = nu*lap(w); dt(a) + one*(dx(s)*dy(a) - dy(s)*dx(a)) = nu*j; lap(s) = w; j = lap(a)
            """)
    void productsTakeTheFewestTransforms(int count, int axes, Scheme scheme, String unknowns, String equations) {
        assertRewritten(
                count,
                problem(axes, unknowns, equations, ""),
                problem(axes, unknowns, equations, KEPT),
                unknowns,
                SHORT.scheme(scheme));
    }

    @Test
    void freeSlipWallsAreRewrittenToo() {
        List<Problem.Builder> both = List.of("", KEPT).stream()
                .map(one -> Sketch.of(
                                "u; v; p; b",
                                (FLOW.replace("lap(v)", "lap(v) + b")
                                                + "; dt(b) + one*(u*dx(b) + v*dy(b)) = nu*lap(b) + v")
                                        .replace("one*", one),
                                "dy(u)(walls) = 0; v(walls) = 0; b(walls) = 0",
                                CIRCLE,
                                Basis.sincos(6).on(0, Math.PI))
                        .parameter("nu", 0.05)
                        .initial("u", "sin(3*x)*cos(5*y) + cos(y) + 0.3")
                        .initial("v", "cos(2*x + 1)*sin(4*y)")
                        .initial("b", "sin(5*y)*sin(3*x + 2) + sin(y)")
                        .report("at_u", "u(x=1, y=2)")
                        .report("at_p", "p(x=1, y=2)")
                        .report("at_b", "b(x=1, y=2)"))
                .toList();
        assertRewritten(7, both.getFirst(), both.getLast(), "u p b", SHORT);
    }

    @Test
    void aConstantSourceAmongSinesIsNotDropped() {
        Basis side = Basis.sincos(8).on(0, Math.PI);
        List<Solution> both = List.of("", KEPT).stream()
                .map(one -> Sketch.of(
                                "w; s",
                                "dt(w) + " + one + "(dx(s)*dy(w) - dy(s)*dx(w)) = lap(w)/10; lap(s) = w + 1",
                                "s(walls) = 0; w(walls) = 0",
                                side,
                                side)
                        .initial("w", "sin(x)*sin(2*y)")
                        .report("at_w", "w(x=1, y=2)"))
                .map(problem -> Sketch.solve(problem, SHORT))
                .toList();
        assertSameReports(both.getLast(), both.getFirst(), "w");
    }

    @Test
    void nothingIsRewrittenWhereTheFormsDiffer() {
        Problem.Builder flow = problem(2, "u v p", FLOW, "");
        assertEquals(
                4, transforms(Sketch.describe(flow.solver(Solver.auto().dealias(Solver.Dealias.TWO_THIRDS)), SHORT)));
        assertEquals(8, transforms(Sketch.describe(flow.solver(Solver.auto().dealias(Solver.Dealias.NONE)), SHORT)));
        for (String equations : List.of(
                FLOW.replace("dy(v) = 0", "dy(v) = sin(x)"),
                "dt(u) + one*(dx(p)*dy(u) - dy(p)*dx(u)) = 0; lap(p) = u; dt(v) = one*dx(p)*(u - lap(p))")) {
            assertSameReports(
                    Sketch.solve(problem(2, "u v p", equations, KEPT), SHORT),
                    Sketch.solve(problem(2, "u v p", equations, ""), SHORT),
                    "u v p");
        }
    }

    /** A plane wave loses its part along the wave vector, and then only decays. The planes are longer than one stretch. */
    @Test
    void everyPlaneOfALargeFlowIsProjected() {
        Basis wide = Basis.fourier(130).on(0, 2 * Math.PI);
        Basis narrow = Basis.fourier(3).on(0, 2 * Math.PI);
        String law = "dt(C) + u*dx(C) + v*dy(C) + w*dz(C) + dA(p) = lap(C)/20;";
        String equations =
                law.replace("C", "u").replace("A", "x") + law.replace("C", "v").replace("A", "y")
                        + law.replace("C", "w").replace("A", "z") + "dx(u) + dy(v) + dz(w) = 0";
        Problem.Builder flow = Sketch.of(
                        "u; v; w; p", equations, wide, narrow, Basis.fourier(66).on(0, 2 * Math.PI))
                .define("wave", "64*x + y + 2*z + 1")
                .initial("u", "cos(wave)")
                .initial("v", "2*sin(wave) + cos(wave)")
                .initial("w", "-sin(wave)")
                .report("v", "v(x=1, y=2, z=3)")
                .solver(Solver.auto().threads(1));
        double phase = 64 + 2 + 6 + 1;
        double projected = 2 * Math.sin(phase) + (1 - 65.0 / 4101) * Math.cos(phase);
        assertEquals(
                projected / (1 + 4101 * 0.01 / 20),
                Sketch.solve(flow, Time.until(0.01).step(0.01).scheme(Scheme.EULER))
                        .report("v"),
                1e-12);
    }

    @Test
    void theTaylorGreenPressureIsRestored() {
        Problem.Builder cells = Sketch.of("u; v; p", FLOW.replace("one*", ""), CIRCLE, CIRCLE)
                .parameter("nu", 0.05)
                .initial("u", "sin(x)*cos(y)")
                .initial("v", "-cos(x)*sin(y)");
        assertEquals(0, Sketch.largest(cells, SHORT, "p - (cos(2*x) + cos(2*y))/4*exp(-4*nu*t)"), 1e-11);
    }

    @Test
    void diagnosticsAreLeftOutOfTheSteps() {
        String extra = "; w = dx(v) - dy(u); 2*h = u^2 + v^2 + 2*dx(p); e = w^2 + t*h; lap(s) = w";
        Problem.Builder problem = problem(2, "u v p w h e s", FLOW + extra, "")
                .report(
                        "misses",
                        "max(abs(w - dx(v) + dy(u))) + max(abs(lap(s) - w)) + abs(mean(2*h - u^2 - v^2))"
                                + " + abs(mean(e - w^2 - t*h)) + abs(mean((2*h - u^2 - v^2 - 2*dx(p))*cos(x - 2*y)))");
        String description = Sketch.describe(problem, SHORT);
        assertTrue(description.contains("saved times and reports: p, w, h, e, s"), description);
        assertEquals(4, transforms(description));
        Solution solution = Sketch.solve(problem, SHORT);
        assertEquals(0, solution.report("misses"), 1e-12);
        assertSameReports(Sketch.solve(problem(2, "u v p", FLOW, ""), SHORT), solution, "u v p");
    }

    @Test
    void aDiagnosticChangesNeitherTheSchemeNorTheAnswer() {
        String burgers = "dt(u) + u*dx(u) = nu*lap(u)";
        assertSameReports(
                Sketch.solve(problem(2, "u", burgers, ""), SHORT),
                Sketch.solve(problem(2, "u e", "e = u^2; " + burgers, ""), SHORT),
                "u");
    }

    @Test
    void theVorticityOfAFlowInABoxIsADiagnostic() {
        Basis side = Basis.chebyshev(10);
        Problem.Builder flow = Sketch.of(
                        "u; v; p; w",
                        FLOW.replace("one*", "") + "; w = dx(v) - dy(u)",
                        "u(walls) = 0; v(walls) = 0",
                        side,
                        side)
                .parameter("nu", 0.05)
                .initial("u", "(1 - x^2)^2*y*(1 - y^2)")
                .initial("v", "-(1 - y^2)^2*x*(1 - x^2)");
        String description = Sketch.describe(flow, SHORT);
        assertTrue(description.contains("saved times and reports: w"), description);
        assertEquals(0, Sketch.largest(flow, SHORT, "w - dx(v) + dy(u)"), 1e-11);
    }

    @Test
    void diagnosticsAreLeftOutBetweenWalls() {
        Basis side = Basis.chebyshev(20).on(0, Math.PI);
        Problem.Builder line = Sketch.of("u; e", "dt(u) = dxx(u); e = dx(u)^2", "u(walls) = 0", side)
                .initial("u", "sin(x)");
        Problem.Builder box = Sketch.of("u; e", "dt(u) = lap(u)/2; e = dx(u)^2", "u(walls) = 0", side, side)
                .initial("u", "sin(x)*sin(y)");
        for (Problem.Builder problem : List.of(line, box)) {
            assertFalse(Sketch.describe(problem, SHORT).contains("Newton"));
        }
        assertEquals(0, Sketch.largest(line, SHORT, "e - cos(x)^2*exp(-2*t)"), 1e-7);
        assertEquals(0, Sketch.largest(box, SHORT, "e - (cos(x)*sin(y))^2*exp(-2*t)"), 1e-7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mean(a) = 0 | mean(a)
            mean(b) = 2 | mean(b) - 2
            integ(a) = 1 | integ(a) - 1
            mean(a + b) = 0 | mean(a + b)
            """)
    void aMeanConditionKeepsTheSolveDirect(String condition, String miss) {
        String layers =
                "dt(q) + dx(a)*dy(q) - dy(a)*dx(q) + dx(a) = nu*lap(q); dt(r) + dx(b)*dy(r) - dy(b)*dx(r) = -nu*lap(b);"
                        + " q = lap(a) + F*(b - a); r = lap(b) + F*(a - b)";
        Problem.Builder problem = problem(2, "q r a b", layers, "")
                .initial("q", "sin(x + y) + cos(2*x) + 0.3")
                .initial("r", "cos(x - 2*y) - 0.3")
                .condition(condition);
        String description = Sketch.describe(problem, SHORT);
        assertFalse(description.contains("GMRES"), description);
        String misses = "abs(" + miss + ") + abs(lap(a) + F*(b - a) - q) + abs(lap(b) + F*(a - b) - r)";
        assertEquals(0, Sketch.largest(problem, SHORT, misses), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u v p a | dt(u) + dx(p) = nu*lap(u) - lap(a)*dx(a); dt(v) + dy(p) = nu*lap(v) - lap(a)*dy(a); dx(u) + dy(v) = 0; dt(a) + u*dx(a) + v*dy(a) = nu*lap(a) |
            w s a | dt(w) = dx(a)*dy(lap(a)) - dy(a)*dx(lap(a)); dt(a) + dx(s)*dy(a) - dy(s)*dx(a) = 0; lap(s) = w |
            u c | dt(u) = dx(dx(c)^3); dt(c) = u | Newton's method.*dxx\\(c\\)
            u c | dt(u) = lap(u) - dx(u*dx(c)); dt(c) = lap(c) + u - c |
            u c | dt(u) = lap(u) + dx(u*dx(c)); dt(c) = lap(c) + dx(c*dx(u)) | Newton's method.*dxx\\(c\\) in equations\\[0\\].*stiff
            u | dt(u) = dx((2 + u^2)*dx(u)) | Newton's method.*dxx\\(u\\) in equations\\[0\\].*stiff
            u s | dt(u) = lap(u) + s; s + s^3 = u | Newton's method.* s in equations\\[1\\].*constraint
            u | dt(u) = (2 + cos(x))*dyy(u) | GMRES.*dyy\\(u\\) in equations\\[0\\].*couples
            """)
    void onlyAStiffLoopIsIteratedAndThenTheTermIsNamed(String unknowns, String equations, String note) {
        String description = Sketch.describe(problem(2, unknowns, equations, ""), SHORT);
        assertEquals(note != null, description.contains("\nnote: "), description);
        assertTrue(note == null || Pattern.compile(note).matcher(description).find(), description);
    }
}
