package dev.lobatto.cli;

import static dev.lobatto.cli.Problems.HEAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out");
    }

    @Test
    void versionNamesWhatIsInUse() {
        String text = Run.of("--version").ok().out();
        assertTrue(text.matches("(?s)Lobatto .*Vectors: +\\d+ lane.*FFTW: +\\S.*LAPACK: +\\S.*"), text);
        assertEquals(text.strip(), Run.of("--version", "--json").at("/text").asText());
    }

    @Test
    void explainChecksTheStartAndWritesNothing() {
        Run run = Run.of(
                "explain", Run.write(folder, HEAT).toString(), "--set", "time.scheme=SBDF3", "--out", out().toString());
        assertTrue(run.ok().out().contains("sbdf3"), run.out());
        assertFalse(Files.exists(out()));
        Run.of(
                        "explain",
                        Run.write(folder, HEAT.replace("\"sin(x)\"", "\"1/x\"")).toString())
                .ends(2, "initial.u");
    }

    @Test
    void peopleGetTheNumbersAndTheFolder() {
        Run run = Run.of("run", Run.write(folder, HEAT).toString(), "--no-plots", "--out", out().toString());
        assertTrue(run.ok().out().contains("peak = 0.606530659712"), run.out());
        assertTrue(run.out().contains(out() + ": solution.nc, report.csv"), run.out());
        assertEquals("", run.err());
    }

    @Test
    void aSettingDisplacesItsRivalAndPinsASweptParameter() {
        assertEquals(
                Math.exp(-2),
                Run.solve(folder, HEAT, "time.tolerance=1e-9", "nu=4/2").report("peak"),
                1e-8);
        Run pinned = Run.solve(folder, HEAT + "[sweep]\nnu = [1, 2]", "nu=3").ok();
        assertEquals(1, pinned.at("/members").size());
        assertEquals(Math.exp(-3), pinned.number("/members/0/report/peak"), 1e-12);
    }

    @Test
    void aSweepIsTheProductOfItsKeysWithTheLastFastest() throws IOException {
        Files.writeString(folder.resolve("members.csv"), "a;b\n1,5;10\n2,5;20\n");
        String sweep = "[sweep]\nnu = { from = 0.01, to = 1, count = 3, spacing = 'LOG' }\nfile = 'members.csv'";
        Run run = Run.solve(folder, HEAT.replace("sin(x)", "a*sin(x) + b") + sweep)
                .ok();
        assertEquals(6, run.at("/members").size());
        assertEquals(0.1, run.number("/members/3/parameters/nu"), 1e-16);
        assertEquals(2.5 * Math.exp(-0.1) + 20, run.number("/members/3/report/peak"), 1e-12);
        List<String> lines = Files.readAllLines(out().resolve("report.csv"));
        assertEquals("member,nu,a,b,status,peak,warnings,error", lines.getFirst());
        assertTrue(lines.get(2).startsWith("1,0.01,2.5,20,ok,22.47512458437"), lines.get(2));
    }

    @Test
    void eigenvaluesComeInTheOrderAskedFor() throws IOException {
        Run run = Run.solve(folder, Problems.STRING, "eigen.near=40").ok();
        assertEquals(4 * Math.PI * Math.PI, run.number("/eigenvalues/0/re"), 1e-9);
        assertEquals(Math.PI * Math.PI, run.number("/eigenvalues/1/re"), 1e-9);
        List<String> lines = Files.readAllLines(out().resolve("report.csv"));
        assertEquals("mode,eigenvalue_re,eigenvalue_im", lines.getFirst());
        assertTrue(lines.get(3).startsWith("2,88.8264396"), lines.get(3));
    }

    @Test
    void jsonStaysValidWithOddNamesAndNumbers() {
        Run run = Run.solve(
                folder, HEAT + "\"a \\\"b\\\"\\n\\\\ \u03BD\" = '1/(u(x=0) - u(x=0) + t - 1)'\nroot = 'sqrt(-t)'");
        assertTrue(run.ok().at("/report").get("a \"b\"\n\\ \u03BD").isNull());
        assertTrue(run.at("/report/root").isNull());
        assertEquals(List.of("not-finite", "not-finite"), run.warnings());
    }

    @Test
    void aBlowUpKeepsWhatCameBeforeIt() throws IOException {
        Run run = Run.solve(folder, Problems.BLOW_UP, "time.save_every=0.25").ends(3, "t = 1.0");
        assertEquals("failed", run.at("/status").asText());
        List<String> lines = Files.readAllLines(out().resolve("report.csv"));
        assertTrue(lines.get(3).startsWith("0.5,"), lines.get(3));
        assertEquals(2, Double.parseDouble(lines.get(3).substring(4)), 1e-9);
        assertTrue(lines.getLast().startsWith(run.at("/time").asText() + ","), lines.getLast());
    }

    @Test
    void anInterruptedRunCompletesItsFiles() throws IOException {
        Path report = out().resolve("report.csv");
        String file = Run.write(folder, HEAT.replace("end = 1", "end = 1e7")).toString();
        Run run = Run.of(() -> Files.exists(report), List.of("run", file, "--json", "--out", out().toString()));
        assertEquals("failed", run.ends(3, "interrupted").at("/status").asText());
        assertEquals("time,peak", Files.readAllLines(report).getFirst());
    }

    @Test
    void earlierResultsAreReplacedOnlyOnRequestAndOnlyByNewOnes() throws IOException {
        Path file = Run.write(folder, HEAT);
        Run.file(file, out()).ok();
        Files.writeString(out().resolve("notes.txt"), "mine");
        String first = Files.readString(out().resolve("report.csv"));

        Run.of("run", file.toString(), "--out", out().toString()).ends(2, "earlier results", "--overwrite");
        Run.file(file, out(), "--set", "initial.u=1/x").ends(2, "initial.u");
        assertEquals(first, Files.readString(out().resolve("report.csv")));
        assertTrue(Files.exists(out().resolve("u.png")));

        Run.file(file, out(), "--no-plots", "--set", "nu=0").ok();
        assertFalse(Files.readString(out().resolve("report.csv")).equals(first));
        assertFalse(Files.exists(out().resolve("u.png")));
        assertEquals("mine", Files.readString(out().resolve("notes.txt")));
    }

    @Test
    void aFileInPlaceOfTheFolderIsRefused() {
        Path file = Run.write(folder, HEAT);
        Run.file(file, file).ends(2, "is in the way", "another --out");
    }

    @Test
    void whateverIsThrownBecomesOneSentence() {
        assertEquals(
                Status.INVALID,
                Fault.of(new CompletionException(new OutOfMemoryError())).status());
        assertEquals(
                new Fault(Status.FAILED, "the results cannot be written: No space left on device"),
                Fault.of(new UncheckedIOException(new IOException("No space left on device"))));
        String message = Fault.of(new IllegalStateException("odd")).message();
        assertTrue(
                message.matches("internal error \\(IllegalState in CommandLineTest.java, line \\d+: odd\\).*"),
                message);
    }

    @Test
    void theTimeRemainingIgnoresASlowStart() {
        StringWriter screen = new StringWriter();
        double[] now = {0.1};
        ProgressLine line = new ProgressLine(new PrintWriter(screen), () -> now[0]);
        line.update(0.001);
        assertEquals("", screen.toString());
        for (int second = 1; second <= 30; second++) {
            now[0] = second;
            line.update(Math.max(second - 10, 0) / 200.0);
        }
        assertTrue(screen.toString().endsWith(" 10%  30 s gone, about 3 min 0 s left"), screen.toString());
        line.erase();
        assertTrue(screen.toString().endsWith("\r\033[K"));
    }
}
