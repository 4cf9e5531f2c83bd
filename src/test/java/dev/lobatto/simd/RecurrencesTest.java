package dev.lobatto.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Random;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RecurrencesTest {
    @Property(tries = 200, seed = "1")
    void vectorKernelsGiveTheBitsOfTheirTwins(
            @ForAll @IntRange(min = 1, max = 12) int terms, @ForAll @IntRange(min = 1, max = 150) int lanes) {
        Random random = new Random(31L * terms + lanes);
        double[] table = random.doubles(4L * terms + 4, -1, 1).toArray();
        double[] series = random.doubles(terms, -1, 1).toArray();
        double[] points = random.doubles(lanes, -1, 1).toArray();
        double[] many = random.doubles((long) terms * lanes, -1, 1).toArray();
        int from = random.nextInt(Math.min(lanes, 3));
        assertTwins(lanes, (kernels, out) -> kernels.chebyshevSum(series, points, out, from, lanes));
        assertTwins(lanes, (kernels, out) -> kernels.clenshawSum(table, series, points, out, from, lanes));
        assertTwins(many.length, (kernels, out) -> kernels.derivative(table, many, out, terms, lanes, from, lanes));
        assertTwins(
                many.length + lanes, (kernels, out) -> kernels.integral(table, many, out, terms, lanes, from, lanes));
    }

    private static void assertTwins(int length, BiConsumer<Recurrences, double[]> kernel) {
        assertNotEquals(Recurrences.of(false).getClass(), Recurrences.of(true).getClass());
        double[] scalar = new Random(0).doubles(length).toArray();
        double[] vector = scalar.clone();
        kernel.accept(Recurrences.of(false), scalar);
        kernel.accept(Recurrences.of(true), vector);
        assertArrayEquals(scalar, vector);
    }
}
