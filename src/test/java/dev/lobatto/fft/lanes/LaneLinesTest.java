package dev.lobatto.fft.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.MatrixFourierLines;
import dev.lobatto.fft.lines.MatrixTrigonometricLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaneLinesTest {
    private static final int MARGIN = 3;

    @Test
    void theReferenceSumsAKnownSeries() {
        double[] grid = new double[6];
        double[] weights = {1, 2};
        new MatrixFourierLines(2, 6, 1, 1)
                .synthesize(new double[] {5, 3, 0, 7}, 0, 2, new ModeWeights(weights, weights), grid, 0);
        for (int j = 0; j < 6; j++) {
            assertEquals(5 + 6 * Math.cos(Math.PI * j / 3) + 14 * Math.sin(Math.PI * j / 3), grid[j], 1e-13);
        }
    }

    @Test
    void fourierOfEveryLengthMatchesTheDirectSum() {
        for (int points = 1; points <= 256; points++) {
            checkFourier(points / 2 + 1, points, 1, 1, false);
            checkFourier(points / 3 + 1, points, 1, 2, false);
        }
    }

    @ParameterizedTest
    @EnumSource
    void trigonometricOfEveryLengthMatchesTheDirectSum(TrigonometricKind kind) {
        for (int length = kind == TrigonometricKind.DCT1 ? 2 : 1; length <= 256; length++) {
            checkTrigonometric(kind, length, length, length, 1, 1 + length % 3 / 2, false);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {384, 578, 768, 1001, 1024, 2042, 2053, 4096, 4913})
    void longLinesMatchTheDirectSum(int points) {
        checkFourier(points / 2 + 1, points, 1, 1, true);
        checkFourier(points / 3, points, 1, 2, false);
    }

    @Property(tries = 60, seed = "2")
    void vectorsGiveTheBitsOfScalarsForAnyShape(
            @ForAll @IntRange(min = 2, max = 150) int length,
            @ForAll @IntRange(min = 1, max = 11) int outer,
            @ForAll @IntRange(min = 1, max = 11) int inner,
            @ForAll TrigonometricKind kind,
            @ForAll long seed) {
        Random random = new Random(seed);
        checkFourier(1 + random.nextInt(length / 2 + 1), length, outer, inner, true);
        checkTrigonometric(kind, length, 1 + random.nextInt(length), 1 + random.nextInt(length), outer, inner, true);
    }

    @ParameterizedTest
    @CsvSource({"128, 384, 1, 8", "128, 384, 9, 1", "3, 6, 1, 45001"})
    void vectorsGiveTheBitsOfScalarsInEachLayout(int modes, int points, int outer, int inner) {
        checkFourier(modes, points, outer, inner, true);
    }

    private static void checkFourier(int modes, int points, int outer, int inner, boolean vectors) {
        String shape = modes + " modes on " + outer + " x " + points + " x " + inner;
        int lines = outer * inner;
        double[][] exact = fourier(new MatrixFourierLines(modes, points, outer, inner), modes, points, lines);
        double[][] fast = fourier(LineEngine.JAVA_SCALAR.fourier(modes, points, outer, inner), modes, points, lines);
        for (int part = 0; part < exact.length; part++) {
            assertClose(exact[part], fast[part], points, shape);
        }
        if (vectors) {
            FourierLines vector = new LaneFourierLines(modes, points, outer, inner, Backend.COLD_VECTOR, new Crew(3));
            assertArrayEquals(fast, fourier(vector, modes, points, lines), shape);
        }
    }

    private static void checkTrigonometric(
            TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner, boolean vectors) {
        String shape = kind + " " + inputs + " to " + outputs + " of " + outer + " x " + length + " x " + inner;
        int lines = outer * inner;
        double[] exact = apply(
                new MatrixTrigonometricLines(kind, length, inputs, outputs, outer, inner), inputs, outputs, lines);
        double[] fast = apply(
                LineEngine.JAVA_SCALAR.trigonometric(kind, length, inputs, outputs, outer, inner),
                inputs,
                outputs,
                lines);
        assertClose(exact, fast, length, shape);
        if (vectors) {
            var vector = new LaneTrigonometricLines(
                    kind, length, inputs, outputs, outer, inner, Backend.COLD_VECTOR, new Crew(3));
            assertArrayEquals(fast, apply(vector, inputs, outputs, lines), shape);
        }
    }

    /** Returns a synthesis and an analysis of seeded data, each made after a run that leaves other data behind. */
    static double[][] fourier(FourierLines lines, int modes, int points, int count) {
        Random random = new Random(points);
        int plane = modes * count;
        double[][] in = {noise(random, 2 * plane), noise(random, points * count)};
        double[][] kept = {in[0].clone(), in[1].clone()};
        ModeWeights weights = new ModeWeights(
                random.doubles(modes, 1, 2).toArray(),
                random.doubles(modes, -2, -1).toArray());
        ModeWeights exchanged = new ModeWeights(weights.sine(), weights.cosine());
        double[][] out = {blank(2 * plane), blank(points * count)};
        lines.synthesize(in[0], plane, 0, exchanged, out[1], MARGIN);
        lines.analyze(in[1], 0, out[0], MARGIN + plane, MARGIN, exchanged);
        lines.synthesize(in[0], 1, plane + 2, weights, out[1], MARGIN);
        lines.analyze(in[1], 1, out[0], MARGIN, MARGIN + plane, weights);
        assertArrayEquals(kept, in);
        return out;
    }

    static double[] apply(TrigonometricLines lines, int inputs, int outputs, int count) {
        Random random = new Random(inputs);
        double[] in = noise(random, inputs * count);
        double[] kept = in.clone();
        double[] inWeights = random.doubles(inputs, 1, 2).toArray();
        double[] outWeights = random.doubles(outputs, 1, 2).toArray();
        double[] out = blank(outputs * count);
        lines.apply(in, 0, inWeights, out, MARGIN, outWeights);
        lines.apply(in, 2, inWeights, out, MARGIN, outWeights);
        assertArrayEquals(kept, in);
        return out;
    }

    private static double[] noise(Random random, int length) {
        return random.doubles(length + 2L, -1, 1).toArray();
    }

    /** Returns an output full of NaN, between margins of zeros that must survive. */
    private static double[] blank(int length) {
        double[] array = new double[length + 2 * MARGIN];
        Arrays.fill(array, MARGIN, MARGIN + length, Double.NaN);
        return array;
    }

    /** Compares in the root-mean-square sense. The rounding of a direct sum grows as the root of its length. */
    private static void assertClose(double[] exact, double[] actual, int length, String shape) {
        double error = 0;
        double size = 0;
        for (int i = 0; i < exact.length; i++) {
            error = Math.hypot(error, exact[i] - actual[i]);
            size = Math.hypot(size, exact[i]);
        }
        assertTrue(error <= (1.5e-15 + 1e-16 * Math.sqrt(length)) * size, shape + ": error " + error / size);
    }
}
