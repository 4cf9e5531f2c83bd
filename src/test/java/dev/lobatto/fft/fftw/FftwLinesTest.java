package dev.lobatto.fft.fftw;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FftwLinesTest {
    @Property(tries = 150, seed = "1")
    void fourierLinesEqualTheirSums(@ForAll long seed) {
        assertArrayEquals(fourier(LineEngine.MATRIX, seed), fourier(LineEngine.FFTW, seed), 1e-13);
    }

    @Property(tries = 150, seed = "2")
    void trigonometricLinesEqualTheirSums(@ForAll long seed, @ForAll TrigonometricKind kind) {
        assertArrayEquals(
                trigonometric(LineEngine.MATRIX, kind, seed), trigonometric(LineEngine.FFTW, kind, seed), 2e-13);
    }

    @Test
    void closedLinesNeverReachNativeCode() {
        TrigonometricLines lines = LineEngine.FFTW.trigonometric(TrigonometricKind.DCT2, 1, 1, 1, 1, 1);
        lines.close();
        lines.close();
        double[] one = {1};
        assertThrows(IllegalStateException.class, () -> lines.apply(one, 0, one, new double[1], 0, one));
    }

    /** Returns one array that holds, with gaps, the inputs and outputs of a synthesis and of an analysis. */
    private static double[] fourier(LineEngine engine, long seed) {
        Random random = new Random(seed);
        int points = random.nextInt(1, 80);
        int modes = random.nextBoolean() ? points / 2 + 1 : random.nextInt(1, points / 2 + 2);
        int inner = random.nextBoolean() ? 1 : random.nextInt(1, 30);
        int outer = random.nextInt(1, 2 + 90 / inner);
        int part = outer * points * inner + 1;
        double[] all = random.doubles(6L * part + 1, -1, 1).toArray();
        double[] cos = random.doubles(modes).toArray();
        double[] sin = random.doubles(modes).toArray();
        try (FourierLines lines = engine.fourier(modes, points, outer, inner)) {
            for (int round = 0; round < 2; round++) {
                lines.synthesize(all, 1, cos, all, 1 + part, sin, all, 1 + 2 * part);
                lines.analyze(all, 1 + 3 * part, all, 1 + 4 * part, cos, all, 1 + 5 * part, sin);
            }
        }
        return all;
    }

    private static double[] trigonometric(LineEngine engine, TrigonometricKind kind, long seed) {
        Random random = new Random(seed);
        int length = random.nextInt(2, 80);
        int inputs = random.nextInt(1, length + 1);
        int outputs = random.nextInt(1, length + 1);
        int inner = random.nextBoolean() ? 1 : random.nextInt(1, 30);
        int outer = random.nextInt(1, 2 + 90 / inner);
        int part = outer * length * inner + 1;
        double[] all = random.doubles(2L * part + 1, -1, 1).toArray();
        double[] before = random.doubles(inputs).toArray();
        double[] after = random.doubles(outputs).toArray();
        try (TrigonometricLines lines = engine.trigonometric(kind, length, inputs, outputs, outer, inner)) {
            for (int round = 0; round < 2; round++) {
                lines.apply(all, 1, before, all, 1 + part, after);
            }
        }
        return all;
    }
}
