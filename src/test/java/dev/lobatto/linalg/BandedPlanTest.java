package dev.lobatto.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BandedPlanTest {
    private static final BandedMatrix SECOND_DIFFERENCE = BandedMatrix.of(50, 1, 1, (i, j) -> i == j ? -2 : 1);

    @Property(tries = 400, seed = "1")
    void leavesASmallResidual(@ForAll long seed, @ForAll boolean shared, @ForAll boolean dominant) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(16);
        int systems = 1 + random.nextInt(40);
        int widest = 2 + random.nextInt(3);
        List<BandedMatrix> matrices = Stream.generate(() -> BandedMatrix.of(
                        size,
                        random.nextInt(widest),
                        random.nextInt(widest),
                        (i, j) -> random.nextDouble(-1, 1) + (i != j ? 0 : dominant ? 8 : 1.1)))
                .limit(systems)
                .toList();
        double[] b = random.doubles((long) size * systems, -1, 1).toArray();
        try (BandedPlan plan =
                shared ? BandedPlan.shared(matrices.getFirst(), systems) : BandedPlan.separate(matrices)) {
            double[] x = plan.execute(b);
            for (int s = 0; s < systems; s++) {
                double[] solution = member(x, s, systems);
                double scale = 1 + Arrays.stream(solution).map(Math::abs).max().orElseThrow();
                assertArrayEquals(
                        member(b, s, systems), matrices.get(shared ? 0 : s).times(solution), 1e-14 * scale);
            }
        }
    }

    @Test
    void pivotsOnlyWhereItMust() {
        BandedMatrix exchange = BandedMatrix.tridiagonal(new double[] {1}, new double[] {0, 0}, new double[] {2});
        try (BandedPlan pivoted = BandedPlan.shared(exchange, 1);
                BandedPlan plain = BandedPlan.shared(SECOND_DIFFERENCE, 1)) {
            assertArrayEquals(new double[] {5, 3}, pivoted.execute(new double[] {6, 5}));
            assertTrue(pivoted.describe().contains("partial pivoting"));
            assertTrue(plain.describe().contains("no pivoting"));
        }
    }

    @Test
    void namesTheSingularMatrix() {
        BandedMatrix neumann =
                BandedMatrix.of(50, 1, 1, (i, j) -> i != j ? flux(Math.min(i, j)) : -flux(i - 1) - flux(i));
        List<BandedMatrix> matrices = List.of(SECOND_DIFFERENCE, SECOND_DIFFERENCE, neumann);
        String message = assertThrows(SolveFailedException.class, () -> BandedPlan.separate(matrices))
                .getMessage();
        assertTrue(message.contains("matrix 2 "), message);
    }

    @Test
    void badScalingIsNotSingularity() {
        BandedMatrix scaled = BandedMatrix.of(50, 1, 1, (i, j) -> SECOND_DIFFERENCE.get(i, j) * Math.pow(1e4, -i));
        double[] x = new Random(1).doubles(50).toArray();
        try (BandedPlan plan = BandedPlan.shared(scaled, 1)) {
            assertArrayEquals(x, plan.execute(scaled.times(x)), 1e-12);
        }
    }

    @Test
    void solvesOnSegmentsAndKeepsANanInItsSystem() {
        double[] b = new Random(1).doubles(50 * 17).toArray();
        b[3] = Double.NaN;
        try (Arena arena = Arena.ofConfined();
                BandedPlan plan = BandedPlan.shared(SECOND_DIFFERENCE, 17)) {
            MemorySegment segment = arena.allocateFrom(ValueLayout.JAVA_DOUBLE, b);
            plan.execute(segment, segment);
            double[] x = segment.toArray(ValueLayout.JAVA_DOUBLE);
            assertArrayEquals(plan.execute(b), x);
            assertEquals(50, Arrays.stream(x).filter(Double::isNaN).count());
            assertThrows(InvalidInputException.class, () -> plan.execute(segment, segment.asReadOnly()));
            assertThrows(InvalidInputException.class, () -> plan.execute(segment.asSlice(8), segment));
        }
    }

    @Test
    void refusesBadInput() {
        assertThrows(InvalidInputException.class, () -> BandedPlan.separate(List.of()));
        assertThrows(InvalidInputException.class, () -> BandedMatrix.of(3, 1, 1, (i, j) -> 1.0 / i));
        assertThrows(InvalidInputException.class, () -> BandedPlan.shared(SECOND_DIFFERENCE, Integer.MAX_VALUE));
        BandedPlan plan = BandedPlan.shared(SECOND_DIFFERENCE, 2);
        assertThrows(InvalidInputException.class, () -> plan.execute(new double[50]));
        plan.close();
        plan.close();
        assertThrows(IllegalStateException.class, () -> plan.execute(new double[100]));
    }

    private static double flux(int face) {
        return face < 0 || face > 48 ? 0 : 2 + Math.sin(face);
    }

    private static double[] member(double[] interleaved, int system, int systems) {
        return IntStream.range(0, interleaved.length / systems)
                .mapToDouble(row -> interleaved[row * systems + system])
                .toArray();
    }
}
