package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.SingleRun;
import dev.lobatto.batch.SweepRun;
import dev.lobatto.evolve.EvolutionPlanner;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Resampling;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import dev.lobatto.steady.SteadyPlanner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Axes with breaks, against closed forms. */
class PiecesTest {
    private static final Basis AUTOMATIC = Basis.of(Basis.Family.CHEBYSHEV).on(0, 1);
    private static final String RISING = "u(x=0) = 0; u(x=1) = 1";
    private static final String FIXED = "u(walls) = 0";
    private static final String K = "1 + 3*heaviside(x - 0.4)";

    /** The flux through the two layers of {@link #K}, and the root of their lowest eigenvalue. */
    private static final double FLUX = 1 / (0.4 + 0.6 / 4);

    private static final double LOWEST =
            root(w -> Math.cos(0.4 * w) * Math.sin(0.3 * w) + 2 * Math.sin(0.4 * w) * Math.cos(0.3 * w), 3, 6);

    private static double root(DoubleUnaryOperator f, double from, double to) {
        double middle = (from + to) / 2;
        if (to - from < 1e-14) {
            return middle;
        }
        return f.applyAsDouble(from) * f.applyAsDouble(middle) <= 0 ? root(f, from, middle) : root(f, middle, to);
    }

    private static Problem.Builder layered(String equations, String conditions, Basis... axes) {
        return Sketch.of("u", equations, conditions, axes).define("k", K);
    }

    private static void assertReports(double expected, String report, Problem.Builder problem) {
        Solution solution = Sketch.steady(problem.report("r", report));
        assertEquals(expected, solution.report("r"), 1e-12, report);
        assertEquals(List.of(), solution.warnings());
    }

    private static void assertRefused(String reason, Problem.Builder problem) {
        String message = assertThrows(InvalidInputException.class, () -> Sketch.steady(problem))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void theJoinsFollowFromHowTheEquationIsWritten() {
        assertReports(0.4 * FLUX, "u(x=0.4)", layered("dx(k*dx(u)) = 0", RISING, AUTOMATIC));
        assertReports(0.4, "u(x=0.4)", layered("k*dxx(u) = 0", RISING, AUTOMATIC));
        assertReports(Math.sqrt(1 + 1.2 * FLUX) - 1, "u(x=0.4)", layered("dx(k*(1 + u)*dx(u)) = 0", RISING, AUTOMATIC));
        assertReports(
                -FLUX,
                "q(x=0.9)",
                Sketch.of("u; q", "q + k*dx(u) = 0; dx(q) = 0", RISING, AUTOMATIC)
                        .define("k", K));
        String cantilever = "u(x=0) = 0; dx(u)(x=0) = 0; dxx(u)(x=1) = 0; dx(k*dxx(u))(x=1) = -1";
        assertReports((1 - 0.216) / 3 + 0.216 / 12, "u(x=1)", layered("dxx(k*dxx(u)) = 0", cantilever, AUTOMATIC));
    }

    @Test
    void randomLayersAddTheirResistances() {
        SplittableRandom random = new SplittableRandom(7);
        for (int pieces : new int[] {2, 3, 9, 40}) {
            double[] breaks = random.doubles(pieces - 1).sorted().toArray();
            StringBuilder k = new StringBuilder("1");
            double resistance = breaks[0];
            double last = 1;
            for (int i = 0; i < breaks.length; i++) {
                double next = random.nextDouble(0.1, 10);
                k.append(" + (")
                        .append(next - last)
                        .append(")*heaviside(x - ")
                        .append(breaks[i])
                        .append(')');
                resistance += ((i + 1 < breaks.length ? breaks[i + 1] : 1) - breaks[i]) / next;
                last = next;
            }
            Basis axis = Basis.legendre(20).on(0, 1).withBreaks(breaks);
            assertReports(
                    1 / resistance,
                    "integ(k*dx(u)^2)",
                    layered("dx(k*dx(u)) = 0", RISING, axis).define("k", k.toString()));
        }
    }

    @Test
    void pointLoadsAndCouples() {
        assertReports(
                1.0 / 192, "max(u)", layered("dxxxx(u) = delta(x - 0.5)", FIXED + "; dx(u)(walls) = 0", AUTOMATIC));
        assertReports(
                0.105 * Math.exp(0.3), "u(x=0.3)", layered("-dxx(u) = exp(x)*delta(0.6 - 2*x)", FIXED, AUTOMATIC));
        // x delta'(x - a) = a delta'(x - a) - delta(x - a).
        assertReports(0.04, "u(x=0.1)", layered("dxx(u) = x*dx(delta(x - 0.3))", FIXED, AUTOMATIC));
        assertReports(
                -0.25, "u(x=0.5)", layered("dxx(u) = delta", FIXED, AUTOMATIC).parameter("delta", 2));
    }

    @Test
    void reportsSeeBothSidesOfABreak() {
        for (String flux : List.of(
                "(k*dx(u))(x=0.4)",
                "(k*dx(u))(x=a)",
                "max(k*dx(u))",
                "min(k*dx(u))",
                "integ(dx(u)(x=s), s, 0, 1)/0.55")) {
            assertReports(
                    FLUX, flux, layered("dx(k*dx(u)) = 0", RISING, AUTOMATIC).parameter("a", 0.4));
        }
    }

    @Test
    void aFreeConstantMovesEveryPiece() {
        assertReports(-0.125, "u(x=1)", layered("dxx(u) = sign(x - 0.5)", "dx(u)(walls) = 0; mean(u) = 0", AUTOMATIC));
        // Only the join feels this constant: the spring carries the whole load.
        assertReports(0.5, "u(x=0.5)", layered("-dxx(u) + 2*delta(x - 0.5)*u = 1", "dx(u)(walls) = 0", AUTOMATIC));
    }

    @Test
    void besidePeriodicAndWalledAxes() {
        String equation = "dx(k*dx(u)) + dy(k*dy(u)) = 0";
        String walls = "u(x=0) = 0; u(x=1) = sin(y)";
        double joint = 4 / Math.sinh(0.6) / (1 / Math.tanh(0.4) + 4 / Math.tanh(0.6)) * Math.sin(1);
        Basis x = Basis.chebyshev(14).on(0, 1).withBreaks(0.4, 0.7);
        assertReports(joint, "u(x=0.4, y=1)", layered(equation, walls, x, Basis.fourier(8)));
        Basis y = Basis.chebyshev(20).on(0, Math.PI);
        assertReports(joint, "u(x=0.4, y=1)", layered(equation, walls + "; u(y=0) = 0; u(y=pi) = 0", x, y));
    }

    @Test
    void twoFluidsShearInABox() {
        String stokes =
                "2*dx(k*dx(u)) + dy(k*(dy(u) + dx(v))) = dx(p); dx(k*(dx(v) + dy(u))) + 2*dy(k*dy(v)) = dy(p); dx(u) + dy(v) = 0";
        String walls = "u(walls) = 0; v(walls) = min(x, 0.3 + x/4); mean(p) = 0";
        Basis side = Basis.chebyshev(10).on(0, 1);
        assertReports(
                0.4,
                "v(x=0.4, y=0.5)",
                Sketch.of("u; v; p", stokes, walls, side.withBreaks(0.4), side).define("k", K));
    }

    @Test
    void aCoreInsideADiskOrASphere() {
        Problem.Builder disk = Sketch.of("u", "dr(r*(1 + 3*heaviside(r - 0.4))*dr(u))/r = -1", "u(r=1) = 0");
        assertReports(0.04 + 0.84 / 16, "u(r=0)", disk.axis("r", AUTOMATIC).coordinates(Coordinates.CYLINDRICAL));
        assertReports(0.16 / 6 + 0.84 / 24, "u(x=0)", layered("dx(x^2*k*dx(u))/x^2 = -1", "u(x=1) = 0", AUTOMATIC));
    }

    @Test
    void eigenvaluesOfAWellAndOfAPiecewiseLinearShearLayer() {
        Basis line = Basis.of(Basis.Family.CHEBYSHEV).on(-3, 3);
        double k = root(w -> w * Math.tan(w) * Math.tanh(2 * Math.sqrt(50 - w * w)) - Math.sqrt(50 - w * w), 1, 1.5);
        Solution well =
                Sketch.solve(Sketch.of("u", "-dxx(u) + 50*heaviside(abs(x) - 1)*u = E*u", FIXED, line), Eigen.of("E"));
        assertEquals(k * k, well.eigenvalues().getFirst().re(), 1e-11);
        // Rayleigh (1880): c^2 = ((1 - 2 k)^2 - exp(-4 k)) / (4 k^2).
        Problem.Builder layer = Sketch.of(
                        "u",
                        "(U - c)*(dxx(u) - 0.16*u) = dxx(U)*u",
                        FIXED,
                        Basis.chebyshev(32).on(-30, 30).withBreaks(-1, 1))
                .define("U", "max(-1, min(x, 1))");
        Solution mode = Sketch.solve(layer, Eigen.of("c").near(0, 0.5).count(1));
        assertEquals(
                Math.sqrt(Math.exp(-1.6) - 0.04) / 0.8,
                mode.eigenvalues().getFirst().im(),
                1e-8);
    }

    @Test
    void twoLayersDiffuseInTime() {
        String mode = "heaviside(0.4 - x)*sin(w*x) + heaviside(x - 0.4)*sin(0.4*w)/sin(0.3*w)*sin(w*(1 - x)/2)";
        Problem.Builder heat = layered("dt(u) = dx(k*dx(u))", FIXED, AUTOMATIC)
                .parameter("w", LOWEST)
                .initial("u", mode);
        assertEquals(0, Sketch.largest(heat, Time.until(0.05).step(1e-4), "u - exp(-w^2*t)*(" + mode + ")"), 1e-8);
        Problem.Builder source =
                layered("dt(u) = dxx(u) + delta(x - 0.5)", FIXED, AUTOMATIC).initial("u", "0");
        Solution solution = Sketch.solve(source, Time.until(0.1).step(1e-3));
        double decaying = IntStream.of(1, 3, 5)
                .mapToDouble(m -> m * m * Math.PI * Math.PI)
                .map(rate -> 2 * Math.exp(-0.1 * rate) / rate)
                .sum();
        assertEquals(0.25 - decaying, solution.field("u").at(0.5), 1e-7);
        assertEquals(List.of(), solution.warnings());
    }

    @Test
    void aSweepResumesOnTheWholeAxisOfItsCheckpoint(@TempDir Path folder) {
        Problem problem = layered("dxx(u) = a*abs(x - 0.3)^3", FIXED, AUTOMATIC)
                .parameter("a", 1)
                .report("middle", "u(x=0.5)")
                .solver(Solver.auto().tolerance(1e-6))
                .build();
        Sweep sweep = Sweep.over("a", 1, 2, 3);
        Checkpoints checkpoints = Checkpoints.in(folder).everySeconds(0);
        double expected;
        try (SweepPlan whole = new SweepRun(new SteadyPlanner(problem), Steady.state(), sweep, null)) {
            expected = whole.execute(Inputs.none(), Observer.NONE, checkpoints)
                    .getLast()
                    .summary()
                    .report("middle");
        }
        try (SweepPlan plan = Lobatto.planSweep(problem, Steady.state(), sweep)) {
            assertEquals(
                    expected,
                    plan.execute(Inputs.none(), Observer.NONE, checkpoints.resume())
                            .getLast()
                            .summary()
                            .report("middle"));
        }
    }

    @Test
    void aRunResumesWithThePiecesThatItsCheckpointHas(@TempDir Path folder) {
        Problem problem = layered("dt(u) = dxx(u) + abs(x - 0.3)^3", FIXED, AUTOMATIC)
                .initial("u", "0")
                .solver(Solver.auto().tolerance(1e-6))
                .build();
        Time time = Time.until(0.1).step(1e-3);
        for (boolean cut : new boolean[] {true, false}) {
            Checkpoints checkpoints =
                    Checkpoints.in(folder.resolve(cut ? "cut" : "whole")).everySeconds(0);
            Observer stopping = new Observer() {
                @Override
                public void progress(double fraction) {
                    if (fraction > 0.5) {
                        throw new CancellationException();
                    }
                }
            };
            double[] expected;
            try (ProblemPlan plan = cut
                    ? Lobatto.plan(problem, time)
                    : new SingleRun(new EvolutionPlanner(problem, time), time, null)) {
                expected = plan.execute().field("u").values();
                assertThrows(RuntimeException.class, () -> plan.execute(Inputs.none(), stopping, checkpoints));
            }
            try (ProblemPlan plan = Lobatto.plan(problem, time)) {
                Field u = plan.execute(Inputs.none(), Observer.NONE, checkpoints.resume())
                        .field("u");
                assertEquals(cut ? List.of(0.3) : List.of(), u.basis("x").breaks());
                assertArrayEquals(expected, u.values());
            }
        }
    }

    @Test
    void aPointSourceFoldsAtFourOverE() {
        Problem.Builder problem = layered(
                "dxx(u) + p*exp(u)*delta(x - 0.5) = 0",
                FIXED,
                Basis.chebyshev(6).on(0, 1).withBreaks(0.5));
        Solution solution = Sketch.solve(problem.parameter("p", 1), Continuation.of("p", 1, 2));
        assertEquals(4 / Math.E, solution.points().getFirst().parameter(), 1e-10);
    }

    @Test
    void aSweepThatMovesALoadGetsABreakForEachPlace() {
        Problem problem = layered("-dxx(u) = delta(x - a)", FIXED, AUTOMATIC)
                .parameter("a", 0.5)
                .report("r", "u(x=a)")
                .build();
        double[] places = {0.1, 0.25, 0.7};
        try (var plan = Lobatto.planSweep(problem, Steady.state(), Sweep.over("a", places))) {
            var members = plan.execute();
            for (int i = 0; i < places.length; i++) {
                assertEquals(
                        places[i] * (1 - places[i]), members.get(i).summary().report("r"), 1e-12);
            }
        }
    }

    @Test
    void valuesAreCarriedPieceByPiece() {
        Basis axis = Basis.chebyshev(16).on(0, 1).withBreaks(0.4);
        Field u = Sketch.steady(Sketch.of("u", "u = (" + K + ")*exp(x)", axis)).field("u");
        double[] points = {0, 0.399, 0.401, 1};
        double[] carried = new Resampling("x", axis, u.nodes("x")).apply(u.values(), 1, points);
        for (int i = 0; i < points.length; i++) {
            assertEquals((i < 2 ? 1 : 4) * Math.exp(points[i]), carried[i], 1e-12, Arrays.toString(carried));
        }
    }

    @Test
    void withAGivenSizeTheBreaksAreProposed() {
        Basis whole = Basis.chebyshev(16).on(0, 1);
        assertRefused("breaks = [0.4]", layered("dx(k*dx(u)) = 0", RISING, whole));
        assertRefused("breaks = [0.3, 0.5]", layered("dxx(u) = delta(x - 0.3)", FIXED, whole.withBreaks(0.5)));
        String warning = Sketch.steady(layered("dxx(u) = k", FIXED, whole))
                .warnings()
                .getLast()
                .message();
        assertTrue(warning.contains("breaks = [0.4]"), warning);
    }

    @Test
    void whatHasNoMeaningIsRefused() {
        assertRefused("multiplies one by a jump", layered("k*dxx(u) + dx(k)*dx(u) = 0", RISING, AUTOMATIC));
        assertRefused("multiplies one by a jump", layered("k*dxx(u) = delta(x - 0.4)", FIXED, AUTOMATIC));
        assertRefused("on a wall", layered("dxx(u) = delta(x - 1)", FIXED, AUTOMATIC));
        assertRefused("only be a term", layered("dxx(u) = k", FIXED, AUTOMATIC).report("r", "integ(delta(x - 0.4)*u)"));
        assertRefused(
                "one axis only", layered("lap(u) = 1", FIXED, AUTOMATIC.withBreaks(0.5), AUTOMATIC.withBreaks(0.5)));
        assertThrows(InvalidInputException.class, () -> AUTOMATIC.withBreaks(0.5, 0.3));
        assertThrows(InvalidInputException.class, () -> Basis.fourier(8).withBreaks(1));
    }

    @Test
    void foundBreaksAreGivenUpWhereTheyWouldBeRefused() {
        Basis line = Basis.of(Basis.Family.LEGENDRE);
        Solution solution = Sketch.steady(Sketch.of("u", "-dx((1 - x^2)*dx(u)) + u = 1 + 1e-13*abs(x)", line));
        assertEquals(1, solution.field("u").at(0.3), 1e-12);
        assertRefused("singular upper wall", Sketch.of("u", "-dx((1 - x^2)*dx(u)) + u = 1", line.withBreaks(0)));
    }
}
