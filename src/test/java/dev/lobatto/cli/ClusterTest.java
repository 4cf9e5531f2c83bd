package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.batch.ComputeCluster;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.data.DataFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The engine's side of a cluster, with a second plan in this process in place of another machine. */
class ClusterTest {
    private static final int MEMBERS_PER_TASK = 8;
    private static final int NEVER = Integer.MAX_VALUE;

    /** The first ten members are refused, so the first task has nothing to show and the second begins with nothing. */
    private static final String HEAT = """
            unknowns = ["u"]
            equations = ["dt(u) = nu*dxx(u)"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 64 }
            parameters = { a = 1, nu = "sqrt(a)" }
            initial.u = "sin(x)"
            time = { end = 0.2, step = 0.1, save_every = 0.1 }
            solver = { tuning = "latency", fft = "java" }
            sweep.a = { from = -9.5, to = 33.5, count = 44 }
            report.peak = "u(x=pi/2)"
            """;

    @TempDir
    Path folder;

    private String problem = HEAT;
    private long bytesSent;
    private double bytesExpected;

    /** Computes each task twice, as speculation does, and is lost after so many. */
    private ComputeCluster cluster(ProblemFile file, int tasks) {
        return (work, recipient, _) -> {
            bytesSent = 0;
            bytesExpected = work.bytesEach() * (work.end() - work.first());
            try (var worker = new ClusterWorker(file)) {
                for (int first = work.first(), task = 0; first < work.end(); first += MEMBERS_PER_TASK, task++) {
                    int end = Math.min(first + MEMBERS_PER_TASK, work.end());
                    ComputeCluster.Parcel parcel = worker.compute(work, first, end, () -> false);
                    if (!work.staging().isEmpty()) {
                        worker.compute(work, first, end, () -> false);
                    }
                    if (task == tasks) {
                        throw new ComputeCluster.Lost("the cluster is gone");
                    }
                    bytesSent += parcel.entries().length;
                    recipient.accept(parcel);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private List<String> command(String out, String... options) {
        List<String> command = new ArrayList<>(List.of(
                "run",
                Run.write(folder, problem).toString(),
                "--json",
                "--resume",
                "--out",
                folder.resolve(out).toString()));
        command.addAll(List.of(options));
        return command;
    }

    private Run here(String out, String... options) {
        return Run.of(() -> false, command(out, options));
    }

    private Run there(int tasks, String... options) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), false, () -> false);
        int exit = Invocation.run(command("there", options), terminal, file -> Optional.of(cluster(file, tasks)));
        return new Run(exit, out.toString(), err.toString());
    }

    private void assertSameFiles(String... names) throws IOException {
        for (String name : names) {
            assertEquals(-1, Files.mismatch(folder.resolve("here/" + name), folder.resolve("there/" + name)), name);
        }
    }

    private List<Path> list(String name) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(name))) {
            return files.sorted().toList();
        }
    }

    private double[] values(Path file, String variable) {
        return DataFile.read(
                        folder.resolve(file),
                        variable,
                        List.of(),
                        List.of("member", "frame", "x").subList(variable.matches(".*_(mean|spread)") ? 1 : 0, 3))
                .parts()
                .getFirst();
    }

    private void assertPartsHold(String variable) throws IOException {
        double[] joined = list("there/solution.parts").stream()
                .flatMapToDouble(part -> Arrays.stream(values(part, variable)))
                .toArray();
        assertArrayEquals(values(Path.of("here/solution.nc"), variable), joined);
    }

    @Test
    void membersComputedElsewhereGiveTheSameFilesAlsoWhenOneFailsAndTheSizeIsOpen() throws IOException {
        problem = Problems.BLOW_UP
                        .replace(", n = 16", "")
                        .replace("\"a\"", "\"a*(1 + sin(x)/2)\"")
                        .replace("end = 2,", "end = 0.5, save_every = 0.2,")
                + "sweep.a = [0.1, 9, 0.5, 0.2, 0.3]";
        here("here", "--no-plots").ends(3, "1 of 5 members failed");
        there(NEVER, "--no-plots").ends(3, "1 of 5 members failed");
        assertSameFiles("solution.nc", "report.csv");
    }

    @Test
    void partsHoldEachMemberOnceThoughTasksAreRepeatedAndTheRunIsResumedThereAndHere() throws IOException {
        Run alone = here("here", "--no-plots").ends(3, "10 of 44 members failed");
        there(3, "--no-plots", "--parts").ends(3, "the cluster is gone", "--resume");
        here("there", "--no-plots").ends(2, "began with --parts");
        Path part = folder.resolve("there/solution.parts/00000016.nc");
        Files.move(part, folder.resolve("aside"));
        here("there", "--no-plots", "--parts").ends(2, "00000016.nc", "missing");
        Files.move(folder.resolve("aside"), part);
        // A run that is killed leaves parts that its checkpoint does not know, and its staging folder.
        Files.copy(part, part.resolveSibling("00000027.nc"));
        Files.createFile(Files.createDirectory(folder.resolve("there/.lobatto-staging-1"))
                .resolve("half.nc"));
        there(1, "--no-plots", "--parts").ends(3, "the cluster is gone");
        assertTrue(bytesSent < 100 * MEMBERS_PER_TASK + 500, () -> bytesSent + " bytes");

        assertEquals(
                alone.at("/members"), here("there", "--no-plots", "--parts").at("/members"));
        assertSameFiles("report.csv");
        assertPartsHold("u");
        for (String moment : List.of("u_mean", "u_spread")) {
            assertArrayEquals(
                    values(Path.of("here/solution.nc"), moment), values(Path.of("there/solution.nc"), moment), 1e-14);
        }
        assertEquals(
                List.of(".lobatto", "report.csv", "solution.nc", "solution.parts"),
                list("there").stream()
                        .map(file -> file.getFileName().toString())
                        .toList());

        Run.file(folder.resolve("problem.toml"), folder.resolve("there"), "--no-plots");
        assertFalse(Files.exists(folder.resolve("there/solution.parts")));
    }

    @Test
    void eigenfunctionsGoIntoPartsAndThePicturesAreDrawnFromASample() throws IOException {
        problem = Problems.STRING + "sweep.a = { from = 1, to = 2, count = 10 }";
        here("here").ok();
        there(NEVER, "--parts").ok();
        assertPartsHold("u_re");
        assertSameFiles("report.csv", "u.png");
        assertTrue(bytesSent < bytesExpected, () -> bytesSent + " bytes");
    }

    @Test
    void aPartHoldsWhatAMemberReachedBeforeItBlewUp() throws IOException {
        problem = Problems.BLOW_UP.replace("end = 2,", "end = 0.3, save_every = 0.1,") + "sweep.a = [9, 0.1, 50]";
        here("here", "--no-plots").ends(3, "2 of 3 members failed");
        there(NEVER, "--no-plots", "--parts").ends(3, "2 of 3 members failed");
        assertSameFiles("report.csv");
        assertPartsHold("u");
    }

    @Test
    void membersThatDifferInTheirDataAloneAreJournalledAndSaved() throws IOException {
        String heat = HEAT.replace("from = -9.5, to = 33.5, count = 44", "from = 1, to = 2, count = 20");
        problem = heat;
        here("first", "--no-plots").ok();
        problem =
                heat.replaceAll("sweep.*", "data.end = \"first/solution.nc:u\"").replace("\"sin(x)\"", "\"end\"");
        Run alone = here("here", "--no-plots").ok();
        assertEquals(Math.exp(-0.2 * (Math.sqrt(2) + 1)), alone.number("/members/19/report/peak"), 1e-4);
        there(1, "--no-plots", "--parts").ends(3, "the cluster is gone");
        assertEquals(
                alone.at("/members"), there(NEVER, "--no-plots", "--parts").ok().at("/members"));
        assertSameFiles("report.csv");
        assertPartsHold("u");
        assertEquals(
                "member,status,peak,warnings,error",
                Files.readAllLines(folder.resolve("there/report.csv")).getFirst());
    }

    @Test
    void noFieldIsSentThatIsNotSaved() throws IOException {
        here("here", "--no-plots", "--no-fields");
        there(NEVER, "--no-plots", "--no-fields").ends(3, "10 of 44 members failed");
        assertSameFiles("solution.nc", "report.csv");
        assertTrue(bytesSent < 44 * 64 * Double.BYTES / 3, () -> bytesSent + " bytes");
    }

    @Test
    void aContinuationSendsTheFieldsOfItsLandmarks() throws IOException {
        problem = """
                unknowns = ["u"]
                equations = ["dxx(u) + a*exp(b*u) = 0"]
                conditions = ["u(x=0) = 0", "u(x=1) = 0"]
                domain.x = { basis = "chebyshev", range = [0, 1], n = 16 }
                parameters.a = 0
                continuation = { parameter = "a", range = [0, 1] }
                sweep.b = [1, 2]
                """;
        here("here", "--no-plots").ok();
        there(NEVER, "--no-plots", "--parts").ends(2, "--parts", "[continuation]");
        there(NEVER, "--no-plots").ok();
        assertSameFiles("solution.nc", "branches.csv");
    }

    @Test
    void partsAreRefusedWhereTheyCannotBe() {
        here("here", "--parts", "--no-fields").ends(2, "choose one");
        there(2, "--no-plots").ends(3, "the cluster is gone");
        there(2, "--no-plots", "--parts").ends(2, "began without --parts");

        ProblemFile file = ProblemFile.read(folder.resolve("problem.toml"), List.of(), _ -> {});
        String unseen = folder.resolve("elsewhere/staging").toString();
        var work = new ComputeCluster.Work(List.of(64), 0, 44, 1, 100, false, unseen, 0);
        try (var worker = new ClusterWorker(file)) {
            IOException refusal = assertThrows(IOException.class, () -> worker.compute(work, 0, 8, () -> false));
            assertTrue(refusal.getMessage().contains("cannot see"), refusal::getMessage);
        }
        problem = Problems.HEAT;
        here("single", "--parts").ends(2, "[sweep]");
    }
}
