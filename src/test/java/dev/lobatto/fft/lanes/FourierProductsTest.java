package dev.lobatto.fft.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.MatrixFourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FourierProductsTest {
    private static final int[] POINTS = {2, 16, 24, 30, 44, 48, 100, 128, 176, 192, 240, 384, 512};

    @Property(tries = 70, seed = "3")
    void equalsSynthesisThenKernelThenAnalysis(
            @ForAll @IntRange(min = 1, max = 3) int inputs,
            @ForAll @IntRange(min = 1, max = 3) int outputs,
            @ForAll boolean batch,
            @ForAll long seed) {
        Random random = new Random(seed);
        int points = POINTS[random.nextInt(POINTS.length)];
        int modes = points / (2 + random.nextInt(2)) + 1;
        int lanes = batch ? Lanes.width() : 1;
        int outer = batch || random.nextBoolean() ? 2 : 11;
        Assume.that(FourierProducts.suits(modes, points, outer, lanes, Backend.COLD_VECTOR));
        KernelBuilder kernel = kernel(lanes, inputs, outputs, random);
        double[] uniforms = random.doubles(lanes).toArray();

        int slots = inputs + outputs;
        int plane = outer * modes * lanes;
        double[][] grids = new double[slots][outer * points * lanes];
        double[][] series = new double[slots][];
        double[][] weights = new double[2 * slots][];
        Arrays.setAll(series, slot -> random.doubles(2L * plane, -0.1, 0.1).toArray());
        Arrays.setAll(
                weights,
                i -> random.nextBoolean()
                        ? random.doubles(modes, -1, 1).toArray()
                        : Arrays.stream(new double[modes])
                                .map(zero -> i % 3 == 0 ? -1 : 1)
                                .toArray());
        List<ModeWeights> fixed = new ArrayList<>();
        for (int slot = 0; slot < slots; slot++) {
            fixed.add(new ModeWeights(weights[2 * slot], weights[2 * slot + 1]));
        }
        FourierProducts products = new FourierProducts(
                modes,
                points,
                outer,
                fixed.subList(0, inputs),
                kernel,
                fixed.subList(inputs, slots),
                Backend.COLD_VECTOR);
        for (int slot = 0; slot < slots; slot++) {
            products.bind(slot, series[slot], 0, series[slot], plane);
        }
        products.run(uniforms, 0, products.tiles());

        try (FourierLines lines = new MatrixFourierLines(modes, points, outer, lanes)) {
            for (int slot = 0; slot < inputs; slot++) {
                lines.synthesize(series[slot], 0, plane, fixed.get(slot), grids[slot], 0);
            }
            kernel.build(Backend.INTERPRETED).run(grids, new int[slots], uniforms, grids[0].length);
            for (int slot = inputs; slot < slots; slot++) {
                double[] expected = new double[2 * plane];
                lines.analyze(grids[slot], 0, expected, 0, plane, fixed.get(slot));
                assertArrayEquals(expected, series[slot], 1e-13);
            }
        }
    }

    private static KernelBuilder kernel(int lanes, int inputs, int outputs, Random random) {
        KernelBuilder kernel = new KernelBuilder(lanes);
        for (int output = 0; output < outputs; output++) {
            int x = kernel.load(random.nextInt(inputs));
            int product = kernel.multiply(x, kernel.load(random.nextInt(inputs)));
            int value = switch (random.nextInt(6)) {
                case 0 -> x;
                case 1 -> kernel.negate(x);
                case 2 -> kernel.multiply(kernel.constant(0.3), product);
                case 3 -> kernel.fma(kernel.uniform(0), product, x);
                case 4 -> kernel.apply(StrictMath::cos, x);
                default -> product;
            };
            kernel.store(inputs + output, value);
        }
        return kernel;
    }
}
