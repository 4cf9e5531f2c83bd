package dev.lobatto.fft.lanes;

import dev.lobatto.simd.Precision;
import java.util.function.IntUnaryOperator;

/**
 * Complex sequences in their natural order. In lane l, element t of sequence s has its real part at {@code l * laneStep
 * + t * step + s * sequenceStep} of one slot, and its imaginary part {@code imaginaryShift} further on in another slot,
 * or in the same one, or in {@link Bindings#NONE}.
 */
record Port(int realSlot, int imaginarySlot, int imaginaryShift, int laneStep, int step, int sequenceStep) {
    /** Returns a contiguous line whose parts are in the slot given and the next. */
    static Port split(int slot) {
        return new Port(slot, slot + 1, 0, 1, 1, 0);
    }

    /** Returns a contiguous line of (real, imaginary) pairs. */
    static Port paired(int slot) {
        return new Port(slot, slot, 1, 2, 2, 0);
    }

    /** Opens rows that are {@code spacing} elements apart, from a position that is a function of the draft's index. */
    ButterflyRows open(PassDraft draft, IntUnaryOperator position, int spacing) {
        int real = draft.stream(realSlot, laneStep, position);
        int imaginary = real;
        if (imaginarySlot != realSlot) {
            imaginary =
                    imaginarySlot == Bindings.NONE ? Bindings.NONE : draft.stream(imaginarySlot, laneStep, position);
        }
        return new ButterflyRows(real, imaginary, imaginaryShift, spacing * step);
    }

    /** Opens a contiguous line in a draft that runs {@link PassDraft#along} it, at the element of the draft's index. */
    ButterflyRows along(PassDraft draft, int spacing) {
        return withLaneStep(step).open(draft, k -> k * step, spacing);
    }

    /** Opens a contiguous line at element {@code mirror - k}, in a draft that runs along k. */
    ButterflyRows mirrored(PassDraft draft, int mirror, int spacing) {
        return withLaneStep(-step).open(draft, k -> (mirror - k) * step, spacing);
    }

    /** Returns part 0 or 1 of one element in the first lane. */
    double get(Bindings frame, int element, int part) {
        int slot = part == 0 ? realSlot : imaginarySlot;
        return Precision.get(frame.arrays[slot], frame.offsets[slot] + element * step + part * imaginaryShift);
    }

    void set(Bindings frame, int element, double re, double im) {
        Precision.set(frame.arrays[realSlot], frame.offsets[realSlot] + element * step, re);
        Precision.set(frame.arrays[imaginarySlot], frame.offsets[imaginarySlot] + element * step + imaginaryShift, im);
    }

    private Port withLaneStep(int distance) {
        return new Port(realSlot, imaginarySlot, imaginaryShift, distance, step, sequenceStep);
    }
}
