package dev.lobatto.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.cli.Run;
import dev.lobatto.field.series.KnownValues;
import dev.lobatto.io.toml.Document;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Series in time and members, from the result of a sweep in which member m has u = (m + 1) t^3 cos x. */
class DataTableTest {
    private static final Problem DRIVEN = Problem.builder()
            .axis("x", Basis.fourier(4))
            .unknown("u")
            .define("forcing", "2*f")
            .equation("dt(u) = forcing")
            .initial("u", "0")
            .report("r", "u(x=0)")
            .build();

    @TempDir
    static Path folder;

    private final List<Warning> warnings = new ArrayList<>();

    @BeforeAll
    static void writeResult() {
        Run.file(Run.write(folder, """
                unknowns = ["u"]
                equations = ["dt(u) = 3*a*t^2*cos(x)"]
                domain.x = { basis = "fourier", range = [0, "2*pi"], n = 8 }
                parameters.a = 1
                initial.u = "0"
                time = { end = 2, step = 0.05, save_every = 0.05 }
                sweep.a = [1, 2, 3]
                """), folder.resolve("out")).ok();
    }

    private DataTable.Loaded load(String source, Job job) {
        Document document = new Document("p.toml", "\n[data]\nf = \"" + source + "\"\n");
        SourceFiles sources = new SourceFiles(folder.resolve("p.toml"), UnaryOperator.identity());
        return new DataTable(document.root(), sources, warnings::add).load(DRIVEN, job, document::explain);
    }

    private static double run(Problem problem, Time job) {
        try (ProblemPlan plan = Lobatto.planEvolution(problem, job)) {
            return plan.execute(Inputs.none()).report("r");
        }
    }

    @Test
    void aColonFollowsTheRecordsThatTheRunNeeds() {
        Time job = Time.until(1.23).start(1).step(0.01);
        Problem problem = load("out/solution.nc:u[1, :]", job).problem();
        assertEquals(Math.pow(1.23, 4) - 1, run(problem, job), 1e-12);
        assertTrue(((KnownValues) problem.data().get("f")).times().length < 16);
        assertEquals(List.of(), warnings);
    }

    @Test
    void withoutOneTheLastRecordHoldsAndItsLineIsNamed() {
        Time job = Time.until(1).step(0.5);
        assertEquals(32, run(load("out/solution.nc:u[1, -1]", job).problem(), job), 1e-12);
        load("out/solution.nc:u[1]", Steady.state());
        assertEquals(List.of(), warnings);
        assertEquals(32, run(load("out/solution.nc:u[1]", job).problem(), job), 1e-12);
        assertEquals("last-record", warnings.getFirst().code());
        assertTrue(warnings.getFirst().message().startsWith("p.toml, line 3, column 1: data.f: the last"));
    }

    private double[] members(String source) {
        return load(source, Steady.state())
                .batch(Optional.empty())
                .orElseThrow()
                .data()
                .get("f")
                .segment()
                .toArray(ValueLayout.JAVA_DOUBLE);
    }

    @Test
    void membersMakeABatchOnTheProblemsGrid() throws IOException {
        assertArrayEquals(
                new double[] {8, 0, -8, 0, 16, 0, -16, 0, 24, 0, -24, 0}, members("out/solution.nc:u"), 1e-12);
        double[] atOne = {1, 0, -1, 0, 2, 0, -2, 0, 3, 0, -3, 0};
        assertArrayEquals(atOne, members("out/solution.nc:u[:, 20]"), 1e-12);
        assertArrayEquals(new double[] {1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3}, members("out/solution.nc:a"), 1e-12);

        byte[] header = "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4)}".getBytes(StandardCharsets.US_ASCII);
        ByteBuffer npy =
                ByteBuffer.allocate(10 + header.length + 8 * atOne.length).order(ByteOrder.LITTLE_ENDIAN);
        npy.put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) header.length)
                .put(header);
        npy.asDoubleBuffer().put(atOne);
        Files.write(folder.resolve("f.npy"), npy.array());
        assertArrayEquals(atOne, members("f.npy"));
    }

    private static void assertRefused(String words, Executable executable) {
        String message = assertThrows(InvalidInputException.class, executable).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void whatDoesNotFitIsRefused() {
        assertRefused(
                "3 members, but [sweep] has 2",
                () -> load("out/solution.nc:u", Steady.state()).batch(Optional.of(Sweep.linear("a", 0, 1, 2))));
        assertRefused("not both", () -> load("out/solution.nc:u[:, :]", Steady.state()));
        assertRefused("is neither", () -> load("out/solution.nc:u[0, 0, :]", Steady.state()));
    }
}
