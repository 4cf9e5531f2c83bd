package dev.lobatto.tensor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.crew.Crew;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TensorMapTest {
    /** A map, and the matrix that defines it. */
    private record Twin(LineMap map, Dense.Entries matrix) {}

    @Property(tries = 60, seed = "3")
    void aProductOfMapsEqualsTheirMatricesAppliedInTurn(@ForAll long seed) {
        Random random = new Random(seed);
        Shape shape = new Shape(random.ints(random.nextInt(1, 4), 2, 22).toArray());
        List<Twin> twins =
                Arrays.stream(shape.extents()).mapToObj(n -> anyMap(n, random)).toList();
        int skipped = random.nextInt(-1, shape.rank());
        double[] given = random.doubles(shape.size(), -1, 1).toArray();
        double[] expected = given;
        for (int axis = 0; axis < shape.rank(); axis++) {
            if (axis != skipped) {
                double[] next = new double[given.length];
                AxisMatrix.of(shape.extent(axis), shape.extent(axis), twins.get(axis).matrix)
                        .addProduct(1, expected, 0, next, 0, shape.outer(axis), shape.inner(axis));
                expected = next;
            }
        }
        try (TensorMap map = new TensorMap(shape, skipped, axis -> twins.get(axis).map, workload(1, 1))) {
            double[] input = given.clone();
            double[] output = new double[given.length + 3];
            map.apply(input, 0, output, 3);
            assertArrayEquals(given, input);
            map.apply(input, 0, input, 0);
            assertArrayEquals(expected, input, 1e-13 * Matrices.largestMagnitude(expected));
            assertArrayEquals(input, Arrays.copyOfRange(output, 3, output.length));
        }
    }

    @Test
    void threadsChangeNoBitAndVectorCodeOnlyTheRounding() {
        Random random = new Random(1);
        Shape shape = new Shape(new int[] {33, 34, 35});
        List<LineMap> maps = Arrays.stream(shape.extents())
                .mapToObj(n -> blocks(n, ParitySplit.MIRROR, ParitySplit.MIRROR, random).map)
                .toList();
        double[] given = random.doubles(shape.size(), -1, 1).toArray();
        List<double[]> results = new ArrayList<>();
        for (Workload workload : List.of(workload(1, 1), workload(3, 1), workload(1, 1e4))) {
            try (TensorMap map = new TensorMap(shape, -1, maps::get, workload)) {
                results.add(new double[given.length]);
                map.apply(given, 0, results.getLast(), 0);
            }
        }
        assertArrayEquals(results.get(0), results.get(1));
        assertArrayEquals(results.get(0), results.get(2), 1e-12);
    }

    private static Workload workload(int threads, double repeats) {
        return new Workload(new Crew(threads), LineEngine.JAVA_SCALAR, repeats);
    }

    private static Twin anyMap(int n, Random random) {
        ParitySplit[] splits = ParitySplit.values();
        double[] before = random.doubles(n).toArray();
        double[] after = random.doubles(n).toArray();
        return switch (random.nextInt(6)) {
            case 0 -> new Twin(new FourierMap(n, false), (j, k) -> wave(n, j, k));
            case 1 ->
                new Twin(new FourierMap(n, true), (k, j) -> (k == 0 || 2 * k == n ? 1.0 : 2.0) / n * wave(n, j, k));
            case 2 ->
                new Twin(
                        new TrigonometricMap(TrigonometricKind.DST1, before, after),
                        (k, j) -> 2 * after[k] * before[j] * Math.sin(Math.PI * (j + 1) * (k + 1) / (n + 1)));
            default -> blocks(n, splits[random.nextInt(3)], splits[random.nextInt(3)], random);
        };
    }

    private static double wave(int n, int point, int coefficient) {
        double angle = 2 * Math.PI * (point * FourierMap.wavenumber(n, coefficient) % n) / n;
        return coefficient <= n / 2 ? Math.cos(angle) : Math.sin(angle);
    }

    private static Twin blocks(int n, ParitySplit input, ParitySplit output, Random random) {
        int evens = (n + 1) / 2;
        Dense diagonal = Dense.of(n, n, (i, j) -> (i < evens) == (j < evens) ? random.nextDouble(-1, 1) : 0);
        List<Dense> blocks = List.of(
                Dense.of(evens, evens, diagonal::at),
                Dense.of(n / 2, n / 2, (i, j) -> diagonal.at(evens + i, evens + j)));
        Dense matrix = splitting(n, output).solve(diagonal.times(splitting(n, input)));
        return new Twin(new DenseMap(n, input, blocks, output), matrix::at);
    }

    private static Dense splitting(int n, ParitySplit split) {
        return Dense.of(n, n, (place, k) -> {
            int part = place / ((n + 1) / 2);
            int j = place % ((n + 1) / 2);
            return switch (split) {
                case NONE -> place == k ? 1 : 0;
                case PARITY -> k == 2 * j + part ? 1 : 0;
                case MIRROR -> (k == n - 1 - j ? 0.5 : 0) + (k == j ? 0.5 - part : 0);
            };
        });
    }
}
