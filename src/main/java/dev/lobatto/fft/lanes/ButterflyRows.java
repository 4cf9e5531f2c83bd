package dev.lobatto.fft.lanes;

/** The complex rows of one butterfly, {@code step} apart on two streams. The second may be {@link Bindings#NONE}. */
record ButterflyRows(int real, int imaginary, int imaginaryShift, int step) {
    /** Returns the real (0) or the imaginary (1) part of a row. */
    int load(PassDraft draft, int row, int part) {
        return draft.code.load(part == 0 ? real : imaginary, row * step + part * imaginaryShift);
    }

    void store(PassDraft draft, int row, int part, int value) {
        draft.code.store(part == 0 ? real : imaginary, row * step + part * imaginaryShift, value);
    }

    ComplexValue load(PassDraft draft, int row) {
        ScaledValue re = ScaledValue.of(load(draft, row, 0));
        return new ComplexValue(
                re, imaginary == Bindings.NONE ? ScaledValue.ZERO : ScaledValue.of(load(draft, row, 1)));
    }

    void store(PassDraft draft, Butterflies butterflies, int row, ComplexValue value) {
        store(draft, row, 0, butterflies.value(value.re()));
        if (imaginary != Bindings.NONE) {
            store(draft, row, 1, butterflies.value(value.im()));
        }
    }
}
