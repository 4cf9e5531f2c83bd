package dev.lobatto.fft;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Lanes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransformTest {
    private static final List<FftBackend> BACKENDS = List.of(FftBackend.FFTW, FftBackend.JAVA);

    @ParameterizedTest
    @EnumSource
    void everyLengthTo256EqualsTheDirectSum(TransformKind kind) {
        for (int n = kind == TransformKind.COSINE_I ? 2 : 1; n <= 256; n++) {
            assertEqualsDirectSum(Transform.of(kind, n), Integer.MAX_VALUE);
            if (kind == TransformKind.COMPLEX || kind == TransformKind.REAL) {
                assertEqualsDirectSum(Transform.of(kind, n).inverse(), Integer.MAX_VALUE);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1009, 2310, 4096, 10_007, 19_683})
    void largeLengthsEqualTheDirectSum(int n) {
        for (TransformKind kind : TransformKind.values()) {
            assertEqualsDirectSum(Transform.of(kind, n), 12);
        }
        assertEqualsDirectSum(Transform.of(TransformKind.REAL, n).inverse(), 12);
    }

    @Property(tries = 150, seed = "1")
    void batchesOfEveryRankEqualTheDirectSum(@ForAll long seed) {
        assertEqualsDirectSum(anyTransform(new Random(seed)), 40);
    }

    @Property(tries = 60, seed = "2")
    void theInverseUndoesTheTransform(@ForAll long seed, @ForAll FftBackend backend) {
        Transform any = anyTransform(new Random(seed));
        Transform transform = any.isForward() ? any : any.inverse();
        double[] values = noise(transform);
        try (TransformPlan forward = transform.plan(backend);
                TransformPlan backward = transform.inverse().plan(backend)) {
            double[] scaled = backward.execute(forward.execute(values));
            assertArrayEquals(
                    values,
                    Arrays.stream(scaled)
                            .map(x -> x / transform.roundTripFactor())
                            .toArray(),
                    1e-14);
        }
    }

    @Property(tries = 100, seed = "3")
    void segmentsAndOffsetsGiveWhatArraysGive(@ForAll long seed, @ForAll FftBackend backend) {
        Random random = new Random(seed);
        Transform transform = anyTransform(random);
        double[] input = noise(transform);
        try (TransformPlan plan = transform.plan(backend);
                Arena arena = Arena.ofConfined()) {
            double[] expected = plan.execute(input);
            MemorySegment in = anySegment(random, arena, input.length).copyFrom(MemorySegment.ofArray(input));
            MemorySegment out = anySegment(random, arena, expected.length);
            plan.execute(in.asReadOnly(), out);
            assertArrayEquals(expected, out.toArray(JAVA_DOUBLE_UNALIGNED));
            assertArrayEquals(input, in.toArray(JAVA_DOUBLE_UNALIGNED));

            double[] both = new double[input.length + expected.length + 2];
            System.arraycopy(input, 0, both, 1, input.length);
            plan.execute(both, 1, both, 1 + input.length);
            assertArrayEquals(expected, Arrays.copyOfRange(both, 1 + input.length, both.length - 1));
            assertEquals(0, both[both.length - 1]);
        }
    }

    @Property(tries = 60, seed = "4")
    void inPlaceGivesTheBitsOfSeparateArrays(@ForAll long seed, @ForAll FftBackend backend) {
        assertWorksInPlace(anyTransform(new Random(seed)).normalised(), backend);
    }

    @Test
    void largeSlabsAreTransformedWhereTheyLie() {
        for (Transform transform : List.of(
                Transform.of(TransformKind.COMPLEX, 64, 64),
                Transform.of(TransformKind.COMPLEX, 3, 130, 131),
                Transform.of(TransformKind.REAL, 140, 250),
                Transform.of(TransformKind.REAL, 5, 64, 64).inverse(),
                Transform.of(TransformKind.SINE_II, 2, 20_001))) {
            assertEqualsDirectSum(transform, 8);
            assertWorksInPlace(transform, FftBackend.JAVA);
        }
    }

    private static void assertWorksInPlace(Transform transform, FftBackend backend) {
        try (TransformPlan plan = transform.plan(backend)) {
            double[] data =
                    Arrays.copyOf(noise(transform), Math.max(transform.inputLength(), transform.outputLength()));
            plan.executeInPlace(data);
            assertArrayEquals(
                    plan.execute(noise(transform)), Arrays.copyOf(data, transform.outputLength()), plan::describe);
        }
    }

    @Property(tries = 50, seed = "5")
    void aNormalisedInverseAlongAnyAxesReturnsTheValues(@ForAll long seed, @ForAll FftBackend backend) {
        Random random = new Random(seed);
        Transform any = anyTransform(random);
        int rank = any.shape().length;
        Transform transform = (any.isForward() ? any : any.inverse())
                .along(random.ints(rank, 0, rank).distinct().toArray());
        assertEquals(transform.normalised().inverse(), transform.inverse().normalised());
        assertEquals(1, transform.normalised().roundTripFactor());
        try (TransformPlan forward = transform.normalised().plan(backend);
                TransformPlan backward = transform.inverse().normalised().plan(backend)) {
            assertArrayEquals(
                    noise(transform), backward.execute(forward.execute(noise(transform))), 1e-14, forward::describe);
        }
    }

    /** An idle axis before or after the others is a batch, and one between them is a batch for each of the others. */
    @ParameterizedTest
    @EnumSource(names = {"COMPLEX", "REAL", "COSINE_II"})
    void chosenAxesEqualBatches(TransformKind kind) {
        Transform whole = Transform.of(kind, 6, 5, 10);
        double[] input = noise(whole);
        for (FftBackend backend : BACKENDS) {
            assertArrayEquals(
                    apply(Transform.of(kind, 5, 10).batched(6, BatchLayout.OUTERMOST), backend, input),
                    apply(whole.along(2, 1), backend, input),
                    1e-13);
            assertArrayEquals(
                    apply(Transform.of(kind, 6).batched(50, BatchLayout.INNERMOST), backend, input),
                    apply(whole.along(0), backend, input),
                    1e-13);
            assertArrayEquals(
                    apply(Transform.of(kind, 6, 5).batched(10, BatchLayout.INNERMOST), backend, input),
                    apply(whole.along(0, 1), backend, input),
                    1e-13);
            Transform middle = kind == TransformKind.REAL ? Transform.of(TransformKind.COMPLEX, 6, 5, 6) : whole;
            assertArrayEquals(
                    apply(whole, backend, input),
                    apply(middle.along(1), backend, apply(whole.along(0, 2), backend, input)),
                    1e-12);
        }
    }

    private static double[] apply(Transform transform, FftBackend backend, double[] input) {
        try (TransformPlan plan = transform.plan(backend)) {
            return plan.execute(input);
        }
    }

    @Test
    void aPlanWithNoArgumentsIsTheJavaFftWhereThereAreVectors() {
        try (TransformPlan plan = Transform.of(TransformKind.COMPLEX, 8, 8).plan()) {
            assertEquals(Lanes.width() > 1, plan.describe().contains("Java FFT"), plan.describe());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aMemberThatIsNotFiniteLeavesTheOthersAlone(TransformKind kind) {
        Transform transform = Transform.of(kind, 30).batched(5, BatchLayout.OUTERMOST);
        for (FftBackend backend : BACKENDS) {
            try (TransformPlan plan = transform.plan(backend)) {
                double[] input = noise(transform);
                double[] clean = plan.execute(input);
                input[3] = Double.NaN;
                double[] spoilt = plan.execute(input);
                int second = clean.length / 5;
                assertTrue(Double.isNaN(spoilt[0] + spoilt[1]));
                assertTrue(Arrays.equals(clean, second, clean.length, spoilt, second, clean.length), plan.describe());
            }
        }
    }

    @Test
    void eightThreadsPlanExecuteAndCloseAtOnce() throws Exception {
        CyclicBarrier start = new CyclicBarrier(8);
        List<Callable<Void>> tasks = new ArrayList<>();
        for (int thread = 0; thread < 8; thread++) {
            Random random = new Random(thread);
            tasks.add(() -> {
                start.await();
                for (int round = 0; round < 25; round++) {
                    assertEqualsDirectSum(anyTransform(random), 8);
                }
                return null;
            });
        }
        try (ExecutorService threads = Executors.newFixedThreadPool(8)) {
            for (Future<Void> outcome : threads.invokeAll(tasks)) {
                outcome.get();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aClosedPlanRefusesToRun(FftBackend backend) {
        TransformPlan plan = Transform.of(TransformKind.SINE_I, 4).plan(backend);
        plan.close();
        plan.close();
        assertThrows(IllegalStateException.class, () -> plan.execute(new double[4]));
        assertTrue(plan.describe().contains("SINE_I"));
    }

    @Test
    void badInputIsNamed() {
        assertRefused("1 to 3 axes", () -> Transform.of(TransformKind.REAL));
        assertRefused("at least 1", () -> Transform.of(TransformKind.REAL, 4, 0));
        assertRefused("at least 2", () -> Transform.of(TransformKind.COSINE_I, 1));
        assertRefused("one array", () -> Transform.of(TransformKind.COMPLEX, 1 << 30, 1 << 30, 16));
        assertRefused("no axis 2", () -> Transform.of(TransformKind.REAL, 4, 4).along(2));
        assertRefused("twice", () -> Transform.of(TransformKind.REAL, 4, 4).along(1, 1));
        assertRefused(
                "at least one axis",
                () -> Transform.of(TransformKind.REAL, 4, 4).along());
        assertRefused("one member", () -> Transform.of(TransformKind.REAL, 4).batched(0, BatchLayout.INNERMOST));
        try (TransformPlan plan = Transform.of(TransformKind.COMPLEX, 4).plan()) {
            double[] eight = new double[8];
            MemorySegment segment = MemorySegment.ofArray(eight);
            assertRefused("has 9 doubles", () -> plan.executeInPlace(new double[9]));
            assertRefused("has 4 doubles", () -> plan.execute(new double[4]));
            assertRefused("overlap", () -> plan.execute(eight, eight));
            assertRefused("overlap", () -> plan.execute(segment, segment));
            assertRefused("from index 1", () -> plan.execute(eight, 1, new double[8], 0));
            assertRefused("read-only", () -> plan.execute(MemorySegment.ofArray(new double[8]), segment.asReadOnly()));
        }
    }

    private static void assertRefused(String cause, Executable action) {
        String message = assertThrows(InvalidInputException.class, action).getMessage();
        assertTrue(message.contains(cause), message);
    }

    /** Compares up to {@code samples} outputs of both back ends, and checks that the input is kept. */
    private static void assertEqualsDirectSum(Transform transform, int samples) {
        double[] input = noise(transform);
        int length = transform.outputLength();
        int[] indices = new int[Math.min(samples, length)];
        Random random = new Random(length);
        Arrays.setAll(indices, i -> samples >= length ? i : i == 0 ? length - 1 : random.nextInt(length));
        IntToDoubleFunction sum = new DirectSum(transform).of(input);
        double[] expected = Arrays.stream(indices).mapToDouble(sum).toArray();
        double tolerance = 3e-14 * Math.sqrt(transform.roundTripFactor());
        for (FftBackend backend : BACKENDS) {
            try (TransformPlan plan = transform.plan(backend)) {
                double[] output = plan.execute(input);
                double[] actual =
                        Arrays.stream(indices).mapToDouble(i -> output[i]).toArray();
                assertArrayEquals(expected, actual, tolerance, plan::describe);
                assertArrayEquals(noise(transform), input, plan::describe);
            }
        }
    }

    private static Transform anyTransform(Random random) {
        TransformKind kind = any(random, TransformKind.values());
        int rank = random.nextInt(1, 4);
        int[] shape = random.ints(rank, kind == TransformKind.COSINE_I ? 2 : 1, 2 + 72 / rank / rank)
                .toArray();
        Transform transform = Transform.of(kind, shape)
                .batched(
                        random.nextBoolean() ? random.nextInt(1, 4) : random.nextInt(1, 90),
                        any(random, BatchLayout.values()));
        return random.nextBoolean() ? transform : transform.inverse();
    }

    private static <T> T any(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** On the heap, or native and aligned to 64, 8 or 1. */
    private static MemorySegment anySegment(Random random, Arena arena, int doubles) {
        int[] offsets = {-1, 0, 0, 8, 3};
        int offset = offsets[random.nextInt(offsets.length)];
        return offset < 0
                ? MemorySegment.ofArray(new double[doubles])
                : arena.allocate(8L * doubles + offset, 64).asSlice(offset);
    }

    private static double[] noise(Transform transform) {
        return new Random(7).doubles(transform.inputLength(), -1, 1).toArray();
    }
}
