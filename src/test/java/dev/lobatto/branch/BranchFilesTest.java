package dev.lobatto.branch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lobatto.cli.KillTest;
import dev.lobatto.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples and the files of a continuation, through the command line. */
class BranchFilesTest {
    private static final String PITCHFORK = """
            unknowns = ["u"]
            equations = ["dt(u) = dxx(u) + r*u - s*u^3"]
            conditions = ["u(walls) = 0"]
            [domain]
            x = { basis = "sincos", range = [0, "length"], n = 24 }
            [parameters]
            r = 0
            s = 1
            length = "pi"
            [report]
            middle = "u(x=pi/2)"
            [continuation]
            parameter = "r"
            range = [0, 2]
            switch = 1
            at = [1.5]
            """;

    @TempDir
    Path folder;

    private Run example(String name, String... options) {
        return Run.example(name, folder, options);
    }

    private static List<JsonNode> points(Run run, String kind, int branch) {
        return run.at("/points")
                .valueStream()
                .filter(point -> point.get("kind").asText().equals(kind)
                        && point.get("branch").asInt() == branch)
                .toList();
    }

    private static double number(JsonNode point, String pointer) {
        return point.requiredAt(pointer).doubleValue();
    }

    private static double trussLoad(double mu, JsonNode point) {
        double b = number(point, "/report/height");
        return 2 * b * (mu / Math.hypot(1, b) - 1);
    }

    @Test
    void shortTruss() throws IOException {
        Run run = example("truss-short");
        JsonNode fold = points(run, "fold", 0).getFirst();
        assertEquals(2, run.at("/points").size());
        assertEquals(Math.sqrt(Math.cbrt(2) - 1), number(fold, "/report/height"), 1e-10);
        assertEquals(trussLoad(Math.sqrt(2), fold), number(fold, "/parameter"), 1e-14);
        if (!run.warnings().contains("no-pictures")) {
            assertEquals(
                    900, ImageIO.read(folder.resolve("diagram.png").toFile()).getWidth());
        }
    }

    /** Both forces vanish where mu (1/d1 + 1/d2) = 2 + load/b and mu (1/d2 - 1/d1) = a load/b. */
    @Test
    void shortTrussBeyondItsSupports() {
        Run run = Run.file(
                Path.of("examples/truss-short.toml"),
                folder,
                "--no-plots",
                "--set",
                "report.sideways=a",
                "--set",
                "sweep.side=[-1, 0, 1]",
                "--set",
                "continuation.at=[0.4]");
        for (int side : new int[] {-1, 1}) {
            JsonNode point = run.at("/members/" + (side + 1) + "/points/0");
            double a = number(point, "/report/sideways");
            double b = number(point, "/report/height");
            double left = Math.sqrt(2) / Math.hypot(a + 1, b);
            double right = Math.sqrt(2) / Math.hypot(a - 1, b);
            assertTrue(side * a > 1);
            assertEquals(2 + 0.4 / b, left + right, 1e-12);
            assertEquals(a * 0.4 / b, right - left, 1e-12);
            assertEquals(1, point.get("unstable").asInt());
        }
    }

    @Test
    void tallTruss() {
        Run run = example("truss-tall", "--no-plots");
        double mu = 1 / Math.cos(7 * Math.PI / 16);
        assertEquals(4, points(run, "branch", 0).size());
        for (JsonNode point : points(run, "branch", 0)) {
            double d = Math.hypot(1, number(point, "/report/height"));
            assertEquals(0, d * d * d - mu * d * d + mu, 1e-11);
            assertEquals(trussLoad(mu, point), number(point, "/parameter"), 1e-12);
        }
        assertEquals(5.542150266572, number(points(run, "fold", 0).getFirst(), "/parameter"), 1e-12);
        assertEquals("it closes", run.at("/branches/1/endings/1").asText());
        assertEquals("cut-short", run.at("/branches/2/status").asText());
    }

    /** The loads of 40 and 80 bars, extrapolated in 1 / N^2, give that at which the ends of the rod meet. */
    @Test
    void elastica() {
        Run run = example("elastica", "--no-plots");
        assertEquals(Math.PI * Math.PI, number(points(run, "branch", 0).getFirst(), "/parameter"), 1e-11);
        JsonNode meeting = points(run, "branch", 1).getFirst();
        assertEquals((4 * 21.545143399867 - 21.533306376179) / 3, number(meeting, "/parameter"), 1e-5);
        assertEquals(0, number(meeting, "/report/end_x"), 1e-11);
    }

    @Test
    void porousOnset() {
        Run run = example(
                "porous",
                "--no-plots",
                "--set",
                "continuation.range=[20, 100]",
                "--set",
                "continuation.switch=1",
                "--set",
                "domain.x.n=24",
                "--set",
                "domain.y.n=24",
                "--set",
                "report.size=norm(u)",
                "--set",
                "report.side=abs(u(x=0, y=0.5))");
        assertEquals(4 * Math.PI * Math.PI, number(points(run, "branch", 0).getFirst(), "/parameter"), 1e-10);
        assertEquals(6.25 * Math.PI * Math.PI, number(points(run, "branch", 0).getLast(), "/parameter"), 1e-10);
        assertEquals(80.951301506, number(points(run, "branch", 2).getFirst(), "/parameter"), 1e-8);
        assertCells(points(run, "at", 1).getFirst(), 2.645923247430, 0.234251632602, 0.322671853537);
        assertCells(points(run, "at", 2).getLast(), 2.136302938323, 0.152598295288, 0.199737806926);
    }

    @Test
    void porousHopfPoints() {
        Run run = example(
                "porous",
                "--no-plots",
                "--set",
                "continuation.range=[200, 395]",
                "--set",
                "continuation.at=[200]",
                "--set",
                "Ra=200",
                "--set",
                "domain.x.n=33",
                "--set",
                "domain.y.n=33",
                "--set",
                "initial.u=0.37*cos(pi*x)*sin(pi*y) - 0.28*sin(2*pi*y) - 0.06*cos(pi*x)*sin(3*pi*y)",
                "--set",
                "initial.psi=0.83*sin(pi*x)*sin(pi*y)",
                "--set",
                "report.size=norm(u)",
                "--set",
                "report.side=abs(u(x=0, y=0.5))");
        assertCells(points(run, "at", 0).getFirst(), 3.809801915626, 0.269095587880, 0.303845603992);
        List<JsonNode> hopf = points(run, "hopf", 0);
        assertEquals(
                List.of(0, 2),
                hopf.stream().map(point -> point.get("unstable").asInt()).toList());
        assertEquals(382.9301057, number(hopf.getFirst(), "/parameter"), 1e-6);
        assertEquals(421.4728711, number(hopf.getFirst(), "/frequency"), 1e-6);
        assertEquals(390.7216080, number(hopf.getLast(), "/parameter"), 1e-6);
        assertEquals(520.1843471, number(hopf.getLast(), "/frequency"), 1e-6);
    }

    private static void assertCells(JsonNode point, double nusselt, double size, double side) {
        assertEquals(0, point.get("unstable").asInt());
        assertEquals(nusselt, number(point, "/report/nusselt"), 1e-10);
        assertEquals(size, number(point, "/report/size"), 1e-10);
        assertEquals(side, number(point, "/report/side"), 1e-7);
    }

    @Test
    void porousCell() {
        assertEquals(2.645923247430, example("porous-cell", "--no-plots").report("nusselt"), 1e-10);
    }

    /** The frequency at the Hopf point is 421.47, and it rises by 0.9 for each unit of Ra. */
    @Test
    void porousOscillation() throws IOException {
        example("porous-oscillation", "--no-plots", "--no-fields", "--set", "time.end=0.7", "--set", "time.step=2e-4");
        double[] centre = Files.readAllLines(folder.resolve("report.csv")).stream()
                .skip(501)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(',') + 1)))
                .toArray();
        double[] rising = IntStream.range(1, centre.length)
                .filter(i -> centre[i - 1] < 0 && centre[i] >= 0)
                .mapToDouble(i -> 1e-3 * (i - centre[i] / (centre[i] - centre[i - 1])))
                .toArray();
        assertEquals(423.4, 2 * Math.PI * (rising.length - 1) / (rising[rising.length - 1] - rising[0]), 1);
    }

    @Test
    void theFilesHoldEveryPointAndTheFieldsAtTheSpecialOnes() throws IOException {
        Run run = Run.solve(folder, PITCHFORK).ok();
        List<String> special = Files.readAllLines(folder.resolve("out/report.csv"));
        List<String> all = Files.readAllLines(folder.resolve("out/branches.csv"));
        assertEquals("branch,kind,r,unstable,frequency,norm,middle", all.getFirst());
        assertEquals(
                special, all.stream().filter(line -> !line.contains("regular")).toList());
        assertEquals(run.at("/points").size(), special.size() - 1);
        assertEquals(run.number("/branches/0/steps") + run.number("/branches/1/steps"), all.size() - 1);

        // The last point in the file is the end of the last branch, and a steady run may start from it.
        Path again = Files.createDirectory(folder.resolve("again"));
        String steady = PITCHFORK.substring(0, PITCHFORK.indexOf("[continuation]"));
        String last = all.getLast().substring(all.getLast().lastIndexOf(',') + 1);
        Run restarted = Run.solve(
                again, steady + "[data]\nend = \"../out/solution.nc:u[-1]\"\n[initial]\nu = \"end\"\n", "r=2");
        assertEquals(Double.parseDouble(last), restarted.report("middle"), 1e-12);
    }

    @Test
    void aSweepHasADiagramForEachMember() throws IOException {
        Run run = Run.solve(folder, PITCHFORK + "[sweep]\ns = [1, 4]\n").ok();
        assertEquals(
                2,
                run.number("/members/0/points/3/report/middle") / run.number("/members/1/points/3/report/middle"),
                1e-12);
        List<String> special = Files.readAllLines(folder.resolve("out/report.csv"));
        assertTrue(special.getLast().startsWith("1,4,1,at,1.5,0,"), special::toString);
    }

    @Test
    void slipsAreNamed() {
        Run.solve(folder, PITCHFORK, "domain.x.n=24 + r").ends(2, "domain.x.n", "is continued");
        Run.solve(folder, PITCHFORK, "continuation.parameter=R").ends(2, "'R' is not a parameter");
        Run.solve(folder, PITCHFORK, "continuation.range=[2]").ends(2, "two numbers");
        Run.solve(folder, PITCHFORK, "continuation.at=[3]").ends(2, "outside the range");
        Run.solve(folder, PITCHFORK + "swich = 1\n").ends(2, "'switch'");
    }

    @Test
    void aRunThatIsKilledEndsWithTheSameBits() throws IOException, InterruptedException {
        KillTest.assertSurvivesKills(
                folder,
                PITCHFORK.replace("[0, 2]", "[0, 10]").replace("n = 24", "n = 48")
                        + "[solver]\nmethod = \"iterative\"\nfft = \"java\"\ncheckpoint_seconds = 0.05\n");
    }
}
