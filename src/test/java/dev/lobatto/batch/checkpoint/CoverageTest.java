package dev.lobatto.batch.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.cli.Run;
import dev.lobatto.field.Field;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A checkpoint holds all of any result, and notices a change of any key. */
class CoverageTest {
    private static Problem.Builder radial(Basis radius, String equation) {
        return Problem.builder()
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", radius)
                .unknown("u")
                .equation(equation);
    }

    static Stream<Arguments> results() {
        Job steady = Steady.state();
        Job time = Time.until(0.1).step(0.01);
        String decaying = "u - dxx(u) = exp(-x^2)";
        return Stream.of(
                Arguments.of(Sketch.of("u", decaying, Basis.hermite(12).scale(0.7)), steady),
                Arguments.of(Sketch.of("u", decaying, Basis.rational(13)), steady),
                Arguments.of(Sketch.of("u", decaying, "u(x=0) = 1", Basis.laguerre(12)), steady),
                Arguments.of(
                        Sketch.of(
                                "u",
                                decaying,
                                "u(walls) = 0",
                                Basis.legendre(12).withLayerAt(0.1, 0.2)),
                        steady),
                Arguments.of(Sketch.of("u", decaying, "u(walls) = 0", Basis.jacobi(9, 0.5, 1)), steady),
                Arguments.of(
                        Sketch.of(
                                        "u",
                                        "lap(u) = c + x",
                                        "u(x=0) = 0; dx(u)(x=1) = 0; mean(u) = 1",
                                        Basis.sincos(8).on(0, 1))
                                .scalar("c"),
                        steady),
                Arguments.of(radial(Basis.laguerre(12), "u - lap(u) = exp(-r^2)"), steady),
                Arguments.of(
                        radial(Basis.chebyshev(10).on(0, 1), "lap(u) = r*sin(phi)")
                                .axis("phi", Basis.fourier(6))
                                .condition("u(r=1) = 0"),
                        steady),
                Arguments.of(
                        Sketch.of("u", "dt(u) = i*dxx(u) + u^2", Basis.fourier(9))
                                .complex(true)
                                .initial("u", "exp(i*x)")
                                .solver(Solver.auto().dealias(Solver.Dealias.TWO_THIRDS)),
                        time),
                Arguments.of(
                        Sketch.of("u", "dt(u) + u*dx(u) = 0", Basis.fourier(32))
                                .initial("u", "sign(sin(x))")
                                .solver(Solver.auto().shocks(Solver.Shocks.ENO)),
                        time),
                Arguments.of(
                        Sketch.of("u", "dx(u) + dxx(u) = E*u", Basis.fourier(8)),
                        Eigen.of("E").count(3)),
                Arguments.of(
                        Sketch.of("u; v", "dt(u) = a*u - v - u^3; dt(v) = u + a*v")
                                .parameter("a", -1),
                        Continuation.of("a", -1, 1).at(0.5)));
    }

    @ParameterizedTest
    @MethodSource("results")
    void aResultComesBackWhole(Problem.Builder problem, Job job) {
        Solution solution = Sketch.solve(problem.report("peak", "max(abs(u))"), job);
        byte[] bytes = new ResultCodec(problem.build()).encode(List.of(new Journal.Entry("", List.of(solution))));
        Solution copy = new ResultCodec(problem.build())
                .decode(bytes)
                .getFirst()
                .solutions()
                .getFirst();
        assertEquals(facts(solution), facts(copy));
    }

    private static List<Object> facts(Solution solution) {
        List<Object> facts = new ArrayList<>(List.of(
                solution.time(), solution.steps(), solution.stepError(), solution.warnings(), solution.eigenvalues()));
        solution.reportNames()
                .forEach(name ->
                        facts.addAll(List.of(name, solution.isComplexReport(name), solution.complexReport(name))));
        for (String name : solution.fieldNames()) {
            Field field = solution.field(name);
            double[] point = field.axes().stream().mapToDouble(_ -> 0.37).toArray();
            facts.addAll(List.of(
                    name,
                    field.isComplex(),
                    field.real().at(point),
                    Arrays.toString(field.imaginary().values()),
                    Arrays.toString(field.real().values())));
            field.axes()
                    .forEach(axis -> facts.addAll(List.of(
                            field.basis(axis),
                            Arrays.toString(field.nodes(axis)),
                            Arrays.toString(field.spectrum(axis)))));
        }
        solution.modes().forEach(mode -> facts.add(facts(mode)));
        solution.branches().forEach(branch -> {
            facts.addAll(List.of(branch.number(), branch.parent(), branch.endings(), branch.isComplete()));
            branch.points()
                    .forEach(point -> facts.addAll(List.of(
                            point.kind(),
                            point.branch(),
                            point.parameter(),
                            point.unstable(),
                            point.frequency(),
                            point.norm(),
                            Arrays.toString(point.values()),
                            facts(point.solution()))));
        });
        return facts;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time.end=1             | time.start=0.5                 | time.start
            time.end=1             | time.cfl=0.5                   | time.control
            time.end=1             | time.tolerance=1e-5            | tolerance
            time.end=1             | time.save_every=0.5            | time.save_every
            time.end=1             | initial.u=r                    | initial
            eigen.value=E          | eigen.count=2                  | eigen.count
            eigen.value=E          | eigen.near=i                   | eigen.near
            eigen.value=E          | eigen.which=largest-real       | eigen.which
            continuation={parameter="a", range=[0, 2]} | continuation.switch=1  | continuation.switch
            continuation={parameter="a", range=[0, 2]} | continuation.at=[1]    | continuation.at
            continuation={parameter="a", range=[0, 2]} | continuation.steps=9   | continuation.steps
            sweep.a=[1, 2]         | sweep.a=[1, 2.0000000000000004] | members of the sweep
            a=1                    | domain.r.map={at=1.5, width=0.1} | domain.r.map.at
            a=1                    | domain.r.range=[1, 3]          | domain.r.to
            a=1                    | coordinates=cylindrical        | coordinates
            a=1                    | complex=true                   | complex
            a=1                    | define.f=2                     | define
            a=1                    | report.one=1                   | report
            a=1                    | solver.filter_order=4          | solver.filter_order
            a=1                    | solver.method=tau              | solver.method
            a=1                    | solver.tolerance=1e-5          | solver.tolerance
            """)
    void aChangeIsNamed(String given, String change, String key, @TempDir Path folder) {
        Path file = Run.write(folder, """
                unknowns = ["u"]
                equations = ["lap(u) = a*u"]
                domain.r = { basis = "chebyshev", range = [1, 2], n = 8 }
                parameters.a = 1
                """);
        Description before = describe(file, given);
        String difference =
                describe(file, given, change).differenceFrom(before.entries()).orElseThrow();
        assertTrue(difference.contains(key), difference);
    }

    private static Description describe(Path path, String... settings) {
        ProblemFile file = ProblemFile.read(path, List.of(settings), _ -> {});
        return new Description(Model.of(file.problem()), file.job(), file.sweep(), Inputs.none());
    }
}
