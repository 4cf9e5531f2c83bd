package dev.lobatto.codegen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.numerics.MultiplyAdd;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SingleKernelTest {
    private static KernelBuilder describe(int lanes, boolean calls) {
        KernelBuilder k = new KernelBuilder(lanes);
        int x = k.load(0);
        int y = k.fma(k.uniform(1), k.sqrt(k.abs(x)), k.divide(k.negate(x), k.constant(0.3)));
        y = k.max(k.subtract(y, k.uniform(0)), k.min(x, k.multiply(y, y)));
        k.store(1, calls ? k.add(k.apply(Math::tanh, y), x) : y);
        return k;
    }

    private static float byHand(float x, float first, float second, boolean calls) {
        float root = (float) Math.sqrt(Math.abs(x));
        float y = MultiplyAdd.isFused() ? Math.fma(second, root, -x / 0.3f) : second * root + -x / 0.3f;
        y = Math.max(y - first, Math.min(x, y * y));
        return calls ? (float) Math.tanh(y) + x : y;
    }

    /** A kernel that was built for doubles is recorded on shadows, with the bits of float arithmetic in Java. */
    @ParameterizedTest
    @EnumSource(names = {"INTERPRETED", "SCALAR", "COLD_VECTOR"})
    void shadowsGiveTheBitsOfFloats(Backend backend) {
        for (int lanes : new int[] {1, Lanes.width(), Precision.SINGLE.width()}) {
            for (boolean calls : new boolean[] {false, true}) {
                int count = lanes == 1 ? 149 : 9 * lanes;
                double[] x = new Random(lanes).doubles(count + 3, -2, 2).toArray();
                double[] uniforms = new Random(7).doubles(2L * lanes).toArray();
                double[] y = new double[count];
                Shadows shadows = new Shadows();
                Script script = new Script(shadows);
                describe(lanes, calls)
                        .build(backend)
                        .record(script, new double[][] {x, y}, new int[] {3, 0}, uniforms, count);
                assertFalse(shadows.areBypassed());
                shadows.load();
                script.run();
                for (int i = 0; i < count; i++) {
                    assertEquals(
                            byHand(
                                    (float) x[3 + i],
                                    (float) uniforms[i % lanes],
                                    (float) uniforms[lanes + i % lanes],
                                    calls),
                            Precision.get(shadows.of(y), i));
                }
            }
        }
    }

    @Test
    void doublesTakeAsManyLanesAsFloatsFill() {
        int lanes = Precision.SINGLE.width();
        KernelBuilder k = new KernelBuilder(lanes);
        k.store(0, k.uniform(1));
        double[] uniforms = new Random(1).doubles(2L * lanes).toArray();
        double[] y = new double[3 * lanes];
        k.build(Backend.COLD_VECTOR).run(new double[][] {y}, new int[1], uniforms, y.length);
        for (int i = 0; i < y.length; i++) {
            assertEquals(uniforms[lanes + i % lanes], y[i]);
        }
    }

    @Test
    void workOnDoublesBypassesTheShadows() {
        Shadows shadows = new Shadows();
        new Script(shadows).add(() -> {});
        assertTrue(shadows.areBypassed());
    }
}
