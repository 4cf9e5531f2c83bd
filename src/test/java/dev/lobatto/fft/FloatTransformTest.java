package dev.lobatto.fft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FloatTransformTest {
    static List<Transform> transforms() {
        return List.of(
                Transform.of(TransformKind.COMPLEX, 256),
                Transform.of(TransformKind.COMPLEX, 67),
                Transform.of(TransformKind.COMPLEX, 81).inverse().normalised(),
                Transform.of(TransformKind.COMPLEX, 17, 20),
                Transform.of(TransformKind.REAL, 200),
                Transform.of(TransformKind.REAL, 384).inverse(),
                Transform.of(TransformKind.REAL, 9, 4, 36),
                Transform.of(TransformKind.REAL, 12)
                        .batched(19, BatchLayout.INNERMOST)
                        .inverse(),
                Transform.of(TransformKind.COSINE_II, 20).batched(17, BatchLayout.OUTERMOST),
                Transform.of(TransformKind.SINE_I, 35));
    }

    @ParameterizedTest
    @MethodSource("transforms")
    void floatsAgreeWithDoublesToTheirRounding(Transform transform) {
        Random random = new Random(1);
        float[] input = new float[transform.inputLength()];
        double[] wide = new double[input.length];
        for (int i = 0; i < input.length; i++) {
            input[i] = (float) random.nextGaussian();
            wide[i] = input[i];
        }
        float[] kept = input.clone();
        try (TransformPlan plan = transform.plan(FftBackend.JAVA)) {
            double[] expected = plan.execute(wide);
            float[] output = new float[expected.length];
            plan.execute(input, output);
            assertArrayEquals(kept, input);
            double miss = 0;
            double size = 0;
            for (int i = 0; i < output.length; i++) {
                miss = Math.hypot(miss, output[i] - expected[i]);
                size = Math.hypot(size, expected[i]);
            }
            assertEquals(0, miss / size, 3e-7);

            float[] data = Arrays.copyOf(input, Math.max(input.length, output.length));
            plan.executeInPlace(data);
            assertArrayEquals(output, Arrays.copyOf(data, output.length));
        }
    }

    @Test
    void wrongArraysAndClosedPlansAreRefused() {
        TransformPlan plan = Transform.of(TransformKind.COMPLEX, 4).plan();
        float[] right = new float[8];
        String message = assertThrows(InvalidInputException.class, () -> plan.execute(new float[7], right))
                .getMessage();
        assertTrue(message.contains("7 floats"), message);
        assertThrows(InvalidInputException.class, () -> plan.execute(right, right));
        assertThrows(InvalidInputException.class, () -> plan.executeInPlace(new float[9]));
        plan.close();
        assertThrows(IllegalStateException.class, () -> plan.executeInPlace(right));
    }
}
