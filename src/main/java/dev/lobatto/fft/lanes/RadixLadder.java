package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The passes of complex transforms, {@code y_k = sum_j x_j exp(sign 2 pi i j k/n)}, in place in a work array that holds
 * a few sequences as [sequence][index][real, imaginary][lane].
 *
 * <p>Going down the levels is decimation in frequency: it takes natural order to digit-reversed order. Going up is
 * decimation in time, and takes it back. Nothing is ever reordered in place; a pass at either end can instead read or
 * write a {@link Port} in natural order. Prime factors too large for a butterfly form one level, which is a {@link
 * ChirpLevel}, with a level of radix 1 after it to reach the port.
 */
final class RadixLadder {
    /** Strides that are multiples of this many doubles would crowd a few sets of the first cache, so they get a gap. */
    private static final int CRITICAL_STRIDE = 256;

    /** With a smaller gap, loads would share their low address bits with the stores just before them, and stall. */
    private static final int GAP = 64;

    final int length;
    final int sequences;
    final int lanes;
    final Backend backend;
    private final List<Integer> radices;
    private final int[] strides;
    final int sequenceStride;

    /** The last radix if it is joined to the others by the prime-factor rule, with no twiddles; else 1. */
    private final int coprime;

    /** Lays the levels out, from the radices of the smooth part of the length. */
    RadixLadder(int length, int sequences, int lanes, Backend backend, List<Integer> smooth) {
        this(length, sequences, lanes, backend, smooth, false);
    }

    /** The same. If {@code unordered}, the length is smooth and no port is used, which leaves the order free. */
    RadixLadder(int length, int sequences, int lanes, Backend backend, List<Integer> smooth, boolean unordered) {
        int last = unordered ? smooth.getLast() : 1;
        this.coprime = Radices.areCoprime(last, length / last) ? last : 1;
        this.length = length;
        this.sequences = sequences;
        this.lanes = lanes;
        this.backend = backend;
        radices = new ArrayList<>(smooth);
        int rough = Radices.roughPart(length);
        if (rough > 1) {
            radices.add(rough);
        }
        if (rough > 1 || radices.isEmpty()) {
            radices.add(1);
        }
        strides = new int[radices.size()];
        int stride = 2 * lanes;
        for (int level = bottom(); level >= 0; level--) {
            strides[level] = stride;
            stride = Math.multiplyExact(stride, radices.get(level));
            stride += stride % backend.precision().inRoomOf(CRITICAL_STRIDE) == 0
                    ? backend.precision().inRoomOf(GAP)
                    : 0;
        }
        sequenceStride = stride;
    }

    int bottom() {
        return radices.size() - 1;
    }

    int radix(int level) {
        return radices.get(level);
    }

    Object newWork() {
        return Bindings.buffer(backend, (long) sequences * sequenceStride);
    }

    /** Returns how many elements lie together between gaps. */
    int runLength() {
        int run = 1;
        for (int level = bottom(); level >= 0 && strides[level] == 2 * lanes * run; level--) {
            run *= radix(level);
        }
        return run;
    }

    /** Returns where the real part of an element of the first sequence lies in the work array. */
    int position(int index) {
        // The prime-factor rule takes element f a + (n/f) b as row a and column b.
        int rows = length / coprime;
        int column = 0;
        while (Math.floorMod(index - rows * column, coprime) != 0) {
            column++;
        }
        return place(Math.floorMod(index - rows * column, length) + column);
    }

    /** Returns where the real part of the element with a given rank in memory lies. */
    int place(int index) {
        int position = 0;
        int rest = index;
        for (int level = bottom(); level >= 0; level--) {
            position += rest % radix(level) * strides[level];
            rest /= radix(level);
        }
        return position;
    }

    /** Returns the stages of the levels [first, end) in place: from the top if {@code down}, else from the bottom. */
    List<Stage> inPlace(int first, int end, int sign, boolean down) {
        List<Stage> stages = new ArrayList<>();
        for (int level = first; level < end; level++) {
            int radix = radix(level);
            if (radix > Radices.LARGEST) {
                int[] starts = new int[sequences * (length / radix)];
                for (int i = 0; i < starts.length; i++) {
                    starts[i] = workPosition(level, i);
                }
                stages.add(new ChirpLevel(radix, sign, starts, lanes, backend));
            } else if (radix > 1) {
                stages.add(pass(level, sign, down, null, null, 0, sequences));
            }
        }
        return down ? stages : stages.reversed();
    }

    /** Returns one level for the sequences [first, end). A null port is the work array. */
    GeneratedPass pass(int level, int sign, boolean down, @Nullable Port from, @Nullable Port to, int first, int end) {
        int radix = radix(level);
        int span = span(level);
        int count = end - first;
        int perSequence = length / radix;
        // At the bottom the port sets the order: a butterfly's rows are adjacent in the work array, but not in the
        // port.
        IntUnaryOperator butterfly = level > 0 && (from != null || to != null)
                ? i -> (first + i % count) * perSequence + bottomButterfly(i / count)
                : i -> first * perSequence + i;
        PassDraft draft = new PassDraft(lanes, count * perSequence, span);
        Butterflies butterflies = new Butterflies(draft);
        ButterflyRows source = rows(draft, level, from, butterfly);
        ButterflyRows target = from == null && to == null ? source : rows(draft, level, to, butterfly);
        ComplexValue[] values = new ComplexValue[radix];
        for (int q = 0; q < radix; q++) {
            values[q] = source.load(draft, q);
        }
        if (!down) {
            twiddle(butterflies, values, sign, span);
        }
        values = butterflies.transform(values, sign);
        if (down) {
            twiddle(butterflies, values, sign, span);
        }
        for (int q = 0; q < radix; q++) {
            target.store(draft, butterflies, q, values[q]);
        }
        return draft.build(backend);
    }

    private void twiddle(Butterflies butterflies, ComplexValue[] values, int sign, int span) {
        for (int p = 1; p < values.length && span > coprime; p++) {
            long turns = (long) sign * p;
            values[p] =
                    butterflies.twiddle(values[p], j -> turns * (j / coprime), (long) (span / coprime) * values.length);
        }
    }

    /** Returns the length of the transforms that are left below a level. */
    private int span(int level) {
        int span = 1;
        for (int below = level + 1; below <= bottom(); below++) {
            span *= radix(below);
        }
        return span;
    }

    /** Returns the first row of a butterfly. They are counted by sequence, then by block, then along the block. */
    int workPosition(int level, int butterfly) {
        int span = span(level);
        int perSequence = length / radix(level);
        int within = butterfly % perSequence;
        return butterfly / perSequence * sequenceStride + place(within / span * span * radix(level) + within % span);
    }

    /** Returns the natural index of the first row of a butterfly at the top or the bottom level. */
    private int naturalIndex(int level, int butterfly) {
        int rest = butterfly % (length / radix(level));
        if (level == 0) {
            return rest;
        }
        int index = 0;
        for (int above = level - 1; above >= 0; above--) {
            index = index * radix(above) + rest % radix(above);
            rest /= radix(above);
        }
        return index;
    }

    /** Returns the butterfly of the bottom level that has a given {@link #naturalIndex}. */
    private int bottomButterfly(int index) {
        int butterfly = 0;
        int rest = index;
        for (int above = 0; above < bottom(); above++) {
            butterfly = butterfly * radix(above) + rest % radix(above);
            rest /= radix(above);
        }
        return butterfly;
    }

    private ButterflyRows rows(PassDraft draft, int level, @Nullable Port port, IntUnaryOperator butterfly) {
        if (port == null) {
            int stream = draft.stream(Bindings.WORK, i -> workPosition(level, butterfly.applyAsInt(i)));
            return new ButterflyRows(stream, stream, lanes, strides[level]);
        }
        int perSequence = length / radix(level);
        return port.open(
                draft,
                i -> butterfly.applyAsInt(i) / perSequence * port.sequenceStep()
                        + naturalIndex(level, butterfly.applyAsInt(i)) * port.step(),
                perSequence);
    }
}
