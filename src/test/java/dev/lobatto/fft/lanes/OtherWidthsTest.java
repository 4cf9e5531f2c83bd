package dev.lobatto.fft.lanes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.fft.lines.SumKind;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM has one vector width, so the others run in JVMs of their own and report a digest of their results. */
public class OtherWidthsTest {
    private static final String SCALAR_DIGEST = "digest " + digest(Backend.SCALAR);

    public static void main(String[] args) {
        System.out.println("width " + Lanes.width() + ", digest " + digest(Backend.COLD_VECTOR));
    }

    @Test
    void thisWidthGivesTheBitsOfScalars() {
        assertEquals(SCALAR_DIGEST, "digest " + digest(Backend.COLD_VECTOR));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void narrowerVectorsGiveTheSameBits(int width) throws Exception {
        int expected = Math.min(width, Lanes.width());
        String output = run("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=" + expected * Double.BYTES);
        assertTrue(output.contains("width " + expected + ", " + SCALAR_DIGEST), output);
    }

    @Test
    void loopsThatCheckNoBoundsGiveTheSameBits() throws Exception {
        String output = run("--add-modules=jdk.incubator.vector", "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0");
        assertTrue(output.contains(SCALAR_DIGEST), output);
    }

    @Test
    void withoutTheModuleTheBitsAreTheSameAndThereIsOneWarning() throws Exception {
        String output = run();
        assertTrue(output.contains("width 1, " + SCALAR_DIGEST), output);
        assertEquals(
                1, output.lines().filter(line -> line.contains("--add-modules")).count(), output);
    }

    private static String run(String... flags) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), OtherWidthsTest.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }

    private static int digest(Backend backend) {
        List<double[]> results = new ArrayList<>();
        for (TransformProblem transform : List.of(
                new TransformProblem(SumKind.Exponential.COMPLEX, new int[] {5, 9, 17}, 1, false, true),
                TransformProblem.ofLines(SumKind.Exponential.COMPLEX, 67, 1, true),
                TransformProblem.ofLines(SumKind.Exponential.REAL, 200, 1, true),
                TransformProblem.ofLines(SumKind.Exponential.REAL, 81, 1, false),
                TransformProblem.ofLines(SumKind.Exponential.REAL, 180, 1, true),
                TransformProblem.ofLines(SumKind.Exponential.REAL, 16, 17, true),
                TransformProblem.ofLines(TrigonometricKind.DST3, 136, 1, true),
                TransformProblem.ofLines(TrigonometricKind.DCT2, 37, 1, true),
                new TransformProblem(SumKind.Exponential.REAL, new int[] {10, 24}, 1, false, false),
                new TransformProblem(SumKind.Exponential.REAL, new int[] {9, 6}, 3, true, true),
                new TransformProblem(TrigonometricKind.DCT2, new int[] {9, 20}, 1, false, true))) {
            double[] input = new Random(1).doubles(transform.inputLength()).toArray();
            double[] output = new double[transform.outputLength()];
            new LaneTransform(transform, backend).execute(input, 0, output, 0);
            results.add(output);
            if (transform.isHermitian() && transform.forward()) {
                Object floats = Precision.SINGLE.newArray(output.length);
                new LaneTransform(transform, backend.inSingle()).execute(Precision.SINGLE.of(input), 0, floats, 0);
                results.add(new double[output.length]);
                Precision.copy(floats, 0, results.getLast(), 0, output.length);
            }
        }
        KernelBuilder builder = new KernelBuilder(1);
        builder.store(0, builder.fma(builder.load(0), builder.uniform(0), builder.sqrt(builder.constant(2))));
        builder.build(backend).run(new double[][] {results.getFirst()}, new int[] {1}, new double[] {0.3}, 37);
        return Arrays.deepHashCode(results.toArray());
    }
}
