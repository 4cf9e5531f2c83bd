package dev.lobatto.codegen;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelBuilderTest {
    private static final int SLOTS = 4;

    @Property(tries = 40, seed = "1")
    void everyBackEndGivesTheBitsOfPlainJava(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 400) int size, @ForAll boolean wide) {
        checkRandomGraph(seed, size, wide ? Lanes.width() : 1, seed % 2 == 0);
    }

    @Test
    void aVeryLongKernelIsSplit() {
        checkRandomGraph(7, 20_000, 1, false);
    }

    @Test
    void equalCallsAreSharedAndDeadOnesDropped() {
        int[] calls = {0};
        DoubleUnaryOperator counted = x -> {
            calls[0]++;
            return x;
        };
        KernelBuilder builder = new KernelBuilder(1);
        int x = builder.load(0);
        builder.apply(counted, builder.negate(x));
        builder.store(0, builder.multiply(builder.apply(counted, x), builder.apply(counted, builder.load(0))));
        double[] values = {1, 2, 3};
        builder.build(Backend.SCALAR).run(new double[][] {values}, new int[1], new double[0], 3);
        assertArrayEquals(new double[] {1, 4, 9}, values);
        assertEquals(3, calls[0]);
    }

    @Test
    void anUnknownHandleIsRefused() {
        assertThrows(IndexOutOfBoundsException.class, () -> new KernelBuilder(1).negate(3));
    }

    /** Builds a random graph beside its values, and stores the results over the inputs. */
    private static void checkRandomGraph(long seed, int size, int lanes, boolean calls) {
        Random random = new Random(seed);
        int count = lanes * (1 + random.nextInt(300 / lanes));
        int[] offsets = random.ints(SLOTS, 0, 9).toArray();
        double[] uniforms = random.doubles(2L * lanes, -1, 1).toArray();
        double[][] inputs = new double[SLOTS][];
        KernelBuilder builder = new KernelBuilder(lanes);
        List<Value> values = new ArrayList<>();
        for (int slot = 0; slot < SLOTS; slot++) {
            double[] input = random.doubles(count + 12L, -1, 1).toArray();
            int offset = offsets[slot];
            inputs[slot] = input;
            values.add(new Value(builder.load(slot), count, i -> input[offset + i]));
        }
        values.add(new Value(builder.uniform(1), count, i -> uniforms[lanes + i % lanes]));
        values.add(new Value(builder.constant(0.3), count, i -> 0.3));
        Value sum = values.getFirst();
        for (int step = 0; step < size; step++) {
            Value next = combine(builder, values, random, calls);
            // Values that have left a moderate range would soon make everything NaN, which checks nothing.
            if (next.isModerate()) {
                values.add(next);
                Value before = sum;
                sum = new Value(builder.add(sum.handle, next.handle), count, i -> before.at[i] + next.at[i]);
            }
        }
        double[][] expected = copy(inputs);
        Value[] outputs = {sum, values.getFirst(), values.get(random.nextInt(values.size()))};
        for (int slot = 0; slot < outputs.length; slot++) {
            builder.store(slot, outputs[slot].handle);
            System.arraycopy(outputs[slot].at, 0, expected[slot], offsets[slot], count);
        }
        for (Backend backend : Backend.values()) {
            if (backend.precision() == Precision.DOUBLE && (backend != Backend.VECTOR || size < 20)) {
                double[][] actual = copy(inputs);
                builder.build(backend).run(actual, offsets, uniforms, count);
                assertArrayEquals(expected, actual, backend.name());
            }
        }
    }

    private static Value combine(KernelBuilder k, List<Value> values, Random random, boolean calls) {
        Value a = values.get(random.nextInt(values.size()));
        Value b = values.get(random.nextInt(values.size()));
        Value c = values.get(random.nextInt(values.size()));
        int n = a.at.length;
        return switch (random.nextInt(calls ? 12 : 10)) {
            case 0 -> new Value(k.add(a.handle, b.handle), n, i -> a.at[i] + b.at[i]);
            case 1 -> new Value(k.subtract(a.handle, b.handle), n, i -> a.at[i] - b.at[i]);
            case 2 -> new Value(k.multiply(a.handle, b.handle), n, i -> a.at[i] * b.at[i]);
            case 3 -> new Value(k.divide(a.handle, b.handle), n, i -> a.at[i] / b.at[i]);
            case 4 -> new Value(k.min(a.handle, b.handle), n, i -> Math.min(a.at[i], b.at[i]));
            case 5 -> new Value(k.max(a.handle, b.handle), n, i -> Math.max(a.at[i], b.at[i]));
            case 6 -> new Value(k.negate(a.handle), n, i -> -a.at[i]);
            case 7 -> new Value(k.abs(a.handle), n, i -> Math.abs(a.at[i]));
            case 8 -> new Value(k.sqrt(a.handle), n, i -> Math.sqrt(a.at[i]));
            case 9 -> new Value(k.fma(a.handle, b.handle, c.handle), n, i -> Math.fma(a.at[i], b.at[i], c.at[i]));
            case 10 -> new Value(k.apply(StrictMath::sin, a.handle), n, i -> StrictMath.sin(a.at[i]));
            default ->
                new Value(k.apply(StrictMath::atan2, a.handle, b.handle), n, i -> StrictMath.atan2(a.at[i], b.at[i]));
        };
    }

    private static double[][] copy(double[][] arrays) {
        return Arrays.stream(arrays).map(double[]::clone).toArray(double[][]::new);
    }

    /** A handle and the elements that it must have. */
    private static final class Value {
        final int handle;
        final double[] at;

        Value(int handle, int count, IntToDoubleFunction element) {
            this.handle = handle;
            this.at = new double[count];
            Arrays.setAll(at, element);
        }

        boolean isModerate() {
            return Arrays.stream(at).allMatch(x -> Math.abs(x) < 100);
        }
    }
}
