package dev.lobatto.batch.checkpoint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.lobatto.cli.Main;
import dev.lobatto.cli.Run;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.data.DataFile;
import dev.lobatto.problem.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checkpoints of format versions 1 to 3, the first written with 512-bit vectors and FFTW's AVX code, resume in every release and on every
 * machine. If this fails, the format has changed: give it a new version, and keep reading these files.
 */
class StoredCheckpointsTest {
    private static final Path STORED = Path.of("src/test/resources");

    @TempDir
    Path folder;

    /** Copies a stored run, and returns the arguments that resume it. */
    private String[] restore(String name) throws IOException {
        return restore(1, name);
    }

    private String[] restore(int version, String name) throws IOException {
        try (Stream<Path> files = Files.list(STORED.resolve("format-" + version + "/checkpoints/" + name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        String problem = folder.resolve("problem.toml").toString();
        return new String[] {"run", problem, "--out", folder.toString(), "--resume", "--json", "--no-plots"};
    }

    private Run resumeWithoutVectorsOrFftw(String name) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of("-Dlobatto.fftw=none", Main.class.getName()));
        arguments.addAll(List.of(restore(name)));
        return Run.java(arguments.toArray(String[]::new)).ok();
    }

    private double[] column(int index) throws IOException {
        return Files.readAllLines(folder.resolve("report.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }

    private void doubleTheState() throws IOException {
        Path file = folder.resolve("checkpoint.state");
        StateFile state = StateFile.read(file);
        state.numbers().forEach((key, values) -> {
            if (key.matches("state|history.(state|forcing).*")) {
                Arrays.setAll(values, i -> 2 * values[i]);
            }
        });
        state.write(file, folder.resolve("checkpoint.part"), false);
    }

    /** The equations are linear, so doubling the stored state doubles what follows, unless the run starts afresh. */
    @ParameterizedTest
    @ValueSource(strings = {"multistep", "adaptive"})
    void aTimeRunGoesOnFromItsState(String name) throws IOException {
        String[] arguments = restore(name);
        doubleTheState();
        Run.of(arguments).ok();
        double decay = Math.exp(name.equals("multistep") ? -0.5 : -0.25);
        assertArrayEquals(new double[] {0, 0.25, 0.5, 0.75, 1}, column(0));
        assertArrayEquals(
                new double[] {1, decay, 2 * Math.pow(decay, 2), 2 * Math.pow(decay, 3), 2 * Math.pow(decay, 4)},
                column(1),
                name.equals("multistep") ? 1e-11 : 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "courant", "adaptive"})
    void aRunOfVersionTwoGoesOnAcrossAJump(String name) throws IOException {
        String[] arguments = restore(2, name);
        doubleTheState();
        Run.of(arguments).ok();
        double[] exact = {1, Math.exp(-0.15), 2 * Math.exp(-0.4), 2 * Math.exp(-0.5), 2 * Math.exp(-0.5)};
        assertArrayEquals(exact, column(1), name.equals("fixed") ? 2e-4 : 1e-7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "sweep"})
    void theErrorOfTheEarlierStepsIsKept(String name) throws IOException {
        String[] arguments = restore(2, name);
        String key = name.equals("sweep") ? "/members/0/step_error" : "/step_error";
        double resumed = Run.of(arguments).ok().number(key);
        arguments[4] = "--overwrite";
        assertTrue(resumed > 0);
        assertEquals(Run.of(arguments).ok().number(key), resumed, 1e-4 * resumed);
    }

    /**
     * Two members have finished, and the third is under way. Its state is doubled, so its result shows that it went on from
     * there. The members are Sobol points in one run, and a Latin hypercube in the other, which saves no fields.
     */
    @ParameterizedTest
    @ValueSource(strings = {"sweep", "reports"})
    void aMemberOfVersionThreeGoesOnFromItsState(String name) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(restore(3, name)));
        arguments.addAll(name.equals("reports") ? List.of("--no-fields") : List.of());
        Problem problem = ProblemFile.read(folder.resolve("problem.toml"), List.of(), _ -> {})
                .problem();
        Path file = folder.resolve("checkpoint.state");
        Annex annex = StateFile.read(file, (_, ending) -> Annex.read(ending, new ResultCodec(problem)));
        double[] state =
                annex.blocks().getFirst().snapshot().orElseThrow().numbers().get("state");
        Arrays.setAll(state, i -> 2 * state[i]);
        StateFile.read(file)
                .write(
                        file,
                        folder.resolve("checkpoint.part"),
                        false,
                        out -> annex.write(out, new ResultCodec(problem)));
        Run run = Run.of(arguments.toArray(String[]::new)).ok();
        double mean = 0;
        for (int member = 0; member < 3; member++) {
            double peak = (member == 2 ? 2 : 1) * Math.exp(-run.number("/members/" + member + "/parameters/nu"));
            assertEquals(peak, run.number("/members/" + member + "/report/peak"), 1e-10);
            mean += peak / 3;
        }
        if (name.equals("sweep")) {
            double[] last = DataFile.read(folder.resolve("solution.nc"), "u_mean", List.of(4), List.of("x"))
                    .parts()
                    .getFirst();
            assertEquals(mean, last[2], 1e-10);
        }
    }

    @Test
    void aSingleRunOfVersionThreeCompletesItsFile() throws IOException {
        Run.of(restore(3, "single")).ok();
        for (int frame = 0; frame <= 4; frame++) {
            double[] u = DataFile.read(folder.resolve("solution.nc"), "u", List.of(frame), List.of("x"))
                    .parts()
                    .getFirst();
            assertEquals(Math.exp(-frame / 4.0), u[2], 1e-10);
            assertEquals(Math.exp(-frame / 4.0), column(1)[frame], 1e-10);
        }
    }

    @Test
    void withoutItsTransformsItSaysSo() throws IOException, InterruptedException {
        Run run = resumeWithoutVectorsOrFftw("multistep");
        assertEquals(Math.exp(-2), run.report("peak"), 1e-11);
        assertEquals(List.of("other-plan"), run.warnings());
    }

    @Test
    void aSweepGoesOnWithOtherLanes() throws IOException, InterruptedException {
        Run run = resumeWithoutVectorsOrFftw("sweep");
        assertEquals(19, run.at("/members").size());
        for (int member = 0; member < 19; member++) {
            double nu = 0.1 * Math.pow(20, member / 18.0);
            assertEquals(Math.exp(-nu), run.number("/members/" + member + "/report/peak"), 1e-14);
        }
    }

    @Test
    void aContinuationCompletesItsDiagram() throws IOException {
        String[] arguments = restore("continuation");
        assertTrue(StateFile.read(folder.resolve("checkpoint.state")).numbers().values().stream()
                .anyMatch(branches -> branches.length > 1000));
        Run run = Run.of(arguments).ok();
        List<Double> crossings = new ArrayList<>();
        int bent = 0;
        for (JsonNode point : run.at("/points")) {
            assertEquals(0, point.at("/report/balance").doubleValue(), 1e-8);
            if (point.get("kind").asText().equals("branch")) {
                crossings.add(point.get("parameter").doubleValue());
            }
            bent += point.at("/report/size").doubleValue() > 1 ? 1 : 0;
        }
        assertArrayEquals(
                new double[] {1, 4}, crossings.stream().mapToDouble(r -> r).toArray(), 1e-8);
        assertEquals(2, bent, "both sides of the first pitchfork pass r = 2");
        assertEquals(
                List.of("complete", "complete", "complete"), run.at("/branches").findValuesAsText("status"));
    }

    @Test
    void otherDataAreRefusedButTheirRoundingIsNot() throws IOException {
        String[] arguments = restore("multistep");
        Path start = folder.resolve("start.npy");
        byte[] bytes = Files.readAllBytes(start);
        bytes[bytes.length - 6] ^= 0x40;
        Files.write(start, bytes);
        Run.of(arguments).ends(2, "the values of data.start");
        bytes[bytes.length - 6] ^= 0x40;
        bytes[bytes.length - 8] ^= 0x07;
        Files.write(start, bytes);
        assertEquals(Math.exp(-2), Run.of(arguments).report("peak"), 1e-11);
    }

    @Test
    void aLaterVersionIsRefusedAndKept() throws IOException {
        String[] arguments = restore("sweep");
        Path file = folder.resolve("checkpoint.state");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putLong(8, 4);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, bytes.limit() - Long.BYTES);
        Files.write(
                file,
                bytes.putLong(bytes.limit() - Long.BYTES, checksum.getValue()).array());
        Run.of(arguments).ends(2, "format version 4");
        assertArrayEquals(bytes.array(), Files.readAllBytes(file));
    }
}
