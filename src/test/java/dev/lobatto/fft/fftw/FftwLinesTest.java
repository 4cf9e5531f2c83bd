package dev.lobatto.fft.fftw;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.MatrixFourierLines;
import dev.lobatto.fft.lines.MatrixTrigonometricLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FftwLinesTest {
    @Property(tries = 150, seed = "1")
    void fourierLinesEqualTheirSums(@ForAll long seed) {
        assertArrayEquals(fourier(false, seed), fourier(true, seed), 1e-13);
    }

    @Property(tries = 150, seed = "2")
    void trigonometricLinesEqualTheirSums(@ForAll long seed, @ForAll TrigonometricKind kind) {
        assertArrayEquals(trigonometric(false, kind, seed), trigonometric(true, kind, seed), 2e-13);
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
    private static double[] fourier(boolean fftw, long seed) {
        Random random = new Random(seed);
        int points = random.nextInt(1, 80);
        int modes = random.nextBoolean() ? points / 2 + 1 : random.nextInt(1, points / 2 + 2);
        int inner = random.nextBoolean() ? 1 : random.nextInt(1, 30);
        int outer = random.nextInt(1, 2 + 90 / inner);
        int part = outer * points * inner + 1;
        double[] all = random.doubles(6L * part + 1, -1, 1).toArray();
        ModeWeights weights = new ModeWeights(
                random.doubles(modes).toArray(), random.doubles(modes).toArray());
        try (FourierLines lines = fftw
                ? LineEngine.FFTW.fourier(modes, points, outer, inner)
                : new MatrixFourierLines(modes, points, outer, inner)) {
            for (int round = 0; round < 2; round++) {
                lines.synthesize(all, 1, 1 + part, weights, all, 1 + 2 * part);
                lines.analyze(all, 1 + 3 * part, all, 1 + 4 * part, 1 + 5 * part, weights);
            }
        }
        return all;
    }

    private static double[] trigonometric(boolean fftw, TrigonometricKind kind, long seed) {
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
        try (TrigonometricLines lines = fftw
                ? LineEngine.FFTW.trigonometric(kind, length, inputs, outputs, outer, inner)
                : new MatrixTrigonometricLines(kind, length, inputs, outputs, outer, inner)) {
            for (int round = 0; round < 2; round++) {
                lines.apply(all, 1, before, all, 1 + part, after);
            }
        }
        return all;
    }
}
