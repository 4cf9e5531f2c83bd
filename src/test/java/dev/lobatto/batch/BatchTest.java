package dev.lobatto.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.IncompleteRunException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.SweepPlan;
import dev.lobatto.problem.Time;
import dev.lobatto.problem.Values;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatchTest {
    private static final int MEMBERS = 11;
    private static final int N = 16;
    private static final Solver IN_LANES =
            Solver.auto().tuning(Solver.Tuning.THROUGHPUT).threads(2);
    private static final Time OFTEN = Time.until(0.5).step(0.05).saveEvery(0.2);

    private static Problem.Builder heat(Solver solver) {
        return Problem.builder()
                .axis("x", Basis.fourier(N))
                .unknown("u")
                .parameter("nu", 1)
                .equation("dt(u) = nu*dxx(u)")
                .solver(solver);
    }

    /** Returns f(member, x) for each member and node. */
    private static double[] table(double[] nodes, DoubleBinaryOperator f) {
        return IntStream.range(0, MEMBERS * nodes.length)
                .mapToDouble(at -> f.applyAsDouble(Math.floorDiv(at, nodes.length), nodes[at % nodes.length]))
                .toArray();
    }

    private static double[] ofMembers(DoubleUnaryOperator f) {
        return table(new double[1], (m, _) -> f.applyAsDouble(m));
    }

    private static void assertRefused(String words, Executable call) {
        String message = assertThrows(InvalidInputException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    @ParameterizedTest
    @EnumSource(names = {"LATENCY", "THROUGHPUT"})
    void eachMemberDecaysFromItsOwnStartAtItsOwnRate(Solver.Tuning tuning) {
        try (ProblemPlan plan = Lobatto.planEvolution(
                heat(IN_LANES.tuning(tuning)).report("top", "max(u)").build(), OFTEN)) {
            double[] x = plan.nodes("x");
            double[] times = plan.savedTimes();
            assertArrayEquals(new double[] {0, 0.2, 0.4, 0.5}, times);
            double[] starts = table(x, (m, at) -> (1 + m) * Math.sin(2 * at));
            float[] single = new float[starts.length];
            IntStream.range(0, single.length).forEach(at -> single[at] = (float) starts[at]);
            double[] saved = new double[starts.length * times.length];
            float[] savedSingle = new float[saved.length];
            Batch batch = Batch.of(MEMBERS).parameter("nu", Values.of(ofMembers(m -> m / 10)));
            List<Member> members =
                    plan.executeBatch(batch.start("u", Values.of(starts)).saveTo("u", Values.of(saved)));
            List<Member> rounded =
                    plan.executeBatch(batch.start("u", Values.of(single)).saveTo("u", Values.of(savedSingle)));
            for (int at = 0; at < saved.length; at++) {
                int m = at / N / times.length;
                double exact = starts[m * N + at % N] * Math.exp(-0.4 * m * times[at / N % times.length]);
                assertEquals(exact, saved[at], 1e-13);
                assertEquals(exact, savedSingle[at], 2e-6);
            }
            assertEquals(11 * Math.exp(-2), members.getLast().summary().report("top"), 1e-12);
            assertEquals(List.of(), rounded.get(3).summary().warnings());
        }
    }

    @Test
    void anObserverSeesWhatIsSavedUnlessItWantsNoSolutions() {
        try (ProblemPlan plan = Lobatto.planEvolution(heat(IN_LANES).build(), OFTEN)) {
            double[] saved = new double[MEMBERS * 4 * N];
            Batch batch = Batch.of(MEMBERS)
                    .start("u", Values.of(table(plan.nodes("x"), (m, x) -> Math.cos(x + m))))
                    .saveTo("u", Values.of(saved));
            for (boolean wanted : List.of(true, false)) {
                List<Solution> seen = new ArrayList<>();
                plan.executeBatch(batch, Inputs.none().parameter("nu", 2), new Observer() {
                    @Override
                    public boolean wantsSolutions() {
                        return wanted;
                    }

                    @Override
                    public void finished(Member member, List<Solution> own) {
                        seen.addAll(own);
                    }
                });
                double[] shown = seen.stream()
                        .flatMapToDouble(each -> Arrays.stream(each.field("u").values()))
                        .toArray();
                assertArrayEquals(wanted ? saved : new double[0], shown, 1e-14);
                assertEquals(Math.exp(-1), saved[3 * N], 1e-14);
            }
        }
    }

    @Test
    void liftsPartsScalarsAndRatesGoInAndOut() {
        Problem walls = Problem.builder()
                .axis("x", Basis.of(Basis.Family.SINCOS).size(N).on(0, Math.PI))
                .unknown("u")
                .parameter("a", 1)
                .equation("dtt(u) = dxx(u)")
                .condition("u(x=0) = 0")
                .condition("u(x=pi) = a*pi")
                .solver(IN_LANES)
                .build();
        try (ProblemPlan plan = Lobatto.planEvolution(walls, Time.until(1).step(0.01))) {
            assertEquals(List.of("u", "dt(u)"), plan.fieldNames());
            double[] x = plan.nodes("x");
            double[] u = new double[MEMBERS * N];
            double[] rate = u.clone();
            plan.executeBatch(Batch.of(MEMBERS)
                    .parameter("a", Values.of(ofMembers(m -> m)))
                    .start("u", Values.of(table(x, (m, at) -> m * at)))
                    .start("dt(u)", Values.of(table(x, (m, at) -> m * Math.sin(at))))
                    .saveTo("u", Values.of(u))
                    .saveTo("dt(u)", Values.of(rate)));
            assertArrayEquals(table(x, (m, at) -> m * (at + Math.sin(at) * Math.sin(1))), u, 1e-5);
            assertArrayEquals(table(x, (m, at) -> m * Math.sin(at) * Math.cos(1)), rate, 1e-5);
        }
        Problem turning = Problem.builder()
                .axis("x", Basis.fourier(N))
                .unknown("u")
                .scalar("s")
                .complex(true)
                .equation("dt(u) = i*dxx(u)")
                .condition("dt(s) = -s")
                .solver(IN_LANES)
                .build();
        try (ProblemPlan plan = Lobatto.planEvolution(turning, Time.until(1).step(0.01))) {
            double[] x = plan.nodes("x");
            double[] im = new double[MEMBERS * N];
            double[] s = new double[MEMBERS];
            Batch batch = Batch.of(MEMBERS)
                    .start("u", Values.of(table(x, (m, at) -> m * Math.cos(at))))
                    .start("s", Values.of(ofMembers(m -> m)));
            plan.executeBatch(batch.saveTo("im(u)", Values.of(im)).saveTo("re(s)", Values.of(s)));
            assertArrayEquals(table(x, (m, at) -> -m * Math.cos(at) * Math.sin(1)), im, 1e-5);
            assertArrayEquals(ofMembers(m -> m / Math.E), s, 1e-5);
            assertRefused("re(u) and im(u)", () -> plan.executeBatch(batch.saveTo("u", Values.of(im))));
        }
    }

    /** Each is shown in its own way: with a free constant, filtered, with sharp jumps, on pieces, or on a range that moves. */
    @Test
    void aMemberSavesWhatItsSingleRunShows() {
        Problem.Builder flow = Problem.builder()
                .axis("x", Basis.fourier(8))
                .axis("y", Basis.fourier(6))
                .unknown("u", "p")
                .parameter("nu", 1)
                .equation("dt(u) + dy(p)*dx(u) = nu*lap(u)", "lap(p) = dx(u)")
                .condition("p(x=1, y=2) = nu")
                .solver(IN_LANES);
        Problem.Builder walled = Problem.builder()
                .axis("x", Basis.chebyshev(8))
                .unknown("u")
                .parameter("nu", 1)
                .condition("u(walls) = 0");
        List<Problem> problems = List.of(
                flow.build(),
                heat(IN_LANES.filter(Solver.Filter.FEJER)).build(),
                heat(IN_LANES.shocks(Solver.Shocks.ENO))
                        .axis("x", Basis.fourier(32))
                        .build(),
                walled.equation("dt(u) = nu*dxx(u) + heaviside(x - 0.3)").build(),
                Problem.builder()
                        .axis("x", Basis.fourier(N))
                        .range("x", "0", "nu")
                        .unknown("u")
                        .parameter("nu", 1)
                        .equation("dt(u) = dxx(u) + u*dx(u)")
                        .build());
        Random random = new Random(17);
        for (Problem problem : problems) {
            try (ProblemPlan plan =
                    Lobatto.planEvolution(problem, Time.until(0.02).step(0.01))) {
                String field = plan.fieldNames().getLast();
                int points = problem.axes().keySet().stream()
                        .mapToInt(axis -> plan.nodes(axis).length)
                        .reduce(1, (a, b) -> a * b);
                double[] starts = random.doubles((long) MEMBERS * points).toArray();
                double[] saved = new double[starts.length];
                List<Member> members = plan.executeBatch(Batch.of(Sweep.linear("nu", 1, 2, MEMBERS))
                        .start("u", Values.of(starts))
                        .saveTo(field, Values.of(saved)));
                for (int m : new int[] {3, 10}) {
                    Solution alone =
                            plan.execute(Inputs.of("u", Arrays.copyOfRange(starts, m * points, (m + 1) * points))
                                    .parameter("nu", 1 + m / 10.0));
                    double[] shown = alone.field(field).values();
                    for (int point = 0; point < points; point++) {
                        assertEquals(shown[point * (shown.length / points)], saved[m * points + point], 1e-11);
                    }
                    assertEquals(
                            alone.warnings().stream()
                                    .map(Warning::message)
                                    .sorted()
                                    .toList(),
                            members.get(m).summary().warnings().stream()
                                    .map(Warning::message)
                                    .sorted()
                                    .toList());
                }
            }
        }
    }

    /** The matrices and the checks of a member take the room of a few fields, and copies of its 129 saved ones would show. */
    @Test
    void noSavedFieldIsCopiedOnItsWay() {
        int n = 1024;
        int members = 4;
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Problem problem = heat(Solver.auto()
                        .tuning(Solver.Tuning.LATENCY)
                        .fft(FftBackend.JAVA)
                        .threads(1))
                .axis("x", Basis.fourier(n))
                .build();
        try (ProblemPlan plan =
                Lobatto.planEvolution(problem, Time.until(1).step(0x1p-7).saveEvery(0x1p-7))) {
            double[] starts = new double[members * n];
            Arrays.setAll(starts, at -> Math.sin(2 * Math.PI * at / n));
            Batch batch = Batch.of(members)
                    .start("u", Values.of(starts))
                    .saveTo("u", Values.of(new float[129 * starts.length]));
            plan.executeBatch(batch);
            long before = threads.getCurrentThreadAllocatedBytes();
            plan.executeBatch(batch);
            long fields = (threads.getCurrentThreadAllocatedBytes() - before) / members / n / Double.BYTES;
            assertTrue(fields < 40, "the room of " + fields + " fields for each member");
        }
    }

    /** Bratu's problem has two solutions; a guess of each member picks one, and the member past the fold has none. */
    @ParameterizedTest
    @EnumSource(names = {"LATENCY", "THROUGHPUT"})
    void steadyMembersHaveTheirOwnGuessesAndKnownFields(Solver.Tuning tuning) {
        double[] ones = new double[33];
        Arrays.fill(ones, 1);
        Problem bratu = Problem.builder()
                .axis("x", Basis.chebyshev(33).on(0, 1))
                .unknown("u")
                .data("f", Data.of(ones))
                .equation("dxx(u) + f*exp(u) = 0")
                .condition("u(walls) = 0")
                .report("middle", "u(x=0.5)")
                .solver(IN_LANES.tuning(tuning))
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(bratu)) {
            double[] x = plan.nodes("x");
            double[] u = new double[MEMBERS * 33];
            List<Member> members = plan.executeBatch(Batch.of(MEMBERS)
                    .data("f", Values.of(table(x, (m, _) -> m == 4 ? 4 : 2)))
                    .start("u", Values.of(table(x, (m, at) -> m % 2 * 3 * Math.sin(Math.PI * at))))
                    .saveTo("u", Values.of(u)));
            for (int m = 0; m < MEMBERS; m++) {
                assertEquals(m == 4 ? Double.NaN : m % 2 == 0 ? 0.3289524213 : 2.8955312655, u[33 * m + 16], 1e-8);
            }
            assertEquals(
                    SolveFailedException.class,
                    members.get(4).exception().orElseThrow().getClass());
            assertEquals(
                    0.1405392144,
                    plan.executeBatch(Batch.of(MEMBERS)).getFirst().summary().report("middle"),
                    1e-9);
        }
    }

    @Test
    void eigenvaluesAndBranchesTakeABatch() {
        Problem.Builder string = Problem.builder()
                .axis("x", Basis.chebyshev(25).on(0, Math.PI))
                .unknown("u")
                .data("f", Data.of(new double[25]))
                .condition("u(walls) = 0");
        double[] u = new double[MEMBERS * 25];
        try (ProblemPlan plan = Lobatto.planEigen(
                string.build().toBuilder().equation("-dxx(u) + f*u = c*u").build(),
                Eigen.of("c").count(1))) {
            double[] x = plan.nodes("x");
            List<Member> members = plan.executeBatch(Batch.of(MEMBERS)
                    .data("f", Values.of(table(x, (m, _) -> m)))
                    .saveTo("re(u)", Values.of(u)));
            members.forEach(member -> assertEquals(
                    1 + member.index(),
                    member.summary().eigenvalues().getFirst().re(),
                    1e-9));
            assertArrayEquals(table(x, (_, at) -> Math.sin(at)), u, 1e-9);
        }
        Problem roots = Problem.builder()
                .unknown("s")
                .parameter("p", 1)
                .parameter("q", "2*p")
                .equation("dt(s) = p + q - s^2")
                .build();
        try (ProblemPlan plan = Lobatto.planContinuation(roots, Continuation.of("p", 1, 2))) {
            double[] s = new double[2];
            List<Member> members = plan.executeBatch(Batch.of(Sweep.over("q", 3, 8))
                    .start("s", Values.of(new double[] {1, -1}))
                    .saveTo("s", Values.of(s)));
            assertArrayEquals(new double[] {2, -3}, s, 1e-9);
            members.getLast()
                    .summary()
                    .branches()
                    .getFirst()
                    .points()
                    .forEach(point -> assertEquals(Math.sqrt(point.parameter() + 8), point.norm(), 1e-8));
        }
    }

    @Test
    void aMemberFailsAloneAndSaysHow() {
        Problem growth = Problem.builder()
                .axis("x", Basis.fourier(N))
                .unknown("u")
                .equation("dt(u) = u^2")
                .solver(IN_LANES)
                .build();
        try (ProblemPlan plan =
                Lobatto.planEvolution(growth, Time.until(0.5).tolerance(1e-8).saveEvery(0.2))) {
            double[] starts = table(plan.nodes("x"), (m, x) -> m == 2 ? 4 : m == 9 ? 1 + 1e-3 * Math.cos(8 * x) : 1);
            starts[5 * N + 4] = Double.NaN;
            double[] saved = new double[4 * starts.length];
            List<Member> members = plan.executeBatch(
                    Batch.of(MEMBERS).start("u", Values.of(starts)).saveTo("u", Values.of(saved)));
            for (int m = 0; m < MEMBERS; m++) {
                int first = 4 * N * m;
                double[] expected =
                        m == 2 ? new double[] {4, 20, Double.NaN, Double.NaN} : new double[] {1, 1.25, 5.0 / 3, 2};
                for (int time = 0; time < 4; time++) {
                    assertEquals(m == 5 ? Double.NaN : expected[time], saved[first + time * N], 1e-4);
                }
            }
            var blowUp = assertInstanceOf(
                    IncompleteRunException.class, members.get(2).exception().orElseThrow());
            assertEquals(0.25, blowUp.last().time().orElseThrow(), 1e-4);
            var refusal = assertInstanceOf(
                    InvalidInputException.class, members.get(5).exception().orElseThrow());
            assertEquals("initial.u", refusal.place().orElseThrow().key());
            assertEquals(refusal.getMessage(), members.get(5).failure().orElseThrow());
            List<Warning> alone = plan.execute(Inputs.of("u", Arrays.copyOfRange(starts, 9 * N, 10 * N)))
                    .warnings();
            assertEquals(1, alone.size());
            assertEquals(alone, members.get(9).summary().warnings());
            assertEquals(List.of(), members.get(8).summary().warnings());
        }
    }

    @Test
    void aCheckpointKeepsTheKindOfEachFailure(@TempDir Path folder) {
        Problem growth = Problem.builder()
                .unknown("s")
                .parameter("a", 1)
                .equation("dt(s) = s^2")
                .initial("s", "1/a")
                .build();
        Checkpoints checkpoints = Checkpoints.in(folder).everySeconds(0).resume();
        try (SweepPlan plan = Lobatto.planSweep(growth, Time.until(1).tolerance(1e-8), Sweep.over("a", 0, 0.5, 2))) {
            assertThrows(
                    java.util.concurrent.CancellationException.class,
                    () -> plan.execute(
                            Inputs.none(),
                            new Observer() {
                                private int seen;

                                @Override
                                public void finished(Member member, List<Solution> saved) {
                                    assertEquals(member.index() / 2, saved.size());
                                    seen++;
                                }

                                @Override
                                public boolean isCancelled() {
                                    return seen == 3;
                                }
                            },
                            checkpoints));
            List<Member> members = plan.execute(Inputs.none(), Observer.NONE, checkpoints);
            assertInstanceOf(
                    InvalidInputException.class, members.get(0).exception().orElseThrow());
            var blowUp = assertInstanceOf(
                    IncompleteRunException.class, members.get(1).exception().orElseThrow());
            assertEquals(0.5, blowUp.last().time().orElseThrow(), 1e-4);
            assertTrue(members.get(2).exception().isEmpty());
        }
    }

    @Test
    void whatDoesNotFitIsRefusedBeforeAnyWork() {
        Problem problem = heat(IN_LANES).initial("u", "sin(x)").build();
        try (ProblemPlan plan = Lobatto.planEvolution(problem, Time.until(1).step(0.5))) {
            Batch batch = Batch.of(MEMBERS);
            double[] array = new double[MEMBERS * N];
            Values fitting = Values.of(array);
            assertRefused(
                    "176 values are needed, but there are 16",
                    () -> plan.executeBatch(batch.start("u", Values.of(new double[N]))));
            assertRefused("'v'", () -> plan.executeBatch(batch.start("v", fitting)));
            assertRefused("'v'", () -> plan.executeBatch(batch.saveTo("v", fitting)));
            assertRefused("'f'", () -> plan.executeBatch(batch.data("f", fitting)));
            assertRefused("'mu'", () -> plan.executeBatch(batch.parameter("mu", Values.of(new double[MEMBERS]))));
            assertRefused(
                    "overlaps",
                    () -> plan.executeBatch(batch.start("u", fitting).saveTo("u", Values.of(array))));
            assertRefused(
                    "its own",
                    () -> plan.executeBatch(batch.start("u", fitting), Inputs.of("u", Math::sin), Observer.NONE));
            assertRefused(
                    "read-only",
                    () -> plan.executeBatch(
                            batch.saveTo("u", new Values(fitting.segment().asReadOnly(), false))));
            Values confined;
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment segment = arena.allocate(ValueLayout.JAVA_DOUBLE, array.length);
                confined = new Values(segment, false);
                plan.executeBatch(batch.saveTo("u", confined));
                assertArrayEquals(
                        table(plan.nodes("x"), (_, x) -> Math.sin(x) / Math.E),
                        segment.toArray(ValueLayout.JAVA_DOUBLE),
                        1e-14);
            }
            assertRefused("closed", () -> plan.executeBatch(batch.saveTo("u", confined)));
        }
        try (SweepPlan plan = Lobatto.planSweep(problem, Steady.state(), Sweep.over("nu", 1, 2))) {
            assertRefused("the grid has 16 values", () -> plan.execute(Inputs.of("u", new double[3])));
        }
        assertThrows(NullPointerException.class, () -> Lobatto.planEvolution(problem, null));
        assertThrows(NullPointerException.class, () -> Lobatto.planSweep(problem, null, Sweep.over("nu", 1)));
    }

    private static double integral(Basis basis, Coordinates coordinates, DoubleUnaryOperator f) {
        boolean walls = basis.family() != Basis.Family.FOURIER;
        Problem problem = Problem.builder()
                .coordinates(coordinates)
                .axis("r", basis)
                .unknown("u")
                .equation(walls ? "u = 0" : "u = 1")
                .build();
        try (ProblemPlan plan = Lobatto.planSteady(problem)) {
            double[] nodes = plan.nodes("r");
            double[] weights = plan.weights("r");
            assertArrayEquals(plan.execute().field("u").nodes("r"), nodes);
            return IntStream.range(0, nodes.length)
                    .mapToDouble(j -> weights[j] * f.applyAsDouble(nodes[j]))
                    .sum();
        }
    }

    @Test
    void theWeightsIntegrateOnEveryKindOfAxis() {
        Coordinates flat = Coordinates.CARTESIAN;
        assertEquals(Math.PI, integral(Basis.fourier(8), flat, x -> Math.pow(Math.sin(x), 2)), 1e-14);
        assertEquals(
                Math.PI / 2,
                integral(Basis.of(Basis.Family.SINCOS).size(8).on(0, Math.PI), flat, x -> Math.pow(Math.sin(x), 2)),
                1e-14);
        for (Basis plain :
                List.of(Basis.chebyshev(7), Basis.of(Basis.Family.LEGENDRE).size(7))) {
            assertEquals(128.0 / 7, integral(plain.on(0, 2), flat, x -> Math.pow(x, 6)), 1e-12);
            assertEquals(64 * Math.PI, integral(plain.on(0, 2), Coordinates.CYLINDRICAL, r -> Math.pow(r, 6)), 1e-11);
            assertEquals(1, integral(plain.on(0, 2).withBreaks(1), flat, x -> Math.abs(x - 1)), 1e-13);
        }
        assertEquals(Math.E - 1, integral(Basis.chebyshev(80).on(0, 1).withWallLayers(0.1), flat, Math::exp), 1e-12);
        assertEquals(
                Math.sqrt(Math.PI),
                integral(Basis.of(Basis.Family.HERMITE).size(40), flat, x -> Math.exp(-x * x)),
                1e-10);
        assertEquals(1, integral(Basis.of(Basis.Family.LAGUERRE).size(40), flat, x -> Math.exp(-x)), 1e-10);
        Basis rational = Basis.of(Basis.Family.RATIONAL).size(80);
        assertEquals(
                Math.PI,
                integral(rational.on(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY), flat, x -> 1 / (1 + x * x)),
                1e-9);
        assertEquals(
                2 * Math.PI,
                integral(rational.on(0, Double.POSITIVE_INFINITY), Coordinates.CYLINDRICAL, r -> Math.exp(-r)),
                1e-7);
        try (ProblemPlan plan = Lobatto.planSteady(Problem.builder()
                .axis("x", Basis.of(Basis.Family.CHEBYSHEV))
                .unknown("u")
                .equation("u = x")
                .build())) {
            assertRefused("domain.x.n", () -> plan.weights("x"));
            assertRefused("no axis 'y'", () -> plan.nodes("y"));
            assertRefused("automatic", () -> plan.executeBatch(Batch.of(1).saveTo("u", Values.of(new double[33]))));
        }
    }
}
