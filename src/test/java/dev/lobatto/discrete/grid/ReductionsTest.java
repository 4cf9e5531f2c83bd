package dev.lobatto.discrete.grid;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.pow;
import static java.lang.Math.sqrt;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Integrals and extrema against closed forms. */
class ReductionsTest {
    private static final Basis UNIT = Basis.chebyshev(12).on(0, 1);

    /** u = x (1 - x). */
    private static Problem.Builder parabola(Basis basis) {
        return Sketch.of("u", "-dxx(u) = 2", "u(walls) = 0", basis);
    }

    private static Problem.Builder dome() {
        Basis side = Basis.chebyshev(8);
        return Sketch.of("u", "-lap(u) = 4", "u(walls) = 1 - (x - 0.1)^2 - (y - 0.2)^2", side, side);
    }

    private static void check(Problem.Builder problem, String report, double expected, double tolerance) {
        Solution solution = Sketch.steady(problem.build().toBuilder().report("r", report));
        assertEquals(expected, solution.report("r"), tolerance, report);
        assertEquals(List.of(), solution.warnings(), report);
    }

    private static void checkWarns(Problem.Builder problem, String key) {
        String warnings = Sketch.steady(problem).warnings().toString();
        assertTrue(warnings.contains("an integral in " + key), warnings);
    }

    @Test
    void knownWeightsAreResolved() {
        for (Basis basis :
                List.of(UNIT, Basis.legendre(8).on(0, 1), Basis.chebyshev(201).on(0, 1))) {
            Problem.Builder problem = parabola(basis);
            check(problem, "integ(u*exp(-((x - 0.37)/0.01)^2))", 0.01 * sqrt(PI) * (0.37 * 0.63 - 5e-5), 1e-15);
            check(problem, "integ(u*sin(61*pi*x))", 4 / pow(61 * PI, 3), 1e-14);
            check(problem, "integ(u*heaviside(0.3 - x))", 0.036, 1e-14);
            check(problem, "integ((1 + u)/sqrt(1 - x))", 2 + 4.0 / 15, 1e-9);
            check(problem, "integ((1 + u)*log(x))", -1.25 + 1.0 / 9, 1e-12);
            check(problem, "integ(u/x^1.5)", 4.0 / 3, 1e-9);
            check(problem, "integ(u^2/x^2)", 1.0 / 3, 1e-11);
        }
    }

    /** A weight that is one only by an identity sends an integral to the grid. */
    @Test
    void quadraticFormsInAPeriodicBoxAreThoseOfTheGrid() {
        List<String> forms = List.of(
                "u",
                "3 + a*u^2",
                "(dx(v) - a*dy(u))^2/2",
                "dxx(u)*dz(v) + u*(v + 2)",
                "(u - mean(u))^2",
                "a*(dx(dy(dz(u)))*dy(v) + v^2)",
                "(u + 1)*(dy(u) - v)",
                "2 + mean(u^2, y)",
                "u*mean(v, z)");
        Problem.Builder problem = Sketch.of(
                        "u; v",
                        "u - lap(u) = exp(sin(x + 2*pi*y) + cos(z - x + 1)); v - lap(v) + dx(v) = exp(sin(z + 2*pi*y + a) + cos(x))",
                        Basis.fourier(8),
                        Basis.fourier(7).on(0, 1),
                        Basis.fourier(6))
                .parameter("a", 0.7);
        for (int i = 0; i < forms.size(); i++) {
            problem.report("sum" + i, "mean(%s)".formatted(forms.get(i)));
            problem.report("grid" + i, "mean((%s)*(sin(x)^2 + cos(x)^2))".formatted(forms.get(i)));
        }
        Solution solution = Sketch.steady(problem.report("slope", "mean(dx(u) + dy(v))"));
        assertEquals(0, solution.report("slope"), 0, "a grid would leave rounding");
        for (int i = 0; i < forms.size(); i++) {
            assertEquals(solution.report("grid" + i), solution.report("sum" + i), 1e-13, forms.get(i));
        }
    }

    @Test
    void aSmallDifferenceIsSquaredAfterItIsTaken() {
        Problem.Builder close =
                Sketch.of("u; v", "u - dxx(u) = 2*sin(x); v - dxx(v) = 2*sin(x) + 5e-9*cos(2*x)", Basis.fourier(8));
        check(close, "integ((u - v)^2)", 1e-18 * PI, 1e-23);
    }

    @Test
    void periodicAndUnboundedAxesTakeAnyWeight() {
        for (int n : new int[] {16, 256}) {
            Problem.Builder wave = Sketch.of("u", "u - dxx(u) = 2*sin(x + 0.3)", Basis.fourier(n));
            check(wave, "integ(x*u)", -2 * PI * cos(0.3), 1e-13);
            check(wave, "integ(u*sin(17*x))", 0, 1e-13);
            check(wave, "mean(heaviside(u - 0.5))", 1.0 / 3, 1e-12);
            check(wave, "min(dx(u))", -1, 1e-13);
        }
        Problem.Builder bell = Sketch.of("u", "u - dxx(u) = (2 - x^2)*exp(-x^2/2)", Basis.hermite(16));
        check(bell, "integ(x*u*heaviside(x - 1))", exp(-0.5), 1e-12);
        check(bell, "max(x*u)", exp(-0.5), 1e-14);
    }

    @Test
    void functionsOfTheUnknownConverge() {
        check(parabola(UNIT), "integ(abs(u - 0.16))", 0.072 - (1.0 / 6 - 0.16), 1e-13);
        check(parabola(UNIT), "integ(heaviside(u - 0.249999))", 0.002, 1e-11);
        check(parabola(UNIT), "integ(sqrt(u))", PI / 8, 1e-12);
        double root = sqrt(1.004);
        check(parabola(UNIT), "integ(1/(u + 0.001))", 2 / root * log((root + 1) / (root - 1)), 1e-10);
        check(parabola(UNIT), "integ(abs(u - x*(1 - x)))", 0, 1e-15);
        check(dome(), "integ(heaviside(u - 0.75))", PI / 4, 1e-9);
    }

    @Test
    void anIntegralThatDoesNotConvergeWarns() {
        for (String integrand : List.of("(1 + u)/x", "(1 + u)/x^1.5", "u/(x - 0.3)^2", "1/u")) {
            checkWarns(parabola(UNIT).report("r", "integ(" + integrand + ")"), "report.r");
        }
        checkWarns(Sketch.of("u", "-dxx(u) = 2 + integ(abs(u - 0.16))", "u(walls) = 0", UNIT), "equations");
    }

    @Test
    void conditionsAndEquationsResolveTheirWeights() {
        String part = "integ(heaviside(0.3 - x)*u)";
        check(Sketch.of("u", "-dxx(u) = 2", "u(x=0) = 0; " + part + " = 0.036", UNIT), "dx(u)(x=0)", 1, 1e-13);
        check(
                Sketch.of("u", "-dxx(u) = c", "u(walls) = 0; " + part + " = 1", UNIT)
                        .scalar("c"),
                "c",
                1 / 0.018,
                1e-10);
        Problem.Builder moving =
                Sketch.of("u", "dt(u) = integ(u*heaviside(t - x))", UNIT).initial("u", "1");
        assertEquals(exp(0.125), Sketch.largest(moving, Time.until(0.5).step(0.025), "u"), 1e-5);
    }

    @Test
    void weightsJumpAlongCurves() {
        check(dome(), "integ(u*heaviside(x - y))", 1.9 - 4.0 / 3 - 0.4 / 3, 1e-10);
        for (double radius : new double[] {0.5, 0.001}) {
            double area = Math.PI * radius * radius;
            String patch = "integ(u*heaviside(" + radius + "^2 - (x - 0.1)^2 - (y - 0.2)^2))";
            check(dome(), patch, area * (1 - radius * radius / 2), 1e-9 * area);
        }
    }

    @Test
    void extremaAreFoundBetweenTheNodes() {
        check(Sketch.of("u", "-dxx(u) = 6*x", "u(walls) = 0", UNIT), "max(u)", 2 / (3 * sqrt(3)), 1e-15);
        check(parabola(UNIT), "max(u*heaviside(0.3 - x))", 0.21, 1e-12);
        check(parabola(UNIT), "max(u + exp(-((x - 0.9)/1e-7)^2))", 1.09, 1e-12);
        check(parabola(UNIT), "max(min(u, 0.3 - x))", sqrt(0.7) - 0.7, 1e-12);
        check(parabola(UNIT), "max(cos(200*(x - 0.5)) + 1e-6*u)", 1 + 0.25e-6, 1e-14);
        check(dome(), "max(u)", 1, 1e-14);
        check(dome(), "max(u + 3*x)", 3.19, 1e-13);
        check(dome(), "max(u - 1000*(x - y + 0.1)^2)", 1, 1e-13);
    }

    @Test
    void eachLaneHasItsOwnWeightsAndPeaks() {
        Problem problem = parabola(UNIT)
                .parameter("a", 0.5)
                .report("part", "integ(u*heaviside(a - x))")
                .report("length", "integ(heaviside(u - a/4))")
                .report("top", "max(u + a*x)")
                .report("spike", "max(u + exp(-((x - a)/1e-7)^2))")
                .solver(Solver.auto().tuning(Solver.Tuning.THROUGHPUT))
                .build();
        try (var plan = Lobatto.planSweep(problem, Steady.state(), Sweep.linear("a", 0.1, 0.9, 11))) {
            double a = 0.1;
            for (Member member : plan.execute()) {
                assertEquals(a * a / 2 - a * a * a / 3, member.summary().report("part"), 1e-14);
                assertEquals(sqrt(1 - a), member.summary().report("length"), 1e-12);
                assertEquals((1 + a) * (1 + a) / 4, member.summary().report("top"), 1e-14);
                assertEquals(1 + a * (1 - a), member.summary().report("spike"), 1e-12);
                a += 0.08;
            }
        }
    }
}
